package ui

import "syscall"

// dieWithParent leaves no command behind a server that is killed, to write in a folder that the next
// server is using. Its best timetable is on disk already.
func dieWithParent(attributes *syscall.SysProcAttr) { attributes.Pdeathsig = syscall.SIGKILL }
