package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime/pprof"
	"syscall"
	"time"

	"mcexp/internal/shutdown"
)

// grace is how long an interrupted command has to stop by itself.
const grace = 500 * time.Millisecond

var errResumable = errors.New("interrupted; finished stages are in the cache, so the same command resumes")

// interruptible returns a context that Ctrl-C or SIGTERM cancels. If the
// command has not ended soon after, the process does, which the cache allows at
// any moment. A second signal ends it at once.
func interruptible() context.Context {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, func() {
		stop()
		time.Sleep(grace)
		if shutdown.Held() {
			fmt.Fprintln(os.Stderr, "mcexp: stopping once the results are whole and any Slurm jobs are cancelled; a second Ctrl-C does not wait")
		}
		shutdown.Exit(func() {
			pprof.StopCPUProfile()
			fmt.Fprintln(os.Stderr, "mcexp:", errResumable)
			os.Exit(runFailed)
		})
	})
	return ctx
}
