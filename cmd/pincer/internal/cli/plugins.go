package cli

import (
	"context"
	"maps"
	"runtime"
	"time"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/features"
	"github.com/pincer-timetabling/pincer/internal/version"
	"github.com/pincer-timetabling/pincer/plugin"
)

const (
	// ownPlugin is the name of Pincer's own bounder in warnings and results.
	ownPlugin = "pincer-bound"
	// versionPatience is how long a finished run waits to learn its plugin's versions. The answer
	// comes about when the first bound does, so only a run that needed no bound ever waits.
	versionPatience = 250 * time.Millisecond
)

// namedBounder gives a bounder the name that the user knows it by.
type namedBounder struct {
	host.Bounder
	name string
}

func (n namedBounder) String() string { return n.name }

// Features passes the whole problem on to the plugin's client, which asks the plugin what it knows.
func (namedBounder) Features() []string { return features.All() }

// outsidePlugin is a bounder that knows nothing of our methods, so it is never asked for one.
func (a *app) outsidePlugin(path string) host.Bounder {
	client := plugin.Client{Path: path, Logger: a.log}
	return namedBounder{name: path, Bounder: host.BounderFunc(func(ctx context.Context, task host.Task, link host.Link) error {
		task.Method = ""
		return client.Prove(ctx, task, link)
	})}
}

func (j *job) enlistPlugins() {
	j.options.Bounders = []host.Bounder{namedBounder{plugin.Client{Logger: j.log}, ownPlugin}}
	for _, path := range j.flags.plugins {
		j.options.OutsideBounders = append(j.options.OutsideBounders, j.outsidePlugin(path))
	}
}

func hostVersions() map[string]string {
	return map[string]string{"pincer": version.String(), "go": runtime.Version()}
}

// askVersions asks the plugin in the background, if the result will be saved. The function that it
// returns gives what is known by then.
func (j *job) askVersions(ctx context.Context) func() map[string]string {
	if !j.flags.json && j.flags.report == "" {
		return hostVersions
	}
	ctx, cancel := context.WithCancel(context.WithoutCancel(ctx))
	answer := make(chan map[string]string)
	go func() {
		versions, _ := plugin.Client{}.Versions(ctx) // the run itself reports a broken plugin
		answer <- versions
	}()
	return func() map[string]string {
		defer cancel()
		defer time.AfterFunc(versionPatience, cancel).Stop()
		versions := make(map[string]string)
		maps.Copy(versions, <-answer)
		maps.Copy(versions, hostVersions())
		return versions
	}
}
