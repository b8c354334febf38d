package cli

import (
	_ "embed"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/load"
	"github.com/pincer-timetabling/pincer/format"
)

// The commands that write an instance.

func (a *app) convertCommand() *cobra.Command {
	input := inputFlags{load.Options{Unjudged: true}}
	var dropHard bool
	command := &cobra.Command{
		Use:   "convert IN OUT",
		Short: "Convert an instance to another form",
		Long: `Writes an instance in the form that the extension of OUT names: .ctt, .ectt, .xml,
.lp (teaspoon), .json or .xlsx. A folder, or no extension, gives CSV files.
Whatever that form cannot hold is listed in a warning. If any of it is hard,
nothing is written without --drop-hard. A spreadsheet keeps the formulation and
the weights in its Settings.`,
		Example: `  pincer convert faculty.ectt faculty.xlsx --formulation UD4
  pincer convert faculty.xlsx sheets/
  pincer convert faculty.xlsx relaxed.ectt --drop-hard`,
		Args: operands("IN", "OUT"),
		RunE: func(_ *cobra.Command, args []string) error { return a.convert(args[0], args[1], input, dropHard) },
	}
	input.register(command)
	command.Flags().BoolVar(&dropHard, "drop-hard", false, "leave out the hard rules and the like that OUT cannot hold")
	return command
}

func (a *app) convert(path, output string, input inputFlags, dropHard bool) error {
	if err := checkDistinct(file{"output", output}, file{"instance", path}); err != nil {
		return err
	}
	in, err := a.readInstance(path, input)
	if err != nil {
		return err
	}
	losses, err := format.Write(output, in.Problem, format.WriteOptions{Formulation: in.Formulation, DropHard: dropHard})
	if errors.Is(err, format.ErrHardLoss) {
		return fmt.Errorf("%w, and --drop-hard writes the rest", err)
	}
	if err == nil {
		a.warn(losses...)
	}
	return blameDisk(err)
}

// templateFaculty is small enough to type over, and has a row in each table that most faculties need.
//
//go:embed template.json
var templateFaculty []byte

func (a *app) templateCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "template FILE.xlsx",
		Short: "Write a workbook to fill in",
		Long: `Writes a workbook with a guide, drop-down lists and a small faculty to type over.
It never replaces a file.`,
		Example: `  pincer template faculty.xlsx
  pincer solve faculty.xlsx -o timetable.xlsx`,
		Args: operands("FILE.xlsx"),
		RunE: func(_ *cobra.Command, args []string) error { return a.template(args[0]) },
	}
}

func (a *app) template(path string) error {
	if !strings.EqualFold(filepath.Ext(path), ".xlsx") {
		return fmt.Errorf("the template is a workbook, so end %s in .xlsx; pincer convert then gives any other form", path)
	}
	if _, err := os.Lstat(path); err == nil {
		return fmt.Errorf("%s exists already; choose another name", path)
	}
	problem, err := format.UnmarshalJSON(templateFaculty)
	if err != nil {
		return failure(err)
	}
	if _, err := format.WriteInstance(path, problem); err != nil {
		return blameDisk(err)
	}
	a.tell("Wrote %s. Read its guide, type your own faculty over the sample rows, and give it to pincer solve.", path)
	return nil
}
