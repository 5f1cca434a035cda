// Package experiment takes an experiment from its file to its results folder:
// Load reads it, a Session computes its studies, and a Report holds and
// publishes what came of them.
package experiment

import (
	"fmt"
	"io"
	"runtime"
	"time"

	"mcexp/pipeline/internal/executor/forecast"
	"mcexp/pipeline/internal/executor/slurm"
	"mcexp/results"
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

	AllowCommands bool

	Stdout, Stderr io.Writer
	Colour         bool
	Width          int
	Watch          func(poll func() []Progress) (messages io.Writer, stop func())
}

// Cores returns the number of cores to use.
func (p *Settings) Cores() int { return max(p.Jobs, 1) }

// parallelism returns the number of cores that can truly work at once.
func (p *Settings) parallelism() int { return min(p.Cores(), runtime.GOMAXPROCS(0)) }

// forecastConfig allows a forecast a few seconds, and more for many studies.
func (p *Settings) forecastConfig(store *results.Store, cores, studies int) forecast.Config {
	budget := 2400*time.Millisecond + time.Duration(studies)*50*time.Millisecond/time.Duration(cores)
	return forecast.Config{Codec: Codec(), Store: store, Jobs: cores, Budget: min(budget, 10*time.Second)}
}

// InputError is a mistake in the files or the command, not a failure to run.
type InputError struct{ error }

// Unwrap returns the mistake.
func (e *InputError) Unwrap() error { return e.error }

// Inputf formats an InputError.
func Inputf(format string, args ...any) error { return &InputError{fmt.Errorf(format, args...)} }

// Input marks an error as a mistake in the files or the command.
func Input(err error) error { return &InputError{err} }
