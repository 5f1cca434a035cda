// Package pipeline does what the commands of mcexp do. It loads experiments,
// runs their stages over the cache, and writes their results.
package pipeline

import (
	"errors"
	"io"

	"mcexp/pipeline/internal/executor/slurm"
	"mcexp/pipeline/internal/experiment"
)

// Pipeline holds the settings that the commands share.
type Pipeline struct {
	Out, Cache string // folders
	Jobs       int    // cores; at least one is used

	// Vars, Profile and Seed override what the files say.
	Vars    map[string]string
	Profile string
	Seed    *uint64

	// Only limits the work to blocks such as figure.variance, and what they read.
	Only []string
	// KeepGoing finishes whatever does not depend on a failure.
	KeepGoing bool
	// Slurm, if set, has batches run on a cluster.
	Slurm *Slurm

	// AllowCommands lets blocks of type "command" run their programs.
	AllowCommands bool

	// Stdout takes results, and Stderr diagnostics.
	Stdout, Stderr io.Writer
	Colour         bool // in diagnostics
	Width          int  // of the terminal that tables must fit; 0 for any
	// Watch, if set, shows progress until stop is called. Messages in the
	// meantime go to its writer.
	Watch func(poll func() []Progress) (messages io.Writer, stop func())
}

// Slurm says how batches are sent to a cluster.
type Slurm = slurm.Options

// ErrNotPassed says that a check or a comparison did not pass. The details
// have been printed.
var ErrNotPassed = errors.New("a check did not pass")

// Progress is the state of one study.
type Progress = experiment.Progress

// TimeLeft words the time that studies still need, as in "about 3.1 h left". It
// is empty while nothing is known.
func (p *Pipeline) TimeLeft(studies []Progress) string { return p.settings().TimeLeft(studies) }

// InputError is a mistake in the files or the command, not a failure to run.
type InputError = experiment.InputError

func (p *Pipeline) settings() *experiment.Settings { return (*experiment.Settings)(p) }
