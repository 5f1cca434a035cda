package exercise

import (
	"iter"
	"strconv"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/program"
	"mcexp/numerics/sde"
	"mcexp/numerics/vec"
)

// columns holds one slice per variable, with an entry per path.
type columns [][]float64

func newColumns(variables, paths int) columns {
	c := make(columns, variables)
	for i := range c {
		c[i] = make([]float64, paths)
	}
	return c
}

// scaled returns a multiple of c, in new columns.
func (c columns) scaled(a float64) columns {
	out := newColumns(len(c), len(c[0]))
	for i := range c {
		vec.Scale(out[i], a, c[i])
	}
	return out
}

// blocks cuts paths 0 to n − 1 into ranges that fit a machine.
func blocks(n int) iter.Seq2[int, int] {
	return func(yield func(lo, hi int) bool) {
		for lo := 0; lo < n; lo += program.Lanes {
			if !yield(lo, min(lo+program.Lanes, n)) {
				return
			}
		}
	}
}

// load copies paths lo to hi − 1 into a machine's lanes. Spare lanes repeat the
// first path, so that they hold a state that the model can step.
func load(lanes, x columns, lo, hi int) {
	for i, dst := range lanes {
		for q := copy(dst, x[i][lo:hi]); q < len(dst); q++ {
			dst[q] = x[i][lo]
		}
	}
}

// formulas evaluates trees on blocks of paths.
type formulas struct {
	what    string // for errors
	machine *program.Machine
	in, out columns
	view    columns
	time    *float64
}

// compile prepares trees that read the inputs, sde.Time and other scalars.
func compile(what string, inputs, trees []*expr.Node) (*formulas, error) {
	routine := make([]program.Assign, len(trees))
	for i, tree := range trees {
		routine[i] = program.Assign{Name: "#out" + strconv.Itoa(i), Value: tree}
	}
	compiled, err := program.Compile(routine)
	if err != nil {
		return nil, err
	}
	f := &formulas{what: what, machine: compiled.NewMachine(), view: make(columns, len(trees))}
	f.time = f.scalar(sde.Time)
	for _, x := range inputs {
		f.in = append(f.in, f.machine.Vector(x.Name()))
	}
	for _, a := range routine {
		f.out = append(f.out, f.machine.Vector(a.Name))
	}
	return f, nil
}

// scalar returns a scalar's cell, whether or not the trees read it.
func (f *formulas) scalar(x *expr.Node) *float64 {
	if cell := f.machine.Scalar(x.Name()); cell != nil {
		return cell
	}
	return new(float64)
}

// at returns the trees' values on one block of paths at time t. The caller may
// change them, and they hold until the next call.
func (f *formulas) at(t float64, x columns, lo, hi int) (columns, error) {
	load(f.in, x, lo, hi)
	return f.run(t, hi-lo)
}

// run is at for inputs that are already loaded.
func (f *formulas) run(t float64, paths int) (columns, error) {
	*f.time = t
	f.machine.Run(0)
	for i, out := range f.out {
		f.view[i] = out[:paths]
		if !vec.Finite(f.view[i]) {
			return nil, spec.Errorf("", "%s is not a finite number at t = %g", f.what, t).
				Fix("look for a division by zero, an overflow, or a logarithm or root of a negative number")
		}
	}
	return f.view, nil
}

// all returns the trees' values on every path at time t, in new columns.
func (f *formulas) all(t float64, x columns) (columns, error) {
	values := newColumns(len(f.out), len(x[0]))
	for lo, hi := range blocks(len(x[0])) {
		block, err := f.at(t, x, lo, hi)
		if err != nil {
			return nil, err
		}
		for i, v := range block {
			copy(values[i][lo:], v)
		}
	}
	return values, nil
}

// numbered returns n variables or scalars, whose names no user can write.
func numbered(leaf func(string) *expr.Node, name string, n int) []*expr.Node {
	nodes := make([]*expr.Node, n)
	for i := range nodes {
		nodes[i] = leaf("#" + name + strconv.Itoa(i))
	}
	return nodes
}
