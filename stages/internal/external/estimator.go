package external

import (
	"context"
	"regexp"
	"slices"

	"mcexp/internal/command"
	"mcexp/internal/spec"
	"mcexp/numerics/random"
	"mcexp/results"
	"mcexp/stages/stage"
)

// Estimator is a program whose rows are the table of a point.
type Estimator struct {
	command.Program
	Names []string `attr:"columns" help:"The columns to take from the program's output. Others are ignored. With estimate among them, the study may have a reference."`
	Text  []string `attr:"text,optional" help:"Those of the columns that hold text. The rest hold finite numbers."`
}

var (
	callKind      = &stage.Kind{Name: "command_call", Version: 1}
	estimatorKind = &stage.Kind{Name: "command", Version: 1, Uses: []*stage.Kind{callKind}}

	columnName = regexp.MustCompile(`^[\pL_][\pL\p{Nd}_]*$`)
)

// Validate implements the check of package spec.
func (e Estimator) Validate() error {
	if len(e.Names) == 0 {
		return spec.Errorf("columns", "the list is empty").Fix("name the columns of the program's header")
	}
	for i, name := range e.Names {
		if !columnName.MatchString(name) {
			return spec.Errorf("columns", "a formula could not name the column %q", name).Fix("use letters, digits and underscores, here and in the program")
		}
		if slices.Contains(e.Names[:i], name) {
			return spec.Errorf("columns", "%s is listed twice", name).Fix("remove one")
		}
	}
	for _, name := range e.Text {
		if !slices.Contains(e.Names, name) {
			return spec.Errorf("text", "%s is not among the columns", name).Fix("add it to columns")
		}
		if name == stage.Estimate.Name || name == stage.StdError.Name {
			return spec.Errorf("text", "%s is a number in every table", name).Fix("give the column another name")
		}
	}
	return e.Program.Check("seed")
}

// Kind implements stage.Estimator.
func (Estimator) Kind() *stage.Kind { return estimatorKind }

// Columns implements stage.Estimator.
func (e Estimator) Columns(stage.Problem) []results.Field {
	var fields []results.Field
	for _, name := range e.Names {
		f := results.Field{Name: name}
		if slices.Contains(e.Text, name) {
			f.Type = results.Text
		}
		fields = append(fields, f)
	}
	return fields
}

// Check implements stage.Estimator.
func (Estimator) Check(stage.Problem) error { return nil }

// Run implements stage.Estimator. The seed depends on the replicate and not on
// the input, so a sweep has common random numbers.
func (e Estimator) Run(ctx context.Context, env stage.Env, p stage.Problem) (*results.Table, error) {
	tables, err := env.Need(ctx, call{e, seedOf(random.Stream{Seed: p.Seed}, uint32(p.Replicate))})
	if err != nil {
		return nil, err
	}
	return tables[0], nil
}

// call is one start of an Estimator. It is a batch so that a cluster can run it.
type call struct {
	Estimator Estimator
	Seed      int64
}

func (call) Kind() *stage.Kind   { return callKind }
func (c call) Pass() stage.Stage { return c }
func (call) Work() float64       { return 0 }

func (c call) Run(ctx context.Context, _ stage.Env) (*results.Table, error) {
	return c.Estimator.Call(ctx, command.Request{Fields: map[string]int64{"seed": c.Seed}, Columns: c.Estimator.Columns(stage.Problem{})})
}

// RunAll has one batch to run, since no other has its pass.
func (c call) RunAll(ctx context.Context, env stage.Env, _ []stage.Batch) ([]*results.Table, error) {
	table, err := c.Run(ctx, env)
	return []*results.Table{table}, err
}
