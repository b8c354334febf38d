package batch

import "syscall"

// tieToParent stops a solve should this process be killed.
func tieToParent(attributes *syscall.SysProcAttr) { attributes.Pdeathsig = syscall.SIGTERM }
