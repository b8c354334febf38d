//go:build !linux

package batch

import "syscall"

// tieToParent does nothing, so the solves of a batch that is killed run on to their time limits.
func tieToParent(*syscall.SysProcAttr) {}
