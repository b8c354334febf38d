package batch

import (
	"testing"
	"time"
)

// SetPatience shortens the wait for a solve that overruns, or for a file that is late.
func SetPatience(t *testing.T, wait time.Duration) {
	usual := patience
	patience = wait
	t.Cleanup(func() { patience = usual })
}
