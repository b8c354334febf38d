package turns

import (
	"context"
	"errors"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/pincer-timetabling/pincer/bounds/internal/pace"
	"github.com/pincer-timetabling/pincer/internal/memory"
)

// box is a memory of a gigabyte, of which jobs take whatever they say.
type box struct {
	mu         sync.Mutex
	lent       memory.Bytes // to another process
	held, peak memory.Bytes
	trims      int
}

func (b *box) Allowed() (memory.Allowance, bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return memory.Allowance{Now: memory.GB - b.lent, Most: memory.GB}, true
}

func (b *box) Held() memory.Bytes {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.held
}

func (b *box) Trim() { b.trims++ }

func (b *box) take(amount memory.Bytes) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.held += amount
	b.peak = max(b.peak, b.held)
}

func (b *box) lend(amount memory.Bytes) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.lent = amount
}

// tenant is a job that reserves a model, grows, and needs some time without a break to finish.
type tenant struct {
	Job
	starts   int
	finished bool
}

func (b *box) tenant(name string, model, perMillisecond memory.Bytes, length time.Duration) *tenant {
	job := &tenant{}
	job.Name = name
	job.Work = func(ctx context.Context) error {
		job.starts++
		reservation := pace.Reserve(ctx, model)
		if err := pace.Yield(ctx); err != nil {
			return err
		}
		held := model
		b.take(model)
		reservation(0)
		defer func() { b.take(-held) }()
		for range length / time.Millisecond {
			if err := pace.Yield(ctx); err != nil {
				return err
			}
			held += perMillisecond
			b.take(perMillisecond)
			time.Sleep(time.Millisecond)
		}
		job.finished = true
		return nil
	}
	return job
}

// run returns the names of the jobs that were left out, and of those that had to wait.
func (b *box) run(t *testing.T, tenants ...*tenant) (leftOut, waited []string) {
	t.Helper()
	var jobs []*Job
	for _, tenant := range tenants {
		jobs = append(jobs, &tenant.Job)
	}
	for _, failure := range runIn(t, b, time.Hour, 2, jobs...) {
		switch shortage, ok := errors.AsType[Shortage](failure); {
		case !ok:
			t.Error(failure)
		case shortage.LeftOut:
			leftOut = append(leftOut, shortage.Job)
		case !slices.Contains(waited, shortage.Job):
			waited = append(waited, shortage.Job)
		}
	}
	for _, tenant := range tenants {
		if !tenant.Ended() || tenant.finished == slices.Contains(leftOut, tenant.Name) {
			t.Errorf("%s: ended %t, finished %t, with %v left out", tenant.Name, tenant.Ended(), tenant.finished, leftOut)
		}
	}
	return leftOut, waited
}

func TestAmpleMemoryDisturbsNobody(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var b box
		first, second := b.tenant("first", 300*memory.MB, 0, 5*time.Second), b.tenant("second", 300*memory.MB, 0, 5*time.Second)
		if leftOut, waited := b.run(t, first, second); leftOut != nil || waited != nil || first.starts+second.starts != 2 || b.trims > 0 {
			t.Errorf("left out %v, waited %v, %d trims", leftOut, waited, b.trims)
		}
	})
}

func TestJobsThatDoNotFitTogetherAllFinish(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var b box
		var tenants []*tenant
		for i, name := range []string{"a", "b", "c", "d", "e", "f"} {
			tenants = append(tenants, b.tenant(name, memory.Bytes(i+2)*130*memory.MB, 0, 5*time.Second))
			tenants[i].Essential = i%2 == 0
		}
		if leftOut, waited := b.run(t, tenants...); leftOut != nil || waited == nil || b.peak > memory.GB {
			t.Errorf("left out %v, waited %v, peak %v", leftOut, waited, b.peak)
		}
	})
}

func TestAJobThatNeverEndsLetsTheQueueIn(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var b box
		endless, brief := b.tenant("endless", 600*memory.MB, 0, 2*time.Hour), b.tenant("brief", 600*memory.MB, 0, 3*time.Second)
		endless.Essential = true
		runIn(t, &b, time.Minute, 1, &endless.Job, &brief.Job)
		if !brief.finished || endless.Spent() < 50*time.Second {
			t.Errorf("the brief job finished: %t; the endless one ran for %v", brief.finished, endless.Spent())
		}
	})
}

func TestAnEssentialJobIsTheLastToGiveWay(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var b box
		older, essential := b.tenant("older", 500*memory.MB, 0, 900*time.Millisecond), b.tenant("essential", 0, memory.MB, 800*time.Millisecond)
		essential.Essential = true
		_, waited := b.run(t, older, essential)
		if !slices.Equal(waited, []string{"older"}) || essential.starts != 1 || older.starts != 2 || b.peak > 1050*memory.MB {
			t.Errorf("waited %v, starts %d and %d, peak %v", waited, older.starts, essential.starts, b.peak)
		}
	})
}

func TestOnlyAJobThatDoesNotFitAloneIsLeftOut(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var b box
		leftOut, _ := b.run(t,
			b.tenant("growing", 0, memory.MB, time.Minute), b.tenant("huge", 2*memory.GB, 0, time.Second),
			b.tenant("large", 950*memory.MB, 0, 3*time.Second), b.tenant("small", 10*memory.MB, 0, 3*time.Second))
		if slices.Sort(leftOut); !slices.Equal(leftOut, []string{"growing", "huge"}) || b.peak > 1050*memory.MB {
			t.Errorf("left out %v, peak %v", leftOut, b.peak)
		}
	})
}

func TestAJobWaitsForMemoryThatAnotherProcessHolds(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var b box
		time.AfterFunc(time.Second, func() { b.lend(500 * memory.MB) })
		time.AfterFunc(time.Minute, func() { b.lend(0) })
		job, start := b.tenant("job", 700*memory.MB, 0, 5*time.Second), time.Now()
		if leftOut, _ := b.run(t, job); leftOut != nil || job.starts != 2 || time.Since(start) < time.Minute {
			t.Errorf("left out %v, %d starts in %v", leftOut, job.starts, time.Since(start))
		}
	})
}

func TestNothingStartsInAFullProcess(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b := box{held: 2 * memory.GB}
		job := b.tenant("job", 0, 0, time.Second)
		if leftOut, _ := b.run(t, job); len(leftOut) != 1 || job.starts > 0 {
			t.Errorf("left out %v after %d starts", leftOut, job.starts)
		}
	})
}
