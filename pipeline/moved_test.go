package pipeline_test

import (
	"io"

	"mcexp/pipeline"
)

// The released shapes of the types in .ci/releases/moved.txt. The tests do not
// compile if one changes.
var (
	_ interface {
		error
		Unwrap() error
	} = new(pipeline.InputError)
	_ error = pipeline.InputError{}

	_ **pipeline.Slurm                                      = &new(pipeline.Pipeline).Slurm
	_ *func(func() []pipeline.Progress) (io.Writer, func()) = &new(pipeline.Pipeline).Watch

	_ *string  = &new(pipeline.Progress).Name
	_ *float64 = &new(pipeline.Progress).Fraction
	_ *string  = &new(pipeline.Progress).Work
	_ *bool    = &new(pipeline.Progress).Computed
	_ *bool    = &new(pipeline.Progress).Done
	_          = pipeline.Progress{} == pipeline.Progress{Done: true}

	_ *string   = &new(pipeline.Slurm).Partition
	_ *string   = &new(pipeline.Slurm).Account
	_ *string   = &new(pipeline.Slurm).Time
	_ *[]string = &new(pipeline.Slurm).Args
	_ *float64  = &new(pipeline.Slurm).TaskSteps
	_ *string   = &new(pipeline.Slurm).Program
)
