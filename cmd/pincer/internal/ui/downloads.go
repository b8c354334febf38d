package ui

import (
	"errors"
	"io/fs"
	"mime"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"time"
)

// saveAs has the browser save the answer, and not show it.
func saveAs(w http.ResponseWriter, name string) {
	w.Header().Set("Content-Type", "application/octet-stream")
	w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name}))
}

func send(w http.ResponseWriter, r *http.Request, path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	saveAs(w, filepath.Base(path))
	http.ServeContent(w, r, path, time.Time{}, file)
	return nil
}

// report shows a page that a command wrote or, with the parameter "save", has it saved.
func report(name string) runHandler {
	return func(w http.ResponseWriter, r *http.Request, found run) error {
		page, err := os.ReadFile(found.path(name))
		if errors.Is(err, fs.ErrNotExist) {
			return errOutdated
		} else if err != nil {
			return err
		}
		w.Header().Set("Content-Security-Policy", "frame-ancestors 'none'") // the page's own forbids all else, but cannot say this
		if r.URL.Query().Has("save") {
			saveAs(w, name)
		}
		http.ServeContent(w, r, name, time.Time{}, strings.NewReader(rewordReport(string(page))))
		return nil
	}
}

// data hands out an instance that advice has changed.
func data(w http.ResponseWriter, r *http.Request, found run) error {
	if found.Advice == "" {
		return errNoPage
	}
	return send(w, r, found.path(dataFolder, found.Instance))
}

// produce has a command write to a scratch path that ends in name, which follows its arguments.
func (s *server) produce(r *http.Request, folder, name string, args []string, use func(path string) error) error {
	scratch, err := s.scratch()
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	path := filepath.Join(scratch, name)
	out, err := s.errand(r.Context(), folder, append(args, path)...)
	if err != nil {
		return err
	} else if out.code != 0 {
		return out.err()
	}
	return use(path)
}

func (s *server) template(w http.ResponseWriter, r *http.Request) error {
	return s.produce(r, s.folder, "faculty.xlsx", []string{"template"}, func(path string) error { return send(w, r, path) })
}

// timetable hands out the best so far, which check scores once more on the way.
func (s *server) timetable(w http.ResponseWriter, r *http.Request, found run) error {
	names := map[string]string{"xlsx": "timetable.xlsx", "csv": "timetable.csv", "sol": "timetable.sol"}
	if found.Scale > 0 {
		names["fet"], names["xml"] = "locked.fet", "activities.xml"
	}
	name := names[r.PathValue("as")]
	if name == "" || !found.HasTimetable() {
		return errNoPage
	}
	args := []string{"check", found.Instance, found.timetable(), "-o"}
	return s.produce(r, found.path(dataFolder), name, args, func(path string) error { return send(w, r, path) })
}
