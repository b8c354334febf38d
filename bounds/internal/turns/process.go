package turns

/*
#include <stdlib.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

// glibc keeps what is freed, in an arena for each of many threads. malloc_trim returns the holes in
// all of them, but not the free end of any but the first. That goes back by itself only if it is
// above a threshold, which glibc raises as it pleases, and if no small block in a fast bin pins it.
// So the first shortage fixes the thresholds and turns the fast bins off.
static void pincer_trim(void) {
#ifdef __GLIBC__
  mallopt(M_MXFAST, 0);
  mallopt(M_MMAP_THRESHOLD, 1 << 20);
  mallopt(M_TRIM_THRESHOLD, 1 << 20);
  malloc_trim(0);
#endif
}
*/
import "C"

import (
	"runtime/debug"

	"github.com/pincer-timetabling/pincer/internal/memory"
)

// Memory is what the jobs live in.
type Memory interface {
	Allowed() (_ memory.Allowance, limited bool)
	Held() memory.Bytes
	// Trim gives back to the system what is no longer used. It takes some milliseconds.
	Trim()
}

// Process is the [Memory] of this process.
type Process struct{}

// Allowed implements [Memory].
func (Process) Allowed() (memory.Allowance, bool) { return memory.Allowed() }

// Held implements [Memory].
func (Process) Held() memory.Bytes { return memory.Held() }

// Trim implements [Memory].
func (Process) Trim() {
	debug.FreeOSMemory()
	C.pincer_trim()
}
