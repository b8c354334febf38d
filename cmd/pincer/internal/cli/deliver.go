package cli

import (
	"bytes"
	"errors"

	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/outlet"
	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/record"
	"github.com/pincer-timetabling/pincer/format"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/report"
	"github.com/pincer-timetabling/pincer/timetable"
)

// deliver gives the result in every form asked for, even if the run or another form has failed.
func (j *job) deliver(result *host.Result, runErr error) error {
	if result == nil {
		return runErr
	}
	errs := []error{runErr, j.flags.calendars.write(result.Timetable)}
	if j.flags.report != "" {
		errs = append(errs, j.deliverReport(result))
	}
	if j.events != nil {
		errs = append(errs, record.WriteLastEvent(j.events.last, result))
	}
	switch {
	case j.flags.json:
		errs = append(errs, record.Write(j.stdout, result))
	case len(j.flags.claimsOnStdout()) == 0:
		j.summarise(result)
	}
	if err := errors.Join(errs...); err != nil {
		return failure(err)
	}
	return j.verdict(result)
}

func (j *job) deliverReport(result *host.Result) error {
	if !isStream(j.flags.report) {
		return j.writeReport(j.flags.report, result)
	}
	var page bytes.Buffer
	if err := report.HTML(&page, result); err != nil {
		return err
	}
	_, err := j.send(j.flags.report, page.Bytes())
	return err
}

// send queues an answer for the stream at a path.
func (j *job) send(path string, answer []byte) (*stream, error) {
	s, err := j.openStream(path)
	if err == nil {
		_, err = s.Writer(outlet.Answer).Write(answer)
	}
	return s, err
}

func (j *job) writeOutput(t timetable.Timetable) error {
	return j.input.WriteTimetable(j.flags.output, t)
}

// saveLast makes sure that the output holds the result's timetable, or that a stream will get it.
func (j *job) saveLast(t timetable.Timetable) error {
	var err error
	switch {
	case j.saver != nil:
		err = j.saver.close()
	case j.flags.output != "" && t != nil:
		err = j.sendTimetable(t)
	}
	if err != nil {
		return j.rescueTimetable(t, err)
	}
	return nil
}

func (j *job) sendTimetable(t timetable.Timetable) error {
	content, err := j.input.MarshalTimetable(j.flags.output, t)
	if err != nil {
		return err
	}
	s, err := j.send(j.flags.output, content)
	if err == nil {
		s.hasTimetable = true
	}
	return err
}

func (j *job) rescueTimetable(t timetable.Timetable, cause error) error {
	content, err := format.MarshalTimetable(".csv", j.task.Problem, t)
	if err != nil {
		return cause
	}
	return rescue("the timetable", ".csv", content, cause)
}
