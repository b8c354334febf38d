package outlet

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func piped() (*Outlet, *io.PipeReader) {
	reader, writer := io.Pipe()
	return New(func() (io.WriteCloser, error) { return writer, nil }), reader
}

func TestAStalledReaderMissesOnlyTheOldestChatter(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const lines = 200_000
		o, reader := piped()
		for i := range lines {
			fmt.Fprintln(o.Writer(Chatter), "line", i)
			if i == 5 {
				fmt.Fprintln(o.Writer(Notice), "notice")
				fmt.Fprintln(o.Writer(Answer), "answer")
			}
		}
		o.Close()
		if err := o.Flush(t.Context()); !errors.Is(err, ErrStalled) || string(o.Backlog().Answer) != "answer\n" {
			t.Errorf("got %v and the answer %q", err, o.Backlog().Answer)
		}
		text, _ := io.ReadAll(reader)
		got := string(text)
		if len(got) > maxChatter || !strings.HasPrefix(got, "line 0\nnotice\nanswer\nline ") ||
			!strings.HasSuffix(got, fmt.Sprintln("line", lines-1)) || strings.Count(got, "line")+o.Backlog().Dropped != lines {
			t.Errorf("got %d bytes that begin %.40q, with %d lines dropped", len(got), got, o.Backlog().Dropped)
		}
	})
}

func TestASlowReaderIsWaitedFor(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		o, reader := piped()
		go func() {
			for err := error(nil); err == nil; _, err = reader.Read(make([]byte, portion)) {
				time.Sleep(Patience / 2)
			}
		}()
		time.Sleep(time.Hour) // a reader with nothing to take has not stalled
		_, _ = o.Writer(Answer).Write(make([]byte, 20*portion))
		o.Close()
		if err := o.Flush(t.Context()); err != nil {
			t.Error(err)
		}
		time.Sleep(Patience)
	})
}

func TestAnAnswerOutlivesItsReader(t *testing.T) {
	o, reader := piped()
	_ = reader.Close()
	fmt.Fprint(o.Writer(Answer), "answer")
	if err := o.Flush(t.Context()); err == nil || string(o.Backlog().Answer) != "answer" {
		t.Errorf("got %v and the answer %q", err, o.Backlog().Answer)
	}
}
