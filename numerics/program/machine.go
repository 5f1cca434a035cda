package program

import (
	"math"

	"mcexp/numerics/internal/simd"
)

// Machine holds the variables of a program, for one goroutine.
type Machine struct {
	program *Program
	memory  []float64
}

// NewMachine returns a machine whose variables are all 0.
func (p *Program) NewMachine() *Machine {
	// Go aligns a block of whole vectors to a cache line.
	memory := make([]float64, int(p.size)+len(p.cells)/Lanes*Lanes+Lanes)
	copy(memory[p.size:], p.cells)
	return &Machine{p, memory}
}

// Vector returns a variable's lanes, or nil if no routine mentions it. The
// slice is the same for the life of the machine.
func (m *Machine) Vector(name string) []float64 {
	at, ok := m.program.vectors[name]
	if !ok {
		return nil
	}
	return m.memory[at : at+Lanes : at+Lanes]
}

// Scalar returns a scalar's cell, or nil if no routine reads it.
func (m *Machine) Scalar(name string) *float64 {
	at, ok := m.program.scalars[name]
	if !ok {
		return nil
	}
	return &m.memory[at]
}

// Run runs one routine, without allocating. It computes a uniform subtree only
// when a scalar in it has changed.
func (m *Machine) Run(routine int) {
	r, memory := &m.program.routines[routine], m.memory
	var changed uint64
	for i, in := range r.inputs {
		if math.Float64bits(memory[in.cell]) != math.Float64bits(memory[in.seen]) {
			memory[in.seen], changed = memory[in.cell], changed|1<<(i%64)
		}
	}
	if changed != 0 {
		for i := range r.uniform {
			o := &r.uniform[i]
			if o.reads&changed != 0 {
				memory[o.dst] = o.apply(memory[o.a], memory[o.b], memory[o.c])
			}
		}
	}
	done := 0
	for _, l := range r.lookups {
		simd.Run(r.vector[done:l.after], memory)
		l.table.Fill(l.op, memory[l.dst:l.dst+Lanes], memory[l.a:l.a+Lanes])
		done = l.after
	}
	simd.Run(r.vector[done:], memory)
}
