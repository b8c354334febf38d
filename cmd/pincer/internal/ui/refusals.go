package ui

import (
	"errors"
	"fmt"
	"net/http"
)

// refusal is an error in the user's words: what was not done, and what they can do about it.
type refusal struct {
	status           int
	Headline, Advice string
}

func (r refusal) Error() string { return r.Headline + " " + r.Advice }

// with fills in the advice.
func (r refusal) with(values ...any) refusal {
	r.Advice = fmt.Sprintf(r.Advice, values...)
	return r
}

var (
	errNoSecret = refusal{http.StatusUnauthorized, "This page needs its full link.",
		"Open the link that Pincer printed when it started, or ask whoever runs it for that link. After that, this address will work in this browser."}
	errWrongHost = refusal{http.StatusMisdirectedRequest, "Pincer does not answer to this address.", "Open the link that it printed when it started."}
	errForeign   = refusal{http.StatusForbidden, "This request came from another site.", "Nothing was done."}
	errNoPage    = refusal{http.StatusNotFound, "There is no such page.", "Check that the link is whole."}
	errNoRun     = refusal{http.StatusNotFound, "There is no such run.",
		"Check that the link is whole. A run is deleted %s after it last changed."}
	errOutdated = refusal{http.StatusConflict, "That cannot be done now.", "The run has changed since you opened its page. Go back to it and look again."}

	errBrokenUpload = refusal{http.StatusBadRequest, "The upload did not arrive whole.", "Nothing was kept. Please send it again."}
	errNoFile       = refusal{http.StatusBadRequest, "No file was chosen.", "Choose a workbook, or the CSV files that make up your data."}
	errSameName     = refusal{http.StatusBadRequest, "Two files have the same name.", "Rename one of those called %s, or leave it out."}
	errTooLarge     = refusal{http.StatusRequestEntityTooLarge, "The upload is too large.", "It may have up to %d files of %v in all, and one timetable."}
	errBusy         = refusal{http.StatusServiceUnavailable, "Pincer is busy with other files.", "Nothing was done. Please try again in a minute."}
	errQueueFull    = refusal{http.StatusServiceUnavailable, "The queue is full.",
		"It holds %s. Your data is kept: go back to it, and start it again in a few minutes."}
	errStoreFull = refusal{http.StatusInsufficientStorage, "There is no room for another run.",
		"Pincer keeps %s at most. Delete one of yours, or ask whoever runs this page for more room."}
	errMemory = refusal{http.StatusUnprocessableEntity, "This needs more memory than a run may have.",
		"The limit is %v. Ask whoever runs this page for more."}
	errSlow = refusal{http.StatusUnprocessableEntity, "This took too long, and was given up.", "Reading or writing a file may take up to a minute."}

	errFailed = refusal{http.StatusInternalServerError, "Something went wrong on the server.",
		"Please try again. If it happens again, tell whoever runs this page: its log has the cause."}
)

// inPlainWords returns the refusal in an error. Any other cause may name the server's files, so it goes
// to the log alone.
func (s *store) inPlainWords(err error) refusal {
	if r, ok := errors.AsType[refusal](err); ok {
		return r
	}
	s.warn(err)
	return errFailed
}

func (s *server) refuse(w http.ResponseWriter, r *http.Request, err error) {
	if r.Context().Err() != nil { // the browser has gone, or the server is going
		err = errBusy
	}
	view := struct {
		refusal
		// Back leads to the run that was asked about, or else home if that is open to the browser.
		Back string
	}{refusal: s.inPlainWords(err)}
	if found, err := s.find(r.PathValue("id")); err == nil {
		view.Back = found.Link()
	} else if browserOf(r) != "" {
		view.Back = "/"
	}
	_ = s.render(w, view.status, "refusal", view) // there is no other way to answer
}
