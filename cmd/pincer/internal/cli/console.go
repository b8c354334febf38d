package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"unicode"

	"github.com/rs/zerolog"
	"golang.org/x/term"
)

// eraseLine returns to the left margin and clears the line.
const eraseLine = "\r\x1b[K"

// console is standard error. On a terminal it keeps a status line below whatever else is written.
// Any goroutine may use it.
type console struct {
	// chatterOut takes what a reader that falls behind may miss, and out the rest.
	out, chatterOut io.Writer
	// width returns the terminal's columns. It is nil where there is no terminal.
	width func() int

	mu     sync.Mutex
	status string
}

func newConsole(out *os.File) *console {
	c := &console{out: out, chatterOut: out}
	if fd := int(out.Fd()); term.IsTerminal(fd) && os.Getenv("TERM") != "dumb" {
		c.width = func() int {
			if columns, _, err := term.GetSize(fd); err == nil && columns > 0 {
				return columns
			}
			return 80
		}
	}
	return c
}

// Write writes whole lines above the status line. A console that cannot be written is no reason to
// stop a run, so it never fails.
func (c *console) Write(lines []byte) (int, error) { return c.write(c.out, lines) }

// chatter is the console for progress and logs.
type chatter struct{ *console }

func (c chatter) Write(lines []byte) (int, error) { return c.write(c.chatterOut, lines) }

func (c *console) write(out io.Writer, lines []byte) (int, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	text := printable(string(lines))
	if c.status != "" {
		text = eraseLine + text + c.status
	}
	_, _ = io.WriteString(out, text)
	return len(lines), nil
}

// setStatus replaces the status line of a terminal. An empty one removes it.
func (c *console) setStatus(status string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	// A line that wraps could not be erased.
	status = fmt.Sprintf("%.*s", c.width()-1, printable(status))
	if status != c.status {
		c.status = status
		_, _ = io.WriteString(c.chatterOut, eraseLine+status)
	}
}

// printable replaces control characters, by which a name in a file could drive the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// newLogger logs warnings as plain sentences or, if verbose, everything with its time.
func newLogger(out io.Writer, verbose bool) zerolog.Logger {
	writer := zerolog.ConsoleWriter{Out: out, NoColor: true, FormatLevel: func(level any) string {
		if level == zerolog.LevelWarnValue {
			return "warning:"
		}
		return fmt.Sprint(level, ":")
	}}
	if !verbose {
		writer.PartsExclude = []string{zerolog.TimestampFieldName}
		return zerolog.New(writer).Level(zerolog.WarnLevel)
	}
	zerolog.TimeFieldFormat = zerolog.TimeFormatUnixMs
	writer.TimeFormat = "15:04:05.000"
	return zerolog.New(writer).Level(zerolog.DebugLevel).With().Timestamp().Logger()
}

func (a *app) warn(warnings ...string) {
	for _, warning := range warnings {
		a.warnings.Warn().Msg(warning)
	}
}

// tell prints a line of the answer.
func (a *app) tell(format string, args ...any) {
	fmt.Fprintln(a.stdout, printable(fmt.Sprintf(format, args...)))
}
