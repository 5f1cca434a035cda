package command

import (
	"bytes"
	"context"
	"errors"
	"io/fs"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"mcexp/internal/shutdown"
)

// process is one start of a command.
type process struct {
	words   []string
	folder  string
	allowed bool
	limit   time.Duration
	stdin   []byte
	stdout  bounded
	stderr  tail
}

func (p Program) process(words []string, stdin []byte, outputLimit int) *process {
	return &process{
		words: words, folder: p.Folder, allowed: p.Allowed, limit: time.Duration(p.TimeLimit * float64(time.Second)),
		stdin: stdin, stdout: bounded{limit: outputLimit},
	}
}

// pipeDelay is how long the output may stay open after the program has exited.
const pipeDelay = 3 * time.Second

// run is the only place that starts a user's command. When it returns, the
// program has ended, and so has whatever it started.
func (p *process) run(ctx context.Context) *fault {
	if !p.allowed {
		return faultf(Consent, "commands are not allowed")
	}
	ctx, stop := context.WithTimeout(ctx, p.limit)
	defer stop()
	p.stdout.overflow = stop
	cmd := exec.CommandContext(ctx, p.words[0], p.words[1:]...)
	if runtime.GOOS == "windows" && slices.Contains([]string{".bat", ".cmd"}, strings.ToLower(filepath.Ext(cmd.Path))) {
		return faultf("name the program that it starts", "%s is a batch file, which Windows gives to a shell", cmd.Path)
	}
	cmd.Dir, cmd.Stdin, cmd.Stdout, cmd.Stderr = p.folder, bytes.NewReader(p.stdin), &p.stdout, &p.stderr
	cmd.SysProcAttr, cmd.WaitDelay = ownGroup(), pipeDelay
	cmd.Cancel = func() error { return killGroup(cmd.Process) }

	// Linux ends the child with the thread that started it, so that must last.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	if err := cmd.Start(); err != nil {
		return p.notStarted(err)
	}
	kill := func() { _ = killGroup(cmd.Process) } // as a rule nothing is left
	defer shutdown.OnExit(kill)()
	err := cmd.Wait()
	kill()
	if cmd.ProcessState != nil {
		charge(ctx, cmd.ProcessState.UserTime()+cmd.ProcessState.SystemTime())
	}
	switch {
	case p.stdout.full:
		return faultf("look for a loop that does not end, and print anything but the table to standard error",
			"the program was ended after %d MB of output, which starts %q", p.stdout.limit>>20, excerpt(string(p.stdout.data[:200]), 60))
	case err == nil:
		return nil
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		return faultf("if it was not hung, raise time_limit", "the program was ended at its time limit of %g s", p.limit.Seconds())
	case errors.Is(err, exec.ErrWaitDelay):
		return faultf("make it wait for the processes that it starts", "the program left a process that holds its output open")
	}
	return faultf("to see it happen, run the command in the experiment's folder with that input", "the program ended with %v", err)
}

func (p *process) notStarted(err error) *fault {
	name := Quote(p.words[:1])
	missing := errors.Is(err, exec.ErrNotFound) || errors.Is(err, exec.ErrDot) || errors.Is(err, fs.ErrNotExist)
	switch {
	case missing && strings.Contains(p.words[0], " "):
		return faultf(`no shell splits a command, so give each word by itself, as in ["python3", "solver.py"]`, "there is no program %s", name)
	case missing:
		return faultf("install it, or give its path; one in the experiment's folder starts with ./", "there is no program %s", name)
	}
	return faultf(`make it executable, or put its interpreter first, as in ["python3", "solver.py"]`, "%s cannot be started (%v)", name, err)
}

// bounded keeps the first bytes written, and calls overflow if there are more.
type bounded struct {
	data     []byte
	limit    int
	full     bool
	overflow func()
}

func (b *bounded) Write(more []byte) (int, error) {
	room := b.limit - len(b.data)
	b.data = append(b.data, more[:min(room, len(more))]...)
	if len(more) > room {
		b.full = true
		b.overflow()
	}
	return len(more), nil
}

// tail keeps the last bytes written.
type tail struct{ data []byte }

func (t *tail) Write(more []byte) (int, error) {
	const kept = 16 << 10
	t.data = append(t.data, more...)
	t.data = t.data[max(0, len(t.data)-kept):]
	return len(more), nil
}
