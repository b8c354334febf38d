package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/mip"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/timetable"
)

func (a *app) exportCommand() *cobra.Command {
	var input inputFlags
	var model, output string
	models := strings.Join(mip.Exportable(), ", ")
	command := &cobra.Command{
		Use:   "export INSTANCE --model NAME -o FILE.mps",
		Short: "Write an integer model for any other solver",
		Long: `Writes an integer model in free MPS format. Its optimum is a lower bound on that of
the instance, and a warning says what it leaves out. The optimum of monolithic is
the instance's own, unless there is such a warning.

Models: ` + models + ".",
		Example: `  pincer export faculty.ectt --model monolithic -o faculty.mps
  pincer export faculty.ectt --model surface --formulation UD1 -o surface.mps`,
		Args: operands("INSTANCE"),
		RunE: func(_ *cobra.Command, args []string) error {
			kind := slices.IndexFunc(mip.Kinds(), func(kind mip.Kind) bool { return strings.EqualFold(kind.Name, model) })
			if kind < 0 {
				return fmt.Errorf("unknown model %q; the models are %s", model, models)
			}
			return a.export(args[0], input, mip.Kinds()[kind], output)
		},
	}
	input.register(command)
	command.Flags().StringVar(&model, "model", "", "the `NAME` of the model")
	command.Flags().StringVarP(&output, "output", "o", "", "write the model to `FILE.mps`")
	complete(command, "model", mip.Exportable()...)
	must(errors.Join(command.MarkFlagRequired("model"), command.MarkFlagRequired("output")))
	return command
}

func (a *app) export(path string, input inputFlags, kind mip.Kind, output string) error {
	if err := checkOutputs([]file{{"instance", path}}, file{"output", output}); err != nil {
		return err
	}
	in, err := a.readInstance(path, input)
	if err != nil {
		return err
	}
	compiled := instance.New(in.Problem, in.Formulation)
	model, err := kind.Build(compiled, mip.MaxExportSize)
	if err != nil {
		return failure(err)
	}
	if omitted := leftOut(model, compiled); len(omitted) > 0 {
		a.warn(fmt.Sprintf("the %s model leaves out %s, so its optimum is only a lower bound", kind.Name, phrase.List(omitted, len(omitted))))
	}
	return a.writeFile(output, model.WriteMPS)
}

func leftOut(model *mip.Model, compiled *instance.Instance) []string {
	omitted := compiled.Beyond()
	for _, term := range compiled.Weights.Terms() {
		switch {
		case slices.Contains(model.Counts, term):
		case slices.Contains(timetable.Terms(), term):
			omitted = append(omitted, term.String())
		default:
			omitted = append(omitted, "weighted "+term.String()+" rules")
		}
	}
	if model.Coarse {
		omitted = append(omitted, "part of the rooms' costs")
	}
	return omitted
}
