// Package program compiles expression trees to vector programs.
package program

import (
	"fmt"

	"mcexp/numerics/expr"
)

// Lanes is the number of paths that a machine advances at once.
const Lanes = 256

// Assign gives a vector variable a new value.
type Assign struct {
	Name  string
	Value *expr.Node
}

type step struct {
	node *expr.Node
	args [3]int
}

type routine struct {
	steps   []step
	assigns []Assign
	results []int
}

// Program is a set of compiled routines. Goroutines may share it.
type Program struct{ routines []routine }

// Compile compiles routines, each a simultaneous assignment to shared variables.
func Compile(routines ...[]Assign) (*Program, error) {
	p := &Program{}
	var err error
	for _, assigns := range routines {
		r, index := routine{assigns: assigns}, map[expr.ID]int{}
		var roots []*expr.Node
		for _, a := range assigns {
			roots = append(roots, a.Value)
		}
		expr.Walk(func(n *expr.Node) {
			if n.Op() == expr.OpCall {
				err = fmt.Errorf("the function %s cannot be used here", n.Name())
				return
			}
			s := step{node: n}
			for i, a := range n.Args() {
				s.args[i] = index[a.ID()]
			}
			index[n.ID()] = len(r.steps)
			r.steps = append(r.steps, s)
		}, roots...)
		for _, n := range roots {
			r.results = append(r.results, index[n.ID()])
		}
		p.routines = append(p.routines, r)
	}
	return p, err
}

// Size returns the number of vector operations in a routine.
func (p *Program) Size(routine int) int { return len(p.routines[routine].steps) }

// Machine holds the variables of a program, for one goroutine.
type Machine struct {
	p       *Program
	vectors map[string][]float64
	scalars map[string]*float64
	work    [][Lanes]float64
}

// NewMachine returns a machine whose variables are all 0.
func (p *Program) NewMachine() *Machine {
	m, size := &Machine{p: p, vectors: map[string][]float64{}, scalars: map[string]*float64{}}, 0
	for _, r := range p.routines {
		size = max(size, len(r.steps))
		for _, a := range r.assigns {
			m.vectors[a.Name] = make([]float64, Lanes)
		}
		for _, s := range r.steps {
			switch s.node.Op() {
			case expr.OpVar:
				m.vectors[s.node.Name()] = make([]float64, Lanes)
			case expr.OpScalar:
				m.scalars[s.node.Name()] = new(float64)
			}
		}
	}
	m.work = make([][Lanes]float64, size)
	return m
}

// Vector returns a variable's lanes, or nil if no routine mentions it.
func (m *Machine) Vector(name string) []float64 { return m.vectors[name] }

// Scalar returns a scalar's cell, or nil if no routine reads it.
func (m *Machine) Scalar(name string) *float64 { return m.scalars[name] }

// Run runs one routine.
func (m *Machine) Run(routine int) {
	r := &m.p.routines[routine]
	for i, s := range r.steps {
		d, a, b, c := &m.work[i], &m.work[s.args[0]], &m.work[s.args[1]], &m.work[s.args[2]]
		switch op := s.node.Op(); {
		case op == expr.OpVar:
			copy(d[:], m.vectors[s.node.Name()])
		case s.node.Uniform():
			v, ok := s.node.Value()
			if op == expr.OpScalar {
				v = *m.scalars[s.node.Name()]
			} else if !ok {
				v = op.Apply(a[0], b[0], c[0])
			}
			for j := range d {
				d[j] = v
			}
		default:
			for j := range d {
				d[j] = op.Apply(a[j], b[j], c[j])
			}
		}
	}
	for i, a := range r.assigns {
		copy(m.vectors[a.Name], m.work[r.results[i]][:])
	}
}
