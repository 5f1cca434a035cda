// Command mcexp runs Monte Carlo experiments that are declared in HCL, and
// draws and checks their results.
package main

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"runtime/pprof"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"mcexp/pipeline"
)

// The exit statuses.
const (
	allWell = iota
	notPassed
	badInput
	runFailed
)

func main() { os.Exit(execute()) }

func execute() int {
	limitGarbage()
	ctx := interruptible()
	defer pprof.StopCPUProfile()

	stdout := &watchedWriter{Writer: os.Stdout}
	a := &app{Pipeline: pipeline.Pipeline{Stdout: stdout, Stderr: os.Stderr, Jobs: runtime.GOMAXPROCS(0)}}
	a.Watch = a.showLines
	if term.IsTerminal(int(os.Stderr.Fd())) && os.Getenv("TERM") != "dumb" {
		a.Watch, a.Colour = a.showBars, os.Getenv("NO_COLOR") == ""
	}
	a.Width = outputWidth()
	cmd, err := a.root().ExecuteContextC(ctx)
	if stdout.err != nil && (err == nil || errors.Is(err, pipeline.ErrNotPassed) || errors.Is(err, stdout.err)) {
		fmt.Fprintln(os.Stderr, "mcexp: the output is incomplete:", stdout.err)
		return runFailed
	}
	_, isInput := errors.AsType[*pipeline.InputError](err)
	switch {
	case err == nil:
		return allWell
	case errors.Is(err, pipeline.ErrNotPassed):
		return notPassed
	case !a.started:
		fmt.Fprintf(os.Stderr, "mcexp: %v\nSee `%s --help`.\n", err, cmd.CommandPath())
		return badInput
	case ctx.Err() != nil && (cmd.Name() == "run" || cmd.Name() == "check"):
		err = errResumable
	case ctx.Err() != nil:
		err = errors.New("interrupted")
	}
	fmt.Fprintln(os.Stderr, "mcexp:", err)
	if isInput {
		return badInput
	}
	return runFailed
}

// app is the pipeline with the flags that are not its own fields.
type app struct {
	pipeline.Pipeline
	started    bool // the command line was understood
	executor   string
	slurm      pipeline.Slurm
	cpuProfile string
}

func (a *app) root() *cobra.Command {
	root := &cobra.Command{
		Use:   "mcexp",
		Short: "Run, draw and check Monte Carlo experiments",
		Long: `Run, draw and check Monte Carlo experiments.

Start with "mcexp init", and then "mcexp run asian.hcl".

Exit status: 0 all well; 1 a check did not pass; 2 bad input; 3 the run failed.`,
		Version:           pipeline.Version(),
		SilenceErrors:     true,
		SilenceUsage:      true,
		PersistentPreRunE: func(*cobra.Command, []string) error { return a.start() },
	}
	root.SetOut(a.Stdout)
	root.SetVersionTemplate("mcexp {{.Version}}\n")
	cobra.EnableCommandSorting = false
	for _, group := range []struct {
		title    string
		commands []*cobra.Command
	}{
		{"Run:", []*cobra.Command{a.run(), a.check(), a.plan(), a.verify(), a.diff()}},
		{"Write:", []*cobra.Command{a.init(), a.validate(), a.format(), a.list(), a.describe()}},
		{"Inspect:", []*cobra.Command{a.show(), a.graph(), a.cache(), a.version()}},
	} {
		root.AddGroup(&cobra.Group{ID: group.title, Title: group.title})
		for _, cmd := range group.commands {
			cmd.GroupID = group.title
			root.AddCommand(cmd)
		}
	}
	root.AddCommand(a.worker())
	return root
}

// start acts on the flags, once they are all read.
func (a *app) start() error {
	if a.executor == "slurm" {
		a.Slurm = &a.slurm
	} else if a.slurm.Partition+a.slurm.Account+a.slurm.Time != "" || a.slurm.Args != nil || a.slurm.Throttle > 0 {
		return errors.New("the --slurm flags need --executor slurm")
	}
	a.started = true
	if a.cpuProfile == "" {
		return nil
	}
	f, err := os.Create(a.cpuProfile)
	if err != nil {
		return err
	}
	return pprof.StartCPUProfile(f)
}
