package cli

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/load"
)

// checkUnderstood refuses to make a timetable that FET might not accept.
func checkUnderstood(path string, in *load.Input) error {
	ignored := in.FET().Ignored
	if len(ignored) == 0 {
		return nil
	}
	lines := []string{path + " has constraints that Pincer cannot state exactly:"}
	for _, name := range slices.Sorted(maps.Keys(ignored)) {
		lines = append(lines, fmt.Sprintf("%6d  %s", ignored[name], name))
	}
	return errors.New(strings.Join(append(lines, "--ignore-unknown solves without them; pincer bound and pincer gap work as they are"), "\n"))
}

// checkForm allows FET's forms of a timetable only with a file of FET's, and warns of any unknown form.
func (a *app) checkForm(output string, in *load.Input) error {
	switch extension, isFET := strings.ToLower(filepath.Ext(output)), in.FET().Scale > 0; {
	case extension == ".fet" && !isFET:
		return fmt.Errorf("%s would be a locked copy of the instance, which is no .fet file; end the name in .sol, .csv or .xlsx", output)
	case !isFET || extension != ".fet" && extension != ".xml":
		a.warnOfForm(output)
	}
	return nil
}
