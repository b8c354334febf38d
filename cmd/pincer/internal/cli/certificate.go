package cli

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/certificate"
	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/load"
	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/record"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/memory"
	"github.com/pincer-timetabling/pincer/internal/phrase"
)

const (
	// defaultCertificateSize is about what VeriPB checks in some minutes and in a desktop's memory.
	defaultCertificateSize = 2 * memory.GB
	// solvingPercent of the time that is left goes to proving the bound again, and the rest to writing.
	solvingPercent = 60
)

type certificateFlags struct {
	folder string
	size   memory.Bytes
}

func (c *certificateFlags) register(command *cobra.Command) {
	c.size = defaultCertificateSize
	command.Flags().StringVar(&c.folder, "certificate", "", "afterwards, write a proof that pincer verify can check into `DIR`")
	command.Flags().Var(&c.size, "certificate-limit", "write no certificate above this `SIZE`")
}

// check makes sure that the certificate can be written, and would replace none of the run's files.
func (c *certificateFlags) check(others ...file) error {
	if c.folder == "" {
		return nil
	}
	for _, path := range certificate.Paths(c.folder) {
		if err := checkDistinct(file{"certificate's", path}, others...); err != nil {
			return err
		}
	}
	return blameDisk(certificate.Probe(c.folder))
}

// certify writes the certificate, if one is wanted. Run and certificate together take about twice the time limit at most.
func (j *job) certify(ctx context.Context, result *host.Result) (err error) {
	wanted := j.flags.certificate
	if wanted.folder == "" {
		return nil
	}
	limits := certificate.Limits{Size: wanted.size, Threads: j.flags.threads}
	if limit := time.Duration(j.flags.timeLimit); limit > 0 {
		limits.Solving = max(2*limit-time.Since(j.began), time.Second) / 100 * solvingPercent
	}
	if !j.quiet && ctx.Err() == nil {
		fmt.Fprintf(j.console, "Writing the certificate into %s.\n", wanted.folder)
	}
	result.Certificate, err = certificate.Write(ctx, wanted.folder, result, limits)
	result.Elapsed = time.Since(j.began)
	var warnings []string
	switch {
	case err == nil:
		warnings = result.Certificate.Warnings
	case ctx.Err() != nil:
		warnings, err = []string{"no certificate was written, as the run was interrupted"}, nil
	default:
		err = fmt.Errorf("no certificate was written: %w", err)
	}
	j.warn(warnings...)
	result.Warnings = append(result.Warnings, warnings...)
	return err
}

func (a *app) verifyCommand() *cobra.Command {
	var input inputFlags
	var limit timeLimitFlag
	var asJSON bool
	command := &cobra.Command{
		Use:   "verify INSTANCE DIR",
		Short: "Check a certificate with VeriPB",
		Long: `Writes the instance's model afresh, refuses a certificate of any other, scores its
timetable and has VeriPB check its proof. Give the formulation and weights of the run.
The exit code is 2 if the certificate is refused, and 3 if it shows that there is no
timetable.`,
		Example: `  pincer solve faculty.xlsx --certificate proof
  pincer verify faculty.xlsx proof`,
		Args: operands("INSTANCE", "DIR"),
		RunE: func(command *cobra.Command, args []string) error {
			in, err := a.readInstance(args[0], input)
			if err != nil {
				return err
			}
			ctx := a.interruptible(command.Context(), func() {})
			if limit > 0 {
				var cancel context.CancelFunc
				ctx, cancel = context.WithDeadlineCause(ctx, a.began.Add(time.Duration(limit)), errors.New("the time is up"))
				defer cancel()
			}
			return a.verify(ctx, in, args[1], asJSON)
		},
	}
	input.register(command)
	command.Flags().Var(&limit, "time-limit", "give up after this `TIME`")
	command.Flags().Lookup("time-limit").DefValue = "none"
	command.Flags().BoolVar(&asJSON, "json", false, "print what is verified as one JSON object")
	return command
}

func (a *app) verify(ctx context.Context, in *load.Input, folder string, asJSON bool) error {
	verdict, err := certificate.Verify(ctx, folder, in.Problem, in.Formulation)
	if errors.As(err, new(certificate.Refusal)) {
		return fmt.Errorf("the certificate in %s is refused: %w", folder, err)
	} else if err != nil {
		return failure(fmt.Errorf("nothing is verified: %w", err))
	}
	if !asJSON {
		a.tell("Verified by VeriPB %s: %s", verdict.Checker, beyondDoubt(verdict, in))
		a.tellCaveats(in.Caveats())
	} else if err := record.WriteVerdict(a.stdout, in, verdict); err != nil {
		return failure(err)
	}
	if verdict.Status == host.Infeasible {
		return exitError{code: exitInfeasible}
	}
	return nil
}

func beyondDoubt(verdict *certificate.Verdict, in *load.Input) string {
	if verdict.Status == host.Infeasible {
		return "no timetable meets all the requirements."
	}
	sentence := "no timetable costs less than " + phrase.Scaled(verdict.Bound, in.FET().Scale)
	if in.FET().Scale == 0 {
		sentence += " under " + in.Formulation.Name()
	}
	switch {
	case verdict.Cost == nil:
		return sentence + "."
	case len(in.FET().Ignored) > 0:
		return fmt.Sprintf("%s, and without the constraints left out the certificate's costs %s.", sentence, phrase.Scaled(*verdict.Cost, in.FET().Scale))
	case verdict.Status == host.Optimal:
		return sentence + ", and the certificate's costs just that, so it is optimal."
	}
	return fmt.Sprintf("%s, and the certificate's costs %s.", sentence, phrase.Scaled(*verdict.Cost, in.FET().Scale))
}
