//go:build !linux

package watch

import "syscall"

// tieToParent does nothing, as only Linux signals a process when its parent dies.
func tieToParent(*syscall.SysProcAttr) {}
