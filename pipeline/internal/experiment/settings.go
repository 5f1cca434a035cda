// Package experiment takes an experiment from its file to its results folder:
// Load reads it, a Session computes its studies, and a Report holds and
// publishes what came of them.
package experiment

import (
	"fmt"
	"io"

	"mcexp/pipeline/internal/executor/slurm"
)

// Settings has the fields of pipeline.Pipeline, which describes them.
type Settings struct {
	Out, Cache string
	Jobs       int

	Vars    map[string]string
	Profile string
	Seed    *uint64

	Only      []string
	KeepGoing bool
	Slurm     *slurm.Options

	Stdout, Stderr io.Writer
	Colour         bool
	Width          int
	Watch          func(poll func() []Progress) (messages io.Writer, stop func())
}

// Cores returns the number of cores to use.
func (p *Settings) Cores() int { return max(p.Jobs, 1) }

// Progress is the state of one study.
type Progress struct {
	Name     string
	Fraction float64 // an estimate, which may fall
	Work     string  // what has been computed so far
	Computed bool    // something was not in the cache
	Done     bool
}

// InputError is a mistake in the files or the command, not a failure to run.
type InputError struct{ error }

// Unwrap returns the mistake.
func (e *InputError) Unwrap() error { return e.error }

// Inputf formats an InputError.
func Inputf(format string, args ...any) error { return &InputError{fmt.Errorf(format, args...)} }

// Input marks an error as a mistake in the files or the command.
func Input(err error) error { return &InputError{err} }
