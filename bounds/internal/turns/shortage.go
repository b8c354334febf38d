package turns

import (
	"fmt"

	"github.com/pincer-timetabling/pincer/internal/memory"
)

// Shortage reports that a job has had to wait for memory, or was left out for want of it.
type Shortage struct {
	Job string
	// LeftOut says that the job needs more than the room that the limit could ever leave it.
	LeftOut    bool
	Need, Room memory.Bytes
}

func (s Shortage) Error() string {
	const advice = "a higher --memory-limit would help"
	switch {
	case !s.LeftOut:
		return fmt.Sprintf("%s has to wait its turn for memory, so the bound may rise more slowly; %s", s.Job, advice)
	case s.Room <= 0:
		return fmt.Sprintf("%s is left out, as the instance itself fills the memory limit; %s", s.Job, advice)
	default:
		return fmt.Sprintf("%s is left out where it needs %v or more, as the memory limit leaves it %v; %s", s.Job, s.Need, s.Room, advice)
	}
}
