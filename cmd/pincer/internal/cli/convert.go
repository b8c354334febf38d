package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/record"
	"github.com/pincer-timetabling/pincer/format"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/mip"
	"github.com/pincer-timetabling/pincer/report"
)

// The commands that turn one file into another.

func (a *app) convertCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "convert IN OUT",
		Short: "Convert an instance to another form",
		Long: `Writes an instance in the form that the extension of OUT names: .ctt, .ectt, .xml,
.lp (teaspoon), .json or .xlsx. A folder, or no extension, gives CSV files.
Whatever that form cannot hold is listed in a warning.`,
		Example: `  pincer convert faculty.ectt faculty.xlsx
  pincer convert faculty.xlsx sheets/`,
		Args: operands("IN", "OUT"),
		RunE: func(_ *cobra.Command, args []string) error {
			in, out := file{"instance", args[0]}, file{"output", args[1]}
			if err := checkDistinct(out, in); err != nil {
				return err
			}
			problem, err := a.readInstance(in.path)
			if err != nil {
				return err
			}
			losses, err := format.WriteInstance(out.path, problem)
			if err == nil {
				a.warn(losses...)
			}
			return blameDisk(err)
		},
	}
}

// blameDisk makes a failure of the disk the run's, and leaves any other error the user's.
func blameDisk(err error) error {
	for _, fault := range []error{syscall.ENOSPC, syscall.EDQUOT, syscall.EFBIG, syscall.EIO} {
		if errors.Is(err, fault) {
			return failure(err)
		}
	}
	return err
}

func (a *app) exportCommand() *cobra.Command {
	var scoring scoringFlags
	var model, output string
	models := strings.Join(mip.Exportable(), ", ")
	command := &cobra.Command{
		Use:   "export INSTANCE --model NAME -o FILE.mps",
		Short: "Write an integer model for any other solver",
		Long: `Writes an integer model in free MPS format. The optimum of monolithic is that of
the instance, and the optimum of any other model is a lower bound on it.

Models: ` + models + ".",
		Example: `  pincer export faculty.ectt --model monolithic -o faculty.mps
  pincer export faculty.ectt --model surface --formulation UD1 -o surface.mps`,
		Args: operands("INSTANCE"),
		RunE: func(_ *cobra.Command, args []string) error {
			if !slices.Contains(mip.Exportable(), strings.ToLower(model)) {
				return fmt.Errorf("unknown model %q; the models are %s", model, models)
			}
			return a.export(args[0], &scoring, model, output)
		},
	}
	scoring.register(command)
	command.Flags().StringVar(&model, "model", "", "the `NAME` of the model")
	command.Flags().StringVarP(&output, "output", "o", "", "write the model to `FILE.mps`")
	complete(command, "model", mip.Exportable()...)
	must(errors.Join(command.MarkFlagRequired("model"), command.MarkFlagRequired("output")))
	return command
}

func (a *app) export(instance string, scoring *scoringFlags, model, output string) error {
	if err := checkOutputs([]file{{"instance", instance}}, file{"output", output}); err != nil {
		return err
	}
	task, err := a.readTask(instance, scoring)
	if err != nil {
		return err
	}
	return a.writeFile(output, func(w io.Writer) error { return mip.Export(w, task.Problem, task.Formulation, model) })
}

func (a *app) reportCommand() *cobra.Command {
	var output string
	command := &cobra.Command{
		Use:   "report RESULT.json [-o FILE.html]",
		Short: "Render a saved result",
		Long: `Renders what --json printed, which needs no other file. The timetable is scored
afresh, and a result whose figures disagree is refused. Without -o, the summary
is printed.`,
		Example: `  pincer solve faculty.ectt --json > result.json
  pincer report result.json -o report.html`,
		Args: operands("RESULT.json"),
		RunE: func(_ *cobra.Command, args []string) error {
			if err := checkOutputs([]file{{"result", args[0]}}, file{"report", output}); err != nil {
				return err
			}
			result, err := readResult(args[0])
			if err != nil {
				return err
			}
			if output == "" {
				a.tellSummary(result)
				return nil
			}
			return a.writeReport(output, result)
		},
	}
	command.Flags().StringVarP(&output, "output", "o", "", "write the page to `FILE.html`")
	return command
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
