package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/record"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/report"
)

func (a *app) reportCommand() *cobra.Command {
	var output string
	var calendars calendarFlags
	command := &cobra.Command{
		Use:   "report RESULT.json [-o FILE.html]",
		Short: "Render a saved result",
		Long: `Renders what --json printed, which needs no other file. The timetable is scored
afresh, and a result whose figures disagree is refused. Without -o, the summary
is printed.`,
		Example: `  pincer solve faculty.ectt --json > result.json
  pincer report result.json -o report.html
  pincer report result.json --calendar spring.ics --term 2027-02-15..2027-05-28 \
      --time-zone Europe/Madrid --period-length 50m`,
		Args: operands("RESULT.json"),
		RunE: func(_ *cobra.Command, args []string) error { return a.report(args[0], output, &calendars) },
	}
	calendars.register(command)
	command.Flags().StringVarP(&output, "output", "o", "", "write the page to `FILE.html`")
	return command
}

func (a *app) report(path, output string, calendars *calendarFlags) error {
	saved, page := file{"result", path}, file{"report", output}
	if err := errors.Join(checkNotCalendar(output), checkOutputs([]file{saved}, page)); err != nil {
		return err
	}
	result, err := readResult(path)
	if err != nil {
		return err
	}
	if err := calendars.prepare(result.Problem, saved, page); err != nil {
		return err
	}
	if calendars.path != "" && result.Timetable == nil {
		return fmt.Errorf("%s holds no timetable to write calendars of", path)
	}
	if output == "" {
		a.tellSummary(result)
	} else {
		err = a.writeReport(output, result)
	}
	return errors.Join(err, calendars.write(result.Timetable))
}

func readResult(path string) (result *host.Result, err error) {
	source := os.Stdin
	if path != standardStream {
		if source, err = os.Open(path); err != nil {
			return nil, err
		}
		defer source.Close()
	}
	if result, err = record.Read(source); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return result, nil
}

func (a *app) writeReport(path string, result *host.Result) error {
	return a.writeFile(path, func(w io.Writer) error { return report.HTML(w, result) })
}

func (a *app) tellSummary(result *host.Result) {
	a.tell("%s", strings.TrimRight(report.Summary(result), "\n"))
}
