package cli

import (
	"context"
	"encoding/json"
	"maps"
	"slices"

	"github.com/spf13/cobra"

	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/certificate"
	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/record"
	"github.com/pincer-timetabling/pincer/plugin"
)

func (a *app) versionCommand() *cobra.Command {
	var asJSON bool
	command := &cobra.Command{
		Use:   "version",
		Short: "Give the versions of the host, the plugin and its solvers",
		Long: `Starts the plugin and asks it for its versions, so it also tests an installation.
Whatever is missing is listed as such, with the way to get it.`,
		Example: `  pincer version
  pincer version --json`,
		Args: operands(),
		RunE: func(command *cobra.Command, _ []string) error {
			versions := a.versions(command.Context())
			var err error
			if versions["veripb"], err = certificate.CheckerVersion(command.Context()); err != nil {
				versions["veripb"] = "missing: " + err.Error() + "; only pincer verify needs it"
			}
			if asJSON {
				return failure(json.NewEncoder(a.stdout).Encode(map[string]any{"version": record.Version, "versions": versions}))
			}
			a.tellVersions(versions)
			return nil
		},
	}
	command.Flags().BoolVar(&asJSON, "json", false, "print the versions as one JSON object")
	return command
}

func (a *app) versions(ctx context.Context) map[string]string {
	versions := hostVersions()
	fromPlugin, err := plugin.Client{Logger: a.log}.Versions(ctx)
	if err != nil {
		const unknown = "missing: it comes with " + ownPlugin
		fromPlugin = map[string]string{ownPlugin: "missing: " + err.Error(), "cadical": unknown, "highs": unknown}
	}
	for name, version := range fromPlugin {
		if versions[name] == "" {
			versions[name] = version
		}
	}
	return versions
}

func (a *app) tellVersions(versions map[string]string) {
	programs := []string{"pincer", ownPlugin}
	libraries := slices.DeleteFunc(slices.Sorted(maps.Keys(versions)), func(name string) bool {
		return name == "go" || slices.Contains(programs, name)
	})
	for _, name := range slices.Concat(programs, libraries, []string{"go"}) {
		if version, known := versions[name]; known {
			a.tell("%-13s %s", name, version)
		}
	}
}
