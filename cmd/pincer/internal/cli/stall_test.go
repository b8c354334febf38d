package cli_test

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
)

// briefRun starts from the optimum, so that it has a timetable however busy the machine is.
func (w workplace) briefRun(args ...string) *exec.Cmd {
	cmd := w.pincer(append([]string{"solve", "small.ectt", "--start", "optimal.sol", "--time-limit", "1"}, args...)...)
	cmd.Env = append(cmd.Env, "TMPDIR="+w.folder)
	return cmd
}

func (w workplace) fifo(name string) string {
	path := filepath.Join(w.folder, name)
	w.must(syscall.Mkfifo(path, 0o600))
	return path
}

// fullPipe returns the ends of a FIFO that is full of line ends.
func (w workplace) fullPipe(name string) (reader, writer *os.File) {
	path := w.fifo(name)
	reader, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	w.must(err)
	filler, err := syscall.Open(path, os.O_WRONLY|syscall.O_NONBLOCK|syscall.O_CLOEXEC, 0)
	w.must(err)
	for err == nil {
		_, err = syscall.Write(filler, []byte("\n"))
	}
	w.must(syscall.SetNonblock(filler, false))
	writer = os.NewFile(uintptr(filler), name)
	w.Cleanup(func() { _, _ = reader.Close(), writer.Close() })
	return reader, writer
}

// start sends a command's standard error to the file messages, unless it has a place.
func (w workplace) start(cmd *exec.Cmd) {
	if cmd.Stderr == nil {
		messages, err := os.Create(filepath.Join(w.folder, "messages"))
		w.must(err)
		defer messages.Close()
		cmd.Stderr = messages
	}
	w.must(cmd.Start())
}

func (w workplace) expectExit(cmd *exec.Cmd, code int, message string) {
	w.Helper()
	_ = cmd.Wait()
	if cmd.ProcessState.ExitCode() != code || !strings.Contains(w.read("messages"), message) {
		w.Fatalf("%v, want exit code %d and %q in:\n%s", cmd.ProcessState, code, message, w.read("messages"))
	}
}

func (w workplace) expectSaved(name string) {
	w.Helper()
	if !w.holdsOptimum(name) {
		w.Errorf("%s holds %q", name, w.read(name))
	}
}

func (w workplace) rescued() string {
	return regexp.MustCompile(`pincer-rescued-\S+`).FindString(w.read("messages"))
}

func TestStalledEventsDoNotHoldUpTheRun(t *testing.T) {
	for cause, prepare := range map[string]func(workplace){
		"nobody has opened it":   func(w workplace) { w.fifo("events") },
		"its reader has stalled": func(w workplace) { w.fullPipe("events") },
	} {
		t.Run(cause, func(t *testing.T) {
			w := newWorkplace(t)
			prepare(w)
			cmd := w.briefRun("-o", "out.sol", "--events", "events")
			w.start(cmd)
			w.expectExit(cmd, 0, "events is incomplete: "+cause)
			w.expectSaved("out.sol")
		})
	}
}

func TestAnswersForAFIFOThatNobodyOpensAreRescued(t *testing.T) {
	t.Run("timetable", func(t *testing.T) {
		w := newWorkplace(t)
		cmd := w.briefRun("-o", w.fifo("out.csv"), "--report", "report.html")
		w.start(cmd)
		w.expectExit(cmd, 1, "nobody has opened it for reading; the timetable is saved in")
		w.expectSaved(w.rescued())
		if !strings.Contains(w.read("report.html"), "</html>") {
			t.Error("there is no report")
		}
	})
	t.Run("report", func(t *testing.T) {
		w := newWorkplace(t)
		cmd := w.briefRun("-o", "out.sol", "--report", w.fifo("report.html"))
		w.start(cmd)
		w.expectExit(cmd, 1, "nobody has opened it for reading; the answer is saved in")
		w.expectSaved("out.sol")
		if !strings.Contains(w.read(w.rescued()), "</html>") {
			t.Error("the report is lost")
		}
	})
}

func TestAFullStandardErrorDoesNotHoldUpTheRun(t *testing.T) {
	w := newWorkplace(t)
	var output bytes.Buffer
	cmd := w.briefRun("-o", "out.sol", "--verbose", "--json")
	_, full := w.fullPipe("stderr")
	cmd.Stdout, cmd.Stderr = &output, full
	w.must(cmd.Run())
	w.expect(output.Bytes(), map[string]string{"stop_reason": "time_limit", "cost": "12"})
	w.expectSaved("out.sol")
}

func TestAFullStandardErrorHoldsUpNeitherPluginNorScheduler(t *testing.T) {
	w := newWorkplace(t)
	cmd := w.pincer("watch", "small.ectt", "--timetable", "theirs.sol", "-o", "out.sol", "--gap", "2", "--verbose",
		"--", "sh", "-c", "yes | head -n 2000000; cp optimal.sol theirs.sol; exec sleep 3600")
	_, cmd.Stderr = w.fullPipe("stderr")
	w.must(cmd.Run())
	w.expectSaved("out.sol")
}

func TestTheAnswerWaitsForItsReaderOnceTheTimetableIsSafe(t *testing.T) {
	begin := func(t *testing.T) (workplace, *exec.Cmd, io.Reader) {
		w := newWorkplace(t)
		reader, writer := w.fullPipe("stdout")
		cmd := w.briefRun("-o", "out.sol", "--json")
		cmd.Stdout = writer
		w.start(cmd)
		w.must(writer.Close())
		w.await("the wait", func() bool { return strings.Contains(w.read("messages"), "the answer waits") })
		w.expectSaved("out.sol")
		return w, cmd, reader
	}
	want := map[string]string{"stop_reason": "time_limit", "cost": "12"}
	t.Run("until it reads", func(t *testing.T) {
		w, cmd, reader := begin(t)
		output, err := io.ReadAll(reader)
		w.must(err)
		w.expect(output, want)
		w.expectExit(cmd, 0, "")
	})
	t.Run("until a signal", func(t *testing.T) {
		w, cmd, _ := begin(t)
		w.must(cmd.Process.Signal(syscall.SIGTERM))
		w.expectExit(cmd, 1, "cannot write standard output: its reader has stalled; the answer is saved in")
		w.expect([]byte(w.read(w.rescued())), want)
	})
}

func TestASecondSignalWaitsForNoReader(t *testing.T) {
	w := newWorkplace(t)
	cmd := w.pincer("watch", "small.ectt", "--timetable", "theirs.sol", "--stop-grace", "1h", "--verbose", "--events", "-",
		"--", "sh", "-c", `trap "" TERM; echo $$ > pid; exec sleep 3600`)
	_, cmd.Stdout = w.fullPipe("stdout")
	_, cmd.Stderr = w.fullPipe("stderr")
	w.start(cmd)
	w.awaitScheduler()
	w.await("pincer to give up", func() bool { return cmd.Process.Signal(syscall.SIGTERM) != nil || !running(cmd.Process.Pid) })
	w.expectExit(cmd, 1, "")
}

func TestTimeIsKeptBackForALargeWorkbook(t *testing.T) {
	w := newWorkplace(t)
	// The curricula make a workbook of a million cells, and the scheduler never delivers one.
	curricula := make([]string, 300)
	for q := range curricula {
		curricula[q] = fmt.Sprintf(`{"name": "q%d", "courses": ["c"]}`, q)
	}
	w.must(os.WriteFile(filepath.Join(w.folder, "wide.json"), []byte(`{"version": 1, "days": 64, "periods_per_day": 64,
		"courses": [{"name": "c", "teacher": "t", "lectures": 1, "min_working_days": 1, "students": 1}],
		"rooms": [{"name": "r", "capacity": 1}], "curricula": [`+strings.Join(curricula, ",")+"]}"), 0o600))
	for output, want := range map[string]string{"out.sol": "1h0m0s", "out.xlsx": "59m5"} {
		cmd := w.pincer("watch", "wide.json", "--timetable", "theirs.sol", "-o", output, "--time-limit", "1h", "--verbose", "--", "true")
		w.start(cmd)
		w.expectExit(cmd, 4, "solving_time="+want)
	}
}
