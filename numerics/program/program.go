// Package program compiles expression trees to vector programs. A program
// gives the values of expr.Eval to the bit, except that one NaN may stand for
// another: it shares equal subtrees, and never adds or removes a rounding.
package program

import (
	"fmt"

	"mcexp/numerics/expr"
	"mcexp/numerics/internal/simd"
)

// Lanes is the number of paths that a machine advances at once.
const Lanes = simd.Lanes

// The limits of a program. They keep a machine within about 80 MB.
const (
	maxNodes   = 1 << 21 // distinct subtrees, over all routines
	maxVectors = 1 << 15 // variables, and values needed at once
)

// Assign gives a vector variable a new value.
type Assign struct {
	Name  string
	Value *expr.Node
}

// place is an index into a machine's memory. Vectors come first, so that they
// stay aligned; until their number is known, cell i has the place ^i.
type place = int32

// routine is compiled code: first what all paths share, then the rest.
type routine struct {
	inputs  []input
	uniform []scalarOp
	vector  []simd.Instruction
	lookups []lookup
}

// lookup reads a table for each path, after that many vector operations.
type lookup struct {
	after  int
	op     expr.Op
	table  *expr.Table
	dst, a place
}

// input is a scalar that a routine reads, and the value that it read last.
type input struct{ cell, seen place }

// scalarOp computes a uniform subtree. Bit i%64 of reads stands for input i.
type scalarOp struct {
	op           expr.Op
	table        *expr.Table
	dst, a, b, c place
	reads        uint64
}

func (o *scalarOp) apply(a, b, c float64) float64 {
	if o.table != nil {
		return o.table.At(o.op, a)
	}
	return o.op.Apply(a, b, c)
}

// Program is a set of compiled routines. Goroutines may share it.
type Program struct {
	routines         []routine
	vectors, scalars map[string]place
	size             place     // of all the vectors
	cells            []float64 // the first values of the scalar cells
}

// Compile compiles routines. Each is a simultaneous assignment: every value is
// computed from the variables as they were before the routine. All routines
// share the variables.
func Compile(routines ...[]Assign) (*Program, error) {
	p := &Program{vectors: map[string]place{}, scalars: map[string]place{}}
	graphs, nodes := make([]*graph, len(routines)), 0
	for i, assigns := range routines {
		g, err := p.graph(assigns)
		if err != nil {
			return nil, err
		}
		nodes += len(g.nodes)
		if nodes > maxNodes {
			return nil, fmt.Errorf("the formulas have more than %d terms; use fewer states or a simpler scheme", maxNodes)
		}
		graphs[i] = g
	}
	// Temporaries follow the variables, and every routine uses the same ones.
	variables := p.size
	for _, g := range graphs {
		s := scheduler{graph: g, size: variables}
		s.schedule()
		p.size = max(p.size, s.size)
		p.routines = append(p.routines, g.routine)
	}
	if p.size > maxVectors*Lanes {
		return nil, fmt.Errorf("the formulas need more than %d values at once; use fewer states or a simpler scheme", maxVectors)
	}
	p.link()
	return p, nil
}

// variable returns the place of a vector variable.
func (p *Program) variable(name string) place {
	at, ok := p.vectors[name]
	if !ok {
		at, p.vectors[name], p.size = p.size, p.size, p.size+Lanes
	}
	return at
}

// cell returns a new scalar cell.
func (p *Program) cell(first float64) place {
	p.cells = append(p.cells, first)
	return ^place(len(p.cells) - 1)
}

// link moves the cells behind the vectors.
func (p *Program) link() {
	move := func(places ...*place) {
		for _, at := range places {
			if *at < 0 {
				*at = p.size + ^*at
			}
		}
	}
	for _, r := range p.routines {
		for i := range r.inputs {
			move(&r.inputs[i].cell, &r.inputs[i].seen)
		}
		for i := range r.uniform {
			o := &r.uniform[i]
			move(&o.dst, &o.a, &o.b, &o.c)
		}
		for i := range r.vector {
			o := &r.vector[i]
			move(&o.A, &o.B, &o.C)
		}
	}
	for name, at := range p.scalars {
		move(&at)
		p.scalars[name] = at
	}
}

// Size returns the number of vector operations in a routine.
func (p *Program) Size(routine int) int { return len(p.routines[routine].vector) }
