package path

import (
	"math"

	"mcexp/internal/spec"
	"mcexp/numerics/program"
)

// The rules of Newton's method. An unknown has converged once its correction is
// small, and taking that correction then leaves only rounding. Near 0 it may
// never be small, and a residual within the rounding of the start counts too.
const (
	smallCorrection = 1e-8
	smallResidual   = 1e-13
	maxEvaluations  = 200
	// maxHalvings is how often a step is halved for a smaller residual. One that
	// leaves the domain of the equation is halved until it is back.
	maxHalvings = 16
)

// newton solves a kernel's equations. A path stops by its own numbers alone, so
// its root does not depend on the others in the block.
type newton struct {
	machine *program.Machine
	// These are by unknown and path. The iterate is accepted − step.
	residual, correction  [][]float64
	start, accepted, step [][program.Lanes]float64
	roots                 [][][]float64 // by equation, too

	size     [program.Lanes]float64 // Σ|residual| at the accepted iterate
	halvings [program.Lanes]int
	active   []int
	// unsolved names the first equation on which a path with a finite start failed.
	unsolved string
}

func newNewton(m *program.Machine, equations []equation) *newton {
	n, most := &newton{machine: m}, 0
	for _, e := range equations {
		var roots [][]float64
		for _, name := range e.roots {
			roots = append(roots, m.Vector(name))
		}
		n.roots, most = append(n.roots, roots), max(most, len(roots))
	}
	for j := range most {
		n.residual, n.correction = append(n.residual, m.Vector(residualName(j))), append(n.correction, m.Vector(correctionName(j)))
	}
	n.start, n.accepted, n.step = make([][program.Lanes]float64, most), make([][program.Lanes]float64, most), make([][program.Lanes]float64, most)
	return n
}

// solve finds the roots of count paths. One that is not found is NaN.
func (n *newton) solve(equations []equation, count int) {
	for k, y := range n.roots {
		routines := finish + 1 + k*perEquation
		n.machine.Run(routines + reachMove)
		n.machine.Run(routines + startRoot)
		for j := range y {
			copy(n.start[j][:], y[j])
		}
		n.active = n.active[:0]
		for i := range count {
			if finiteAt(y, i) {
				n.active = append(n.active, i)
			}
		}
		n.attempt(routines+evaluateAt, y, false)
		n.attempt(routines+evaluateAt, y, true)
		for _, i := range n.active {
			for j := range y {
				y[j][i] = math.NaN()
			}
		}
		if len(n.active) > 0 && n.unsolved == "" {
			n.unsolved = equations[k].name
		}
	}
}

// attempt iterates the active paths from their start, and leaves active those
// that fail. Where the residual falls as the unknown grows, Newton's method
// heads away from the root that a short step would have. So a second attempt
// takes fixed-point steps there, y ← y − F.
func (n *newton) attempt(evaluate int, y [][]float64, second bool) {
	for _, i := range n.active {
		n.size[i] = math.Inf(1)
		for j := range y {
			y[j][i] = n.start[j][i]
		}
	}
	for round := 0; round < maxEvaluations && len(n.active) > 0; round++ {
		n.machine.Run(evaluate)
		left := n.active[:0]
		for _, i := range n.active {
			if second && n.fixedPointStep(y, i) || !n.improve(y, i) {
				left = append(left, i)
			}
		}
		n.active = left
	}
}

// fixedPointStep takes one if the correction is opposed to the residual, and
// reports whether it did.
func (n *newton) fixedPointStep(y [][]float64, i int) bool {
	product := 0.0
	for j := range y {
		product = math.FMA(n.residual[j][i], n.correction[j][i], product)
	}
	if !(product < 0) {
		return false
	}
	n.size[i] = math.Inf(1)
	for j := range y {
		y[j][i] -= n.residual[j][i]
	}
	return true
}

func finiteAt(y [][]float64, i int) bool {
	for j := range y {
		if !(math.Abs(y[j][i]) <= math.MaxFloat64) {
			return false
		}
	}
	return true
}

// improve moves path i's iterate, and reports whether it is now the root.
func (n *newton) improve(y [][]float64, i int) bool {
	size, change, converged := 0.0, 0.0, true
	for j := range y {
		f, d, at := math.Abs(n.residual[j][i]), math.Abs(n.correction[j][i]), math.Abs(y[j][i])
		size, change = size+f, change+d
		converged = converged && (d <= smallCorrection*at || f <= smallResidual*(at+math.Abs(n.start[j][i])))
	}
	finite := size+change <= math.MaxFloat64
	switch {
	case finite && (converged || size < n.size[i] || n.halvings[i] >= maxHalvings):
		n.size[i], n.halvings[i] = size, 0
		for j := range y {
			n.accepted[j][i], n.step[j][i] = y[j][i], n.correction[j][i]
			y[j][i] -= n.step[j][i]
		}
		return converged
	case n.size[i] <= math.MaxFloat64: // there is an iterate to go back to
		n.halvings[i]++
		for j := range y {
			n.step[j][i] = float64(0.5 * n.step[j][i])
			y[j][i] = n.accepted[j][i] - n.step[j][i]
		}
	}
	return false
}

// explain returns the error of a broken path, or else that Newton's method
// failed, if it has.
func (n *newton) explain(broken error, where string) error {
	if n.unsolved == "" {
		return broken
	}
	return spec.Errorf("equals", "Newton's method found no solution for %q on a path%s", n.unsolved, where).In("scheme").
		Fix("use more steps, so that the equation has one solution; a solve block also takes a better start; " + toCount)
}
