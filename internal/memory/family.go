package memory

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"sync"
	"time"
)

const (
	// measureEvery is how often a plugin is measured. A solver seldom takes 50 MB in that time.
	measureEvery = 50 * time.Millisecond
	// overrunPercent is how far a family may be over its limit before a plugin is killed. Below that
	// the plugin has time to make a job give way.
	overrunPercent = 20
	// A plugin that is left less than one part in leastPluginShare is not to blame for an overrun.
	leastPluginShare = 3
)

// ErrTooSmall is wrapped when the limit leaves a plugin no room, so that a restart is of no use.
var ErrTooSmall = errors.New("too small")

// family holds the resident memory of this process's plugins, by process ID.
var family = struct {
	sync.Mutex
	plugins map[int]Bytes
}{plugins: map[int]Bytes{}}

// SetLimit limits this process and its plugins together. Its own garbage may fill half of the limit.
func SetLimit(limit Bytes) { allow(Allowance{Now: limit, Most: limit}, limit/2) }

// Supervise gives a plugin its part of the limit, until the context ends or the plugin overruns. In
// that case it returns an error, and the caller must kill the plugin.
//
// Each new allowance is a line on the plugin's input, for [Obey]. A plugin that knows no limit is held
// to it all the same.
func Supervise(ctx context.Context, pid int, input io.Writer) error {
	limit, limited := Allowed()
	if !limited {
		return nil
	}
	news := make(chan Allowance, 1)
	defer close(news)
	go tell(input, news)
	defer forget(pid)

	ticker := time.NewTicker(measureEvery)
	defer ticker.Stop()
	for {
		parent, held := Held(), heldBy(pid)
		granted, total := share(limit.Now, parent, held, record(pid, held))
		if held > granted.Now && total > limit.Now+limit.Now/100*overrunPercent {
			if parent > limit.Now-limit.Now/leastPluginShare {
				return fmt.Errorf("the memory limit of %v is %w for this instance, as the host alone holds %v; raise --memory-limit",
					limit.Now, ErrTooSmall, parent)
			}
			return fmt.Errorf("took %v where the memory limit of %v leaves it %v", held, limit.Now, granted.Now)
		}
		select {
		case news <- granted:
		default:
		}
		select {
		case <-ticker.C:
		case <-ctx.Done():
			return nil
		}
	}
}

// record notes what a plugin holds, and returns what each of the family's plugins does.
func record(pid int, held Bytes) []Bytes {
	family.Lock()
	defer family.Unlock()
	family.plugins[pid] = held
	return slices.Collect(maps.Values(family.plugins))
}

func forget(pid int) {
	family.Lock()
	defer family.Unlock()
	delete(family.plugins, pid)
}

// share returns the allowance of one of the plugins, and what the family holds. A plugin may have
// whatever the others leave, and always an equal share: it is those above theirs that give way.
func share(limit, parent, own Bytes, plugins []Bytes) (granted Allowance, total Bytes) {
	total = parent
	for _, held := range plugins {
		total += held
	}
	most := max(limit-parent, 0)
	return Allowance{Now: max(limit-(total-own), most/Bytes(len(plugins))), Most: most}, total
}

// tell writes each allowance that differs from the last, in whole megabytes. It has a goroutine to
// itself because the pipe of a frozen plugin fills up.
func tell(input io.Writer, news <-chan Allowance) {
	var last string
	for granted := range news {
		if line := fmt.Sprintf(allowanceLine, granted.Now/MB, granted.Most/MB); line != last {
			last = line
			_, _ = io.WriteString(input, line) // it fails once the plugin has gone
		}
	}
}

const allowanceLine = "memory %d %d\n"

// Obey takes this process's allowance from its standard input, and returns when that ends. It passes
// over lines of any other form, which a later release may send.
func Obey(input io.Reader) {
	lines := bufio.NewReader(input)
	for {
		line, err := lines.ReadString('\n')
		if err != nil {
			return
		}
		var now, most Bytes
		if _, err := fmt.Sscanf(line, allowanceLine, &now, &most); err == nil {
			allow(Allowance{Now: now * MB, Most: most * MB}, most*MB)
		}
	}
}
