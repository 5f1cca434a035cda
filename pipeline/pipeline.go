// Package pipeline does what the commands of mcexp do. It loads experiments,
// runs their stages over the cache, and writes their results.
package pipeline

import (
	"errors"
	"fmt"
	"io"
	"reflect"
	"sync"

	"mcexp/internal/spec"
	"mcexp/pipeline/internal/key"
	"mcexp/pipeline/internal/slurm"
	"mcexp/stages"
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

	// Stdout takes results, and Stderr diagnostics.
	Stdout, Stderr io.Writer
	Colour         bool // in diagnostics
	// Watch, if set, shows progress until stop is called. Messages in the
	// meantime go to its writer.
	Watch func(poll func() []Progress) (messages io.Writer, stop func())
}

func (p *Pipeline) jobs() int { return max(p.Jobs, 1) }

// Slurm says how batches are sent to a cluster.
type Slurm = slurm.Options

// Progress is the state of one study.
type Progress struct {
	Name     string
	Fraction float64 // an estimate, which may fall
	Work     string  // what has been computed so far
	Computed bool    // something was not in the cache
	Done     bool
}

// ErrNotPassed says that a check or a comparison did not pass. The details
// have been printed.
var ErrNotPassed = errors.New("a check did not pass")

// InputError is a mistake in the files or the command, not a failure to run.
type InputError struct{ error }

// Unwrap returns the mistake.
func (e *InputError) Unwrap() error { return e.error }

func inputf(format string, args ...any) error { return &InputError{fmt.Errorf(format, args...)} }

// codec names block types as the language does, and stages by their kinds.
var codec = sync.OnceValue(func() *key.Codec {
	zeros := map[string]any{}
	register(zeros, "model", stages.Models)
	register(zeros, "payoff", stages.Payoffs)
	register(zeros, "scheme", stages.Schemes)
	register(zeros, "estimator", stages.Estimators)
	for _, s := range stages.Stages {
		name := "stage." + s.Kind().Name
		if _, taken := zeros[name]; taken {
			name += "." + reflect.TypeOf(s).Name()
		}
		zeros[name] = s
	}
	return key.NewCodec(zeros)
})

func register[T any](zeros map[string]any, family string, types []spec.Type[T]) {
	for _, t := range types {
		zeros[family+"."+t.Name] = t.Zero
	}
}
