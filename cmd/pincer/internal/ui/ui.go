// Package ui is the page for administrators that pincer ui serves. docs/ui.md is its manual.
//
// It holds no timetabling. Whatever reads an upload or solves one is one of the program's own commands,
// in a process of its own, so a bad file cannot take the server down and a stop is a signal. A run is a
// folder, and the server knows nothing that is not on disk.
package ui

import (
	"context"
	"errors"
	"html/template"
	stdlog "log"
	"net"
	"net/http"
	"time"

	"github.com/rs/zerolog"

	"github.com/pincer-timetabling/pincer/internal/look"
	"github.com/pincer-timetabling/pincer/internal/memory"
)

const (
	// headerPatience and idlePatience keep connections that say nothing from piling up.
	headerPatience = 10 * time.Second
	idlePatience   = time.Minute
	// transferPatience lets the largest upload through a line of 1 Mbit/s.
	transferPatience = 5 * time.Minute
	// lastAnswers is how long a server that is ending goes on with the requests that it has.
	lastAnswers = 2 * time.Second
)

// Limits bound what the page's users can ask of the machine.
type Limits struct {
	// Upload is the size of one upload's files together.
	Upload memory.Bytes
	// Runs is how many work at a time, and Queue how many more may wait.
	Runs, Queue int
	// Threads and Memory are shared among the runs.
	Threads int
	Memory  memory.Bytes
	// Time is the longest that a run may be given.
	Time time.Duration
	// Kept runs stay on disk, each for Days after it last changed.
	Kept, Days int
}

// Options say where and how to serve.
type Options struct {
	Address Address
	Limits  Limits
	// Folder keeps the secret and the runs.
	Folder string
	// Program is the path of pincer.
	Program string
	Log     zerolog.Logger
}

type server struct {
	*store
	pages *template.Template
	sheet look.Sheet
	// uploads and errands hold a token for each that is under way.
	uploads, errands chan struct{}
}

// Serve serves the page until the context ends. Once it listens, it tells ready the URL with the secret.
// Runs that are under way at the end go on when it is next called with the same folder.
func Serve(ctx context.Context, options Options, ready func(url string) error) error {
	place, err := options.Address.check()
	if err != nil {
		return err
	}
	runs, err := openStore(options)
	if err != nil {
		return err
	}
	defer runs.lock.Close()
	secret, err := loadSecret(options.Folder)
	if err != nil {
		return err
	}
	listener, err := place.listen()
	if err != nil {
		return err
	}
	defer listener.Close()
	if err := ready(place.url(listener.Addr()) + "/?" + secretField + "=" + secret); err != nil {
		return err
	}

	ctx, cancel := context.WithCancel(ctx)
	defer runs.work(ctx)()
	defer cancel()
	s := &server{store: runs, uploads: make(chan struct{}, maxUploads), errands: make(chan struct{}, 1)}
	s.parsePages()
	web := &http.Server{
		Handler:           newGuard(place, secret, s.refuse).wrap(s.routes()),
		BaseContext:       func(net.Listener) context.Context { return ctx },
		ErrorLog:          stdlog.New(options.Log.With().Stringer(zerolog.LevelFieldName, zerolog.WarnLevel).Logger(), "", 0),
		ReadHeaderTimeout: headerPatience, IdleTimeout: idlePatience, ReadTimeout: transferPatience, WriteTimeout: 2 * transferPatience,
	}
	failed := make(chan error, 1)
	go func() { failed <- web.Serve(listener) }()
	select {
	case err = <-failed:
	case <-ctx.Done():
	}
	brief, stop := context.WithTimeout(context.WithoutCancel(ctx), lastAnswers)
	defer stop()
	_ = web.Shutdown(brief) // Close ends whatever is left
	return errors.Join(err, web.Close())
}

func (s *server) routes() http.Handler {
	mux := http.NewServeMux()
	for pattern, serve := range map[string]handler{
		"/":                               noPage,
		"GET /{$}":                        s.home,
		"GET /page.js":                    script,
		"GET /template.xlsx":              s.template,
		"POST /runs":                      s.upload,
		"GET /runs/{id}":                  s.ofRun(s.show),
		"GET /runs/{id}/progress":         s.ofRun(s.showProgress),
		"POST /runs/{id}/start":           s.ofRun(s.start),
		"POST /runs/{id}/stop":            s.ofRun(s.stop),
		"POST /runs/{id}/delete":          s.ofRun(s.delete),
		"POST /runs/{id}/advice/{change}": s.ofRun(s.adopt),
		"GET /runs/{id}/data":             s.ofRun(data),
		"GET /runs/{id}/advice":           s.ofRun(report(adviceReportFile)),
		"GET /runs/{id}/report":           s.ofRun(report(reportFile)),
		"GET /runs/{id}/timetable/{as}":   s.ofRun(s.timetable),
		"GET /runs/{id}/calendars":        s.ofRun(s.calendars),
	} {
		mux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
			if err := serve(w, r); err != nil {
				s.refuse(w, r, err)
			}
		})
	}
	return mux
}

// handler answers a request, or returns why it does not.
type handler func(http.ResponseWriter, *http.Request) error

// runHandler is a handler for the run that the path names.
type runHandler func(http.ResponseWriter, *http.Request, run) error

func noPage(http.ResponseWriter, *http.Request) error { return errNoPage }

func (s *server) ofRun(serve runHandler) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		found, err := s.find(r.PathValue("id"))
		if err != nil {
			return err
		}
		return serve(w, r, found)
	}
}
