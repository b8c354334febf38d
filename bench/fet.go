package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/pincer-timetabling/pincer/internal/atomicfile"
	"github.com/pincer-timetabling/pincer/internal/fetcl"
)

// resolveFET turns the sets among --fet into paths.
func (o *options) resolveFET() error {
	o.out = cmp.Or(o.out, filepath.Join("out", "bench", fmt.Sprintf("fet-%gs-theirs%gs-threads%d-seed%d", o.Limit, o.fetLimit.Seconds(), o.Threads, o.Seed)))
	var paths []string
	for _, name := range o.fet {
		var found []string
		var err error
		switch name {
		case "reference", "solved", "unsolved":
			found, err = referenceFiles(o.data, name)
		case "all":
			err = filepath.WalkDir(fetcl.Examples, func(path string, _ fs.DirEntry, err error) error {
				if filepath.Ext(path) == ".fet" {
					found = append(found, path)
				}
				return err
			})
		default:
			_, err = os.Stat(name)
			found = []string{name}
		}
		if err != nil {
			return err
		}
		paths = append(paths, found...)
	}
	o.fet = paths
	return nil
}

// referenceFiles returns a set of the files in the public fet.csv, which gives conflicts for those that FET solves.
func referenceFiles(data, set string) (paths []string, _ error) {
	if data == "" {
		return nil, fmt.Errorf("--fet %s needs the public data; set PINCER_DATA or --data", set)
	}
	list, unread := os.ReadFile(filepath.Join(data, "reference", "fet.csv"))
	rows, unparsed := csv.NewReader(bytes.NewReader(list)).ReadAll()
	for _, row := range rows[min(len(rows), 1):] {
		if solved := len(row) > 1 && row[1] != ""; set == "reference" || solved == (set == "solved") {
			paths = append(paths, filepath.Join(fetcl.Examples, row[0]))
		}
	}
	return paths, errors.Join(unread, unparsed)
}

const fetHeading = `| File | Understood | fet-cl | Its timetable by check | Pincer | Ours by fet-cl | Bound | Status | Seconds | Faults |
| --- | --- | ---: | ---: | ---: | ---: | ---: | --- | ---: | --- |
`

// raceFET writes the table of Pincer beside fet-cl. Each file's row is kept in its folder, so that the
// same command resumes.
func raceFET(ctx context.Context, o *options, stdout io.Writer) error {
	table, failed := fetHeading, 0
	fmt.Fprint(stdout, table)
	for _, path := range o.fet {
		name := strings.TrimSuffix(strings.TrimPrefix(path, fetcl.Examples+"/"), ".fet")
		match := fetMatch{options: o, path: path, folder: filepath.Join(o.out, strings.ReplaceAll(name, "/", "_"))}
		saved := filepath.Join(match.folder, "row.json")
		if kept, err := os.ReadFile(saved); err != nil || len(o.redo) > 0 || json.Unmarshal(kept, &match.row) != nil {
			if err := cmp.Or(os.MkdirAll(match.folder, 0o750), match.play(ctx), ctx.Err()); err != nil {
				return err
			}
			if err := atomicfile.Write(saved, func(w io.Writer) error { return json.NewEncoder(w).Encode(match.row) }); err != nil {
				return err
			}
		}
		r := match.row
		cells := []string{filepath.Base(name), r.Understood, r.Theirs, r.Checked, r.Ours, r.Judged, r.Bound, r.Status, r.Seconds, strings.Join(r.Faults, "; ")}
		line := "| " + strings.Join(strings.Fields(strings.Join(cells, " | ")), " ") + " |\n"
		fmt.Fprint(stdout, line)
		table, failed = table+line, failed+min(len(r.Faults), 1)
	}
	err := atomicfile.Write(filepath.Join(o.out, "table.md"), func(w io.Writer) error {
		_, err := io.WriteString(w, table)
		return err
	})
	if err == nil && failed > 0 {
		err = fmt.Errorf("%d files have faults; their logs are in %s", failed, o.out)
	}
	return err
}
