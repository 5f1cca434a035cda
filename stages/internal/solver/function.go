package solver

import (
	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/program"
	"mcexp/numerics/sde"
)

// function evaluates a tree in one variable and sde.Time.
type function struct {
	tree    *expr.Node
	machine *program.Machine
	t       *float64
	x, y    []float64
}

// column gives a further variable of a function its value at each point.
type column struct {
	name   string
	values []float64
}

func newFunction(tree *expr.Node, variable string) (*function, error) {
	const result = "#result"
	p, err := program.Compile([]program.Assign{{Name: result, Value: tree}})
	if err != nil {
		return nil, spec.Errorf("", "a formula cannot be compiled: %v", err).Fix("simplify it")
	}
	m := p.NewMachine()
	return &function{tree, m, m.Scalar(sde.Time.Name()), m.Vector(variable), m.Vector(result)}, nil
}

// fill sets dst to the values at time t and the points x.
func (f *function) fill(dst []float64, t float64, x []float64, columns ...column) {
	if f.t != nil {
		*f.t = t
	}
	for i := 0; i < len(x); i += program.Lanes {
		copy(f.x, x[i:])
		for _, c := range columns {
			copy(f.machine.Vector(c.name), c.values[i:])
		}
		f.machine.Run(0)
		copy(dst[i:], f.y)
	}
}

// on returns the values at time t and the points x.
func (f *function) on(t float64, x []float64, columns ...column) []float64 {
	y := make([]float64, len(x))
	f.fill(y, t, x, columns...)
	return y
}

func (f *function) at(t, x float64) float64 {
	var y [1]float64
	f.fill(y[:], t, []float64{x})
	return y[0]
}

// when returns the function of x at time t.
func (f *function) when(t float64) func(x float64) float64 {
	return func(x float64) float64 { return f.at(t, x) }
}
