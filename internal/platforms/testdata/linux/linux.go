// Package linux compiles only on Linux.
package linux

import "syscall"

func thread() int { return syscall.Gettid() }
