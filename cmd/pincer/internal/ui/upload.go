package ui

import (
	"cmp"
	"errors"
	"io"
	"mime/multipart"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/pincer-timetabling/pincer/internal/atomicfile"
	"github.com/pincer-timetabling/pincer/internal/phrase"
)

const (
	// maxFiles is several times the tables that an instance can have.
	maxFiles = 40
	// formOverhead is room for what a browser sends around each file.
	formOverhead = maxFiles << 10
	// maxName bytes leave room in a file's name for what a temporary one adds.
	maxName = 150
)

// receive puts the files of a form in a run's folder.
func (s *server) receive(r *http.Request, draft *run) error {
	limited := *r
	limited.Body = http.MaxBytesReader(nil, r.Body, int64(s.limits.Upload)+formOverhead)
	form, err := limited.MultipartReader()
	if err != nil {
		return errBrokenUpload
	}
	var names []string
	for {
		part, err := form.NextPart()
		switch {
		case err == io.EOF: // a wrapped one is a form that was cut off
			return arrange(draft, names)
		case err != nil:
			return s.blameSender(err)
		case part.FileName() == "": // a field in which nothing was chosen
			continue
		}
		name, folder := plainName(part.FileName()), draft.path(dataFolder, tablesFolder)
		switch isTimetable := part.FormName() == "timetable"; {
		case isTimetable && draft.Given == "":
			draft.Given, folder = name, draft.path(givenFolder)
		case isTimetable || len(names) == maxFiles:
			return errTooLarge.with(maxFiles, s.limits.Upload)
		case slices.ContainsFunc(names, func(other string) bool { return strings.EqualFold(name, other) }):
			return errSameName.with(name)
		default:
			names = append(names, name)
		}
		if err := s.receiveFile(part, folder, name); err != nil {
			return err
		}
	}
}

func (s *server) receiveFile(part *multipart.Part, folder, name string) error {
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return err
	}
	return atomicfile.Write(filepath.Join(folder, name), func(w io.Writer) error {
		_, err := io.Copy(w, part)
		if _, isDisk := errors.AsType[*os.PathError](err); err != nil && !isDisk {
			return s.blameSender(err)
		}
		return err
	})
}

func (s *server) blameSender(err error) error {
	if _, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return errTooLarge.with(maxFiles, s.limits.Upload)
	}
	return errBrokenUpload
}

// plainName keeps what a file's name says, which is the table that it holds and what messages call it,
// and nothing that a file system or a command could take for more: no folder, no leading dot or dash.
// It has an extension, so it is never the name of a folder of ours.
func plainName(name string) string {
	name = strings.Map(func(r rune) rune {
		if unicode.In(r, unicode.Letter, unicode.Mark, unicode.Number) || strings.ContainsRune(" .-()&'+", r) {
			return r
		}
		return '_'
	}, name[strings.LastIndexAny(name, `/\`)+1:])
	name = strings.TrimLeft(strings.ToValidUTF8(name[max(len(name)-maxName, 0):], ""), " .-")
	if filepath.Ext(name) == "" {
		name = cmp.Or(name, "unnamed") + ".txt"
	}
	return name
}

func isCSV(name string) bool { return strings.EqualFold(filepath.Ext(name), ".csv") }

// arrange settles what the instance is: one file that can stand alone, or the folder of tables.
func arrange(draft *run, names []string) error {
	if len(names) == 0 {
		return errNoFile
	}
	const mostShown = 3
	draft.Title, draft.Instance = phrase.List(names, mostShown), tablesFolder
	if len(names) > 1 || isCSV(names[0]) {
		return nil
	}
	draft.Instance = names[0]
	return os.Rename(draft.path(dataFolder, tablesFolder, names[0]), draft.path(dataFolder, names[0]))
}
