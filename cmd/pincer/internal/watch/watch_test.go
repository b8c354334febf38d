package watch

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/pincer-timetabling/pincer/format"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/timetable"
)

// The command line's scripts test whole runs. These tests pin down races that they cannot stage.

type recorder struct{ timetables, warnings int }

func (r *recorder) State() host.State { return host.State{} }

func (r *recorder) Send(update host.Update) {
	if update.Timetable != nil {
		r.timetables++
	}
	if update.Warning != "" {
		r.warnings++
	}
}

func follow(t *testing.T) (file *followedFile, sent *recorder, write func(text string)) {
	p := &timetable.Problem{
		Days: 1, PeriodsPerDay: 2,
		Courses: []timetable.Course{{Name: "algebra", Teacher: "Noether", Lectures: 1}},
		Rooms:   []timetable.Room{{Name: "hall"}},
	}
	sent = &recorder{}
	file = &followedFile{path: filepath.Join(t.TempDir(), "out.sol"), task: host.Task{Problem: p, Formulation: timetable.UD2()}, link: sent}
	read := func(path string) (timetable.Timetable, []string, error) { return format.ReadTimetable(path, p) }
	file.read = Follower{Path: file.path, ReadTimetable: read}.Read
	stamp := time.Now().Add(time.Hour) // a file server's clock may be ahead, and its stamps coarse
	return file, sent, func(text string) {
		if err := os.WriteFile(file.path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
		if err := os.Chtimes(file.path, stamp, stamp); err != nil {
			t.Fatal(err)
		}
		file.poll()
	}
}

func TestAChangeIsSeenEvenWithTheSameSizeAndTimeStamp(t *testing.T) {
	file, sent, write := follow(t)
	file.poll()
	write("algebra hall 0 0\n")
	write("algebra hall 0 0\n")
	write("algebra hall 0 1\n")
	if *sent != (recorder{timetables: 2}) {
		t.Errorf("got %+v", *sent)
	}
}

func TestAHalfWrittenFileEarnsOneNoteOnceItHasSettled(t *testing.T) {
	file, sent, write := follow(t)
	write("algebra ha")
	time.Sleep(settleTime)
	file.poll()
	file.poll()
	if *sent != (recorder{warnings: 1}) {
		t.Errorf("got %+v", *sent)
	}
}

func TestAGroupLastsAsLongAsWhatItsCommandLeftRunning(t *testing.T) {
	marker := filepath.Join(t.TempDir(), "marker")
	group, err := Start([]string{"sh", "-c", `(sleep 0.2; echo > "$0") & exit 3`, marker}, os.Stderr, time.Minute)
	if err != nil {
		t.Fatal(err)
	}
	defer group.Kill()
	group.await(time.Minute)
	ended, failure := group.Ended()
	if _, err := os.Stat(marker); err != nil || !ended || failure == nil {
		t.Errorf("ended: %v, with %v; marker: %v", ended, failure, err)
	}
}
