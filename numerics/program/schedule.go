package program

import (
	"slices"

	"mcexp/numerics/expr"
	"mcexp/numerics/internal/simd"
)

// scheduler orders a routine's vector operations depth first, which keeps few
// values alive, and reuses the temporary freed last, which is still in cache.
type scheduler struct {
	*graph
	size place // of the variables and temporaries
	free []place
	late []*node // roots that were computed while their variable was still needed
}

// schedule computes each root straight into its variable if it can: the last
// operation of a root waits until the old value has no other reader.
func (s *scheduler) schedule() {
	for _, n := range s.roots {
		for _, a := range n.args {
			s.compute(a)
		}
		if n.inPlace() {
			s.compute(n)
		}
	}
	for waiting := s.roots; len(waiting) > 0; {
		before := len(waiting)
		waiting = slices.DeleteFunc(waiting, func(n *node) bool {
			if n.inPlace() {
				s.compute(n)
			}
			return n.ready
		})
		if len(waiting) == before { // a cycle
			s.compute(waiting[0])
		}
	}
	for _, n := range s.late {
		s.vector = append(s.vector, simd.Instruction{Kernel: simd.Elementwise(expr.OpKeep, simd.A), Dst: n.target.at, A: n.at})
	}
}

// inPlace reports whether root n is the last reader of its variable.
func (n *node) inPlace() bool {
	old := n.target.old
	if old == nil {
		return true
	}
	others := old.readers
	for _, a := range n.args {
		if a == old {
			others--
		}
	}
	return others == 0
}

func (s *scheduler) compute(n *node) {
	if n.ready {
		return
	}
	for _, a := range n.args {
		s.compute(a)
	}
	direct := n.target != nil && n.inPlace()
	var shape simd.Shape
	for i, a := range n.args {
		if !a.uniform {
			shape |= simd.A << i
		}
		a.readers--
		if a.readers == 0 && a.spare {
			s.free = append(s.free, a.at)
		}
	}
	switch {
	case direct:
		n.at = n.target.at
	case n.target != nil:
		n.at, s.late = s.temporary(), append(s.late, n)
	default:
		n.at, n.spare = s.temporary(), true
	}
	n.ready = true
	a, b, c := n.operands()
	if n.table != nil {
		s.lookups = append(s.lookups, lookup{len(s.vector), n.op, n.table, n.at, a})
		return
	}
	s.vector = append(s.vector, simd.Instruction{Kernel: simd.Elementwise(n.op, shape), Dst: n.at, A: a, B: b, C: c})
}

func (s *scheduler) temporary() (at place) {
	if last := len(s.free) - 1; last >= 0 {
		at, s.free = s.free[last], s.free[:last]
		return at
	}
	s.size += Lanes
	return s.size - Lanes
}
