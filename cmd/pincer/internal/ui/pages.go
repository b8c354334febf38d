package ui

import (
	"bytes"
	"embed"
	"fmt"
	"html/template"
	"math"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/pincer-timetabling/pincer/internal/look"
	"github.com/pincer-timetabling/pincer/internal/memory"
	"github.com/pincer-timetabling/pincer/internal/phrase"
)

var (
	//go:embed page/*.html page/page.js
	pageFiles embed.FS
	//go:embed page/page.css
	pageStyle string
)

func (s *server) parsePages() {
	s.sheet = look.With(pageStyle)
	funcs := template.FuncMap{
		"style": func() template.CSS { return s.sheet.Style }, "count": phrase.Count, "number": phrase.Number,
		"messages": newMessages, "join": strings.Join, "capital": phrase.Capital,
		"span": span, "ago": func(t time.Time) string { return span(int(time.Since(t).Seconds())) },
	}
	s.pages = template.Must(template.Must(template.New("").Funcs(funcs).Parse(look.ChartTemplate)).ParseFS(pageFiles, "page/*.html"))
}

// render sends a whole page or nothing.
func (s *server) render(w http.ResponseWriter, status int, name string, view any) error {
	var page bytes.Buffer
	if err := s.pages.ExecuteTemplate(&page, name, view); err != nil {
		return err
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.Header().Set("Content-Security-Policy", "default-src 'none'; base-uri 'none'; frame-ancestors 'none'; form-action 'self'; "+
		"script-src 'self'; connect-src 'self'; img-src data:; style-src 'sha256-"+s.sheet.StyleHash+"'")
	w.WriteHeader(status)
	_, _ = page.WriteTo(w) // a browser that has gone needs no answer
	return nil
}

func script(w http.ResponseWriter, r *http.Request) error {
	http.ServeFileFS(w, r, pageFiles, "page/page.js")
	return nil
}

// span writes a number of seconds in the largest unit that it has two of, or exactly one.
func span(seconds int) string {
	for _, unit := range []struct {
		name    string
		seconds int
	}{{"day", 24 * 3600}, {"hour", 3600}, {"minute", 60}} {
		if seconds >= 2*unit.seconds || seconds == unit.seconds {
			return phrase.Count(seconds/unit.seconds, unit.name)
		}
	}
	return phrase.Count(seconds, "second")
}

type uploadForm struct {
	// From is the run whose timetable goes with the upload, if there is one.
	From  string
	Limit memory.Bytes
}

func (s *server) uploadForm(from string) uploadForm { return uploadForm{from, s.limits.Upload} }

type faultsView struct {
	Title    string
	IsTables bool
	messages
	Form uploadForm
}

func (s *server) home(w http.ResponseWriter, r *http.Request) error {
	runs := s.list(func(found run) bool { return found.Browser == browserOf(r) })
	slices.Reverse(runs)
	return s.render(w, http.StatusOK, "home", map[string]any{"Form": s.uploadForm(""), "Runs": runs, "Days": s.limits.Days})
}

func (s *store) mostSeconds() int { return int(math.Ceil(s.limits.Time.Seconds())) }

// usualSeconds is the commands' own default, where the limit allows it.
func (s *store) usualSeconds() int { return min(300, s.mostSeconds()) }

// runView is all that a run's page shows. What does not apply is nil or empty.
type runView struct {
	run
	// Ahead counts the runs that must end before this one, which is queued, can start.
	Ahead int
	// Now, News and Chart are how the job stands, or how it ended.
	Now   *figures
	News  string
	Chart *look.Chart

	Description *description
	Caveats     []message
	Result      *result
	Changes     *advice
	Offers      []string
	Times       []int
	UsualTime   int
	Days        int
	Form        uploadForm
	Calendar    *calendarForm
}

// Figure writes a cost as the user knows it.
func (r run) Figure(points int) string {
	if r.Scale == 0 {
		return phrase.Number(points)
	}
	return phrase.Scaled(points, r.Scale)
}

// Points is Figure with its unit.
func (r run) Points(points int) string {
	if r.Scale == 0 {
		return phrase.Count(points, "point")
	} else if points == r.Scale {
		return "1 soft conflict"
	}
	return r.Figure(points) + " soft conflicts"
}

// HasTimetable reports whether there is one to download.
func (r run) HasTimetable() bool { return r.timetable() != "" }

// IsOutdone reports whether the search for advice came on a better timetable for the unchanged data.
func (v *runView) IsOutdone() bool {
	return v.Result != nil && v.Result.Cost != nil && v.Changes.Cost != nil && *v.Changes.Cost < *v.Result.Cost
}

func (v *runView) draw(history []figures, now figures) {
	var moments []look.Moment
	for _, then := range history {
		moments = append(moments, then.moment())
	}
	v.Now, v.Chart = &now, look.NewChart(moments, now.moment(), v.Figure)
	if v.Chart != nil && v.Scale == 0 {
		v.Chart.Caption = "Points count what is allowed but unwelcome, such as a student without a seat, so fewer is better."
	}
}

// progress is the part of the view that changes while a run is busy.
func (s *server) progress(r run) *runView {
	v := &runView{run: r, Days: s.limits.Days}
	switch r.Stage {
	case queued:
		before := s.list(func(other run) bool { return other.Stage == running || isQueued(other) && other.Since.Before(r.Since) })
		v.Ahead = max(len(before)-s.limits.Runs+1, 0)
	case running:
		var history []figures
		history, v.News = readEvents(r.path(r.Job.outputs().events), r.Job.Command)
		if len(history) > 0 && (r.Job.Command == solve || r.Job.Command == gap) {
			now := history[len(history)-1]
			now.Seconds = time.Since(r.Since).Seconds()
			v.draw(history, now)
		}
	}
	return v
}

func (s *server) showProgress(w http.ResponseWriter, _ *http.Request, r run) error {
	return s.render(w, http.StatusOK, "progress", s.progress(r))
}

func (s *server) show(w http.ResponseWriter, _ *http.Request, r run) error {
	v, err := s.view(r)
	if err != nil {
		return err
	}
	return s.render(w, http.StatusOK, "run", v)
}

func (s *server) view(r run) (v *runView, err error) {
	if v = s.progress(r); r.Stage != idle {
		return v, nil
	}
	if v.Description, err = readJSON[description](r.path(descriptionFile)); err != nil || v.Description == nil {
		return nil, fmt.Errorf("the description in %s cannot be read: %w", r.folder, err)
	}
	if v.Changes, err = readJSON[advice](r.path(adviceFile)); err != nil {
		return nil, err
	}
	if v.Result, err = readJSON[result](r.path(resultFile)); err != nil {
		return nil, err
	} else if v.Result != nil && v.Result.Infeasibility == nil {
		v.draw(v.Result.History, v.Result.figures)
	}
	v.Caveats = append(v.Description.Notes(true), newMessages(r.Notes)...)
	v.Offers, v.Form, v.Calendar = r.offers(v.Result), s.uploadForm(r.id()), newCalendarForm(v.Description.Instance.week)
	if v.Changes != nil && v.Changes.Search.Complete { // asking again would give the same
		v.Offers = slices.DeleteFunc(v.Offers, func(command string) bool { return command == advise })
	}
	v.Times = slices.DeleteFunc([]int{60, 300, 1800, 7200}, func(seconds int) bool { return seconds >= s.mostSeconds() })
	v.Times, v.UsualTime = append(v.Times, s.mostSeconds()), s.usualSeconds()
	return v, nil
}
