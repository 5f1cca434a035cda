package brownian

import (
	"math"

	"mcexp/numerics/vec"
)

// bridge works on slopes. Given the slope s of the path over lengths a + b,
// the slopes over the two parts are, for one normal Z,
//
//	s + Z·√(b/(a(a+b)))  and  s − Z·√(a/(b(a+b))).
//
// An interval's slope is kept in the place of its first step.
type bridge struct {
	whole  float64 // 1/√T
	splits []split
	roots  []float64 // √Δt
}

type split struct {
	first, middle int
	left, right   float64
}

func newBridge(grid []float64) *bridge {
	n := len(grid) - 1
	p := &bridge{whole: 1 / math.Sqrt(grid[n]), roots: rootSteps(grid)}
	for queue := [][2]int{{0, n}}; len(queue) > 0; queue = queue[1:] {
		first, end := queue[0][0], queue[0][1]
		if end-first < 2 {
			continue
		}
		middle := (first + end) / 2
		a, b := grid[middle]-grid[first], grid[end]-grid[middle]
		p.splits = append(p.splits, split{first, middle, math.Sqrt(b / a / (a + b)), -math.Sqrt(a / b / (a + b))})
		queue = append(queue, [2]int{first, middle}, [2]int{middle, end})
	}
	return p
}

func (p *bridge) apply(out, in [][]float64) {
	vec.Scale(out[0], p.whole, in[0])
	for k, s := range p.splits {
		vec.AXPY(out[s.middle], s.right, in[k+1], out[s.first])
		vec.AXPY(out[s.first], s.left, in[k+1], out[s.first])
	}
	for i, z := range out {
		vec.Scale(z, p.roots[i], z)
	}
}

// rootSteps returns the square roots of a grid's steps.
func rootSteps(grid []float64) []float64 {
	roots := make([]float64, len(grid)-1)
	for i := range roots {
		roots[i] = math.Sqrt(grid[i+1] - grid[i])
	}
	return roots
}
