//go:build unix

package command

import (
	"os"
	"syscall"
)

// killGroup ends a child and all that it has started.
func killGroup(leader *os.Process) error { return syscall.Kill(-leader.Pid, syscall.SIGKILL) }
