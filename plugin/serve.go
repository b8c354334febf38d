package plugin

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/hashicorp/go-hclog"
	goplugin "github.com/hashicorp/go-plugin"
	"github.com/rs/zerolog"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/memory"
	"github.com/pincer-timetabling/pincer/plugin/internal/service"
)

// launchedThreads is as good as no limit: the sharing of cores is left to a plugin's one host.
const launchedThreads = 1 << 12

// Launched reports whether a [Client] started this process. A program that is also a command of its
// own calls [Serve] only then.
func Launched() bool {
	return os.Getenv(handshake.MagicCookieKey) == handshake.MagicCookieValue
}

// Serve makes the program a bound plugin, and is the last thing that its main function calls. Run
// by hand, it says what the program is for and exits with status 2.
//
// The bounder runs under [host.Solve], so its task is valid and the cost in its [host.State] is that
// of a timetable scored in this process. What it logs through zerolog.Ctx reaches the host's log at
// the same level. If it has a method like [Client.Versions], that answers the host's question, and
// so do the features that it declares; see [host.Bounder].
//
// The host kills the process when it has no more use for it, so deferred calls may never run.
func Serve(bounder host.Bounder) {
	if !Launched() {
		fmt.Fprintf(os.Stderr, "%s is a bound plugin, which Pincer starts by itself:\n\n\tpincer solve INSTANCE --plugin %s\n",
			filepath.Base(os.Args[0]), os.Args[0])
		os.Exit(2)
	}
	go followHost()
	fmt.Println(memoryMark)

	level, err := zerolog.ParseLevel(os.Getenv(levelVariable))
	if err != nil {
		level = zerolog.InfoLevel
	}
	logger := zerolog.New(os.Stderr).Level(level)
	config := service.Config{Bounder: bounder, MaxClients: 1, MaxThreads: launchedThreads, Logger: logger}
	goplugin.Serve(&goplugin.ServeConfig{
		HandshakeConfig: handshake,
		Plugins:         goplugin.PluginSet{pluginName: adapter{server: service.New(config)}},
		TLSProvider:     pluginTLS,
		GRPCServer:      service.NewServer,
		// go-plugin only logs why it cannot serve. As a plain line, the host quotes that in its warning.
		Logger: hclog.New(&hclog.LoggerOptions{Output: os.Stderr, Level: hclog.Warn, DisableTime: true}),
	})
}

// followHost reads standard input, a pipe that the host holds open and on which it deals out memory.
// It ends when the host does, however that dies.
func followHost() {
	memory.Obey(os.Stdin)
	os.Exit(1)
}
