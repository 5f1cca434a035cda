package command

import "syscall"

// ownGroup makes a child lead a process group, and end if mcexp is killed.
func ownGroup() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
}
