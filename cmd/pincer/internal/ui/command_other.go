//go:build !linux

package ui

import "syscall"

// dieWithParent does nothing, as only Linux can. A command then ends at its time limit.
func dieWithParent(*syscall.SysProcAttr) {}
