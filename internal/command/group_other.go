//go:build !unix

package command

import (
	"os"
	"syscall"
)

// Without process groups only the child is ended. On Windows, Ctrl-C reaches the
// others through their console.
func ownGroup() *syscall.SysProcAttr { return nil }

func killGroup(child *os.Process) error { return child.Kill() }
