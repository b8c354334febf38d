// Package memory holds a process and the plugins that it launches to one limit.
//
// What counts is resident memory, as the system measures it, so native solvers count as Go does and
// no method has to keep books. The process that is given the limit deals it out: it measures itself
// and its plugins, and tells each plugin its [Allowance]. A plugin keeps within that by letting jobs
// wait, and is killed if it does not.
//
// Memory belongs to a whole process, and so does the state of this package. Until a command sets a
// limit there is none. Any goroutine may call any function.
package memory

import (
	"fmt"
	"os"
	"runtime/debug"
	"sync/atomic"

	"github.com/KimMachineGun/automemlimit/memlimit"
	"github.com/shirou/gopsutil/v4/process"
)

// defaultPercent is the share of the machine that a run may take unless it is given a limit. The
// rest is for the system, and for the moments in which a solver overshoots.
const defaultPercent = 75

// Default returns defaultPercent of the machine's memory, or of its cgroup's if that is less.
func Default() Bytes {
	available := largest
	for _, source := range []memlimit.Provider{memlimit.FromSystem, memlimit.FromCgroup} {
		if amount, err := source(); err == nil && amount < uint64(available) {
			available = Bytes(amount)
		}
	}
	return available / 100 * defaultPercent
}

// Allowance is what a process may hold.
type Allowance struct {
	Now Bytes
	// Most is what Now would be if no other plugin ran.
	Most Bytes
}

var allowance atomic.Pointer[Allowance]

// Allowed returns this process's allowance, if it has one.
func Allowed() (_ Allowance, limited bool) {
	if current := allowance.Load(); current != nil {
		return *current, true
	}
	return Allowance{}, false
}

// ownGoLimit is what the user's GOMEMLIMIT asks of the garbage collector.
var ownGoLimit = debug.SetMemoryLimit(-1)

// allow sets this process's allowance, and the size at which Go collects garbage early.
func allow(granted Allowance, goLimit Bytes) {
	allowance.Store(&granted)
	debug.SetMemoryLimit(min(int64(goLimit), ownGoLimit))
}

// workingCopies is the least multiple of a problem's memory that it takes to work on it: host and
// plugin each hold the problem, and tables that are as large again.
const workingCopies = 4

// adviceStep rounds up a limit that is advised, with a tenth to spare, as no two runs measure the same.
const adviceStep = 50 * MB

// CheckRoom returns an error if the limit is too small to work on what the process now holds.
func CheckRoom(what string) error {
	limit, limited := Allowed()
	if !limited || workingCopies*Held() <= limit.Now {
		return nil
	}
	debug.FreeOSMemory()
	least := workingCopies * Held()
	if least <= limit.Now {
		return nil
	}
	advised := (least+least/10)/adviceStep*adviceStep + adviceStep
	return fmt.Errorf("the memory limit of %v is %w for %s; give --memory-limit %dMB at the very least", limit.Now, ErrTooSmall, what, advised/MB)
}

// Held returns this process's resident memory.
func Held() Bytes { return heldBy(os.Getpid()) }

// heldBy returns a process's resident memory, or zero if it has ended.
func heldBy(pid int) Bytes {
	usage, err := (&process.Process{Pid: int32(pid)}).MemoryInfo()
	if err != nil {
		return 0
	}
	return Bytes(usage.RSS)
}
