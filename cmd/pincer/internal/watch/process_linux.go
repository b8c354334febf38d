package watch

import (
	"syscall"

	"golang.org/x/sys/unix"
)

// tieToParent has the command sent SIGTERM should this process be killed, and makes this process
// the parent of the command's orphans. In a container without an init nobody else would reap them,
// and the group would never be seen to end.
func tieToParent(attributes *syscall.SysProcAttr) {
	attributes.Pdeathsig = syscall.SIGTERM
	_ = unix.Prctl(unix.PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0) // without it, init reaps them
}
