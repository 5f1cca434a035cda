// Package brownian builds the increments of a Brownian path from independent
// normals, so that the first normals carry most of its variance. Each
// construction is an orthogonal map, so the path has exactly the right law, and
// it has the same bits on every machine.
package brownian

import (
	"fmt"

	"mcexp/numerics/vec"
)

// Construction names a way to build a path.
type Construction string

// The constructions.
const (
	// RandomWalk takes the increments in order.
	RandomWalk Construction = "random_walk"
	// Bridge takes the end point, then the middles of ever shorter intervals.
	Bridge Construction = "bridge"
	// PCA takes the eigenvectors of the covariance of the path on its grid.
	PCA Construction = "pca"
	// KarhunenLoeve takes the first terms of the sine series of the continuous
	// path, one for each step. The truncated series has too little variance,
	// so its terms are orthonormalised on the grid, in order.
	KarhunenLoeve Construction = "karhunen_loeve"
)

// maxDenseSteps is the most steps of PCA and KarhunenLoeve, whose cost for a
// path is the square of the steps.
const maxDenseSteps = 1024

// Check refuses a construction that cannot make that many steps.
func (c Construction) Check(steps int) error {
	switch c {
	case RandomWalk, Bridge:
		return nil
	case PCA, KarhunenLoeve:
		if steps > maxDenseSteps {
			return fmt.Errorf("the %s construction has at most %d steps, not %d", c, maxDenseSteps, steps)
		}
		return nil
	}
	return fmt.Errorf("there is no construction %q", c)
}

// Plan is a construction on a grid. It is safe for concurrent use.
type Plan struct {
	bridge *bridge
	basis  [][]float64 // basis[k][i] is the weight of normal k in increment i
}

// New plans a construction on the times 0 < t₁ < … < tₙ.
func New(c Construction, times []float64) (*Plan, error) {
	if err := c.Check(len(times)); err != nil {
		return nil, err
	}
	grid := append([]float64{0}, times...)
	for i, t := range times {
		if !(t > grid[i]) || !vec.Finite(times[i:i+1]) {
			return nil, fmt.Errorf("the times of a path must increase from 0, but %g follows %g", t, grid[i])
		}
	}
	switch {
	case c == RandomWalk || len(times) < 2:
		return &Plan{}, nil
	case c == Bridge:
		return &Plan{bridge: newBridge(grid)}, nil
	case c == PCA:
		return &Plan{basis: principalComponents(grid)}, nil
	}
	return &Plan{basis: sineSeries(grid)}, nil
}

// Apply sets out[i] to the standardised increments (W(tᵢ₊₁) − W(tᵢ))/√Δt of a
// block of paths, from blocks of normals in[k], the most important first. There
// is a block of each for every step, and no two overlap.
func (p *Plan) Apply(out, in [][]float64) {
	switch {
	case p.bridge != nil:
		p.bridge.apply(out, in)
	case p.basis != nil:
		for i, z := range out {
			vec.Scale(z, p.basis[0][i], in[0])
			for k := 1; k < len(in); k++ {
				vec.AXPY(z, p.basis[k][i], in[k], z)
			}
		}
	default:
		for i, z := range out {
			copy(z, in[i])
		}
	}
}
