package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/timetable"
)

func TestRowsAreFewButEndWithTheLastChange(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var out strings.Builder
		p := startProgress(&console{out: &out, chatterOut: &out}, false, 0)
		for cost := 1000; cost >= 40; cost-- {
			p.update(host.Progress{Elapsed: time.Second, Source: "annealing", HasCost: true, Cost: cost, Bound: 30})
			time.Sleep(time.Millisecond)
		}
		p.close()
		rows := strings.Split(strings.TrimSpace(out.String()), "\n")
		if len(rows) != 4 ||
			!slices.Equal(strings.Fields(rows[0]), []string{"time", "cost", "bound", "gap", "gap%", "source"}) ||
			!slices.Equal(strings.Fields(rows[3]), []string{"1.0s", "40", "30", "10", "25.0%", "annealing"}) {
			t.Errorf("got\n%s", &out)
		}
	})
}

func TestTheStatusLineFitsAndStaysBelowOtherLines(t *testing.T) {
	var out strings.Builder
	c := &console{out: &out, chatterOut: &out, width: func() int { return 7 }}
	c.setStatus("cost 12, bound 10")
	fmt.Fprintln(c, "course \x1b[2J")
	c.setStatus("")
	if want := eraseLine + "cost 1" + eraseLine + "course \uFFFD[2J\ncost 1" + eraseLine; out.String() != want {
		t.Errorf("got %q, want %q", &out, want)
	}
}

func TestTheSaverWritesTheFirstAtOnceAndTheLastForSure(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var written []int
		s := startSaver(func(t timetable.Timetable) error {
			written = append(written, t[0].Room)
			return nil
		}, func(err error) { t.Error(err) })
		for room := range 100 {
			s.offer(timetable.Timetable{{Room: room}})
			time.Sleep(7 * time.Millisecond)
		}
		if err := s.close(); err != nil || !slices.Equal(written, []int{0, 35, 71, 99}) {
			t.Errorf("wrote %v, %v", written, err)
		}
	})
}

func TestTheSaverKeepsTryingAfterOneWarning(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		recovery, warnings, saved := time.Now().Add(time.Minute), 0, false
		s := startSaver(func(timetable.Timetable) error {
			if saved = time.Now().After(recovery); !saved {
				return errors.New("the disk is full")
			}
			return nil
		}, func(error) { warnings++ })
		s.offer(timetable.Timetable{})
		time.Sleep(2 * time.Minute)
		close(s.stop)
		<-s.done
		if !saved || warnings != 1 {
			t.Errorf("saved: %v, with %d warnings", saved, warnings)
		}
	})
}
