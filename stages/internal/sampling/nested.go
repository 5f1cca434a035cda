package sampling

import (
	"context"
	"math"

	"mcexp/numerics/expr"
	"mcexp/numerics/path"
	"mcexp/numerics/random"
	"mcexp/numerics/sde"
)

// nested simulates the same Brownian motions on ever finer grids. A level does
// not depend on the finer ones.
type nested struct {
	step        *sde.Step
	grids       []path.Grid
	observables []*expr.Node
	stream      random.Stream
	walkers     []*path.Walker
}

// trace holds one path on one level: each observable at each grid point.
type trace [][]float64

func timeAt(grid path.Grid, i int) float64 {
	if i == grid.Steps() {
		return grid.Maturity()
	}
	t, _ := grid.At(i)
	return t
}

func matrix(rows, columns int) [][]float64 {
	all, m := make([]float64, rows*columns), make([][]float64, rows)
	for i := range m {
		m[i] = all[i*columns:][:columns]
	}
	return m
}

// simulate returns, by level, the traces of count paths from first on.
func (n *nested) simulate(ctx context.Context, first uint64, count int) ([][]trace, error) {
	traces := make([][]trace, len(n.grids))
	noises := n.step.System.Noises()
	var coarse [][]float64
	for level, grid := range n.grids {
		if level == len(n.walkers) {
			w, err := path.NewWalker(n.step, grid, n.observables...)
			if err != nil {
				return nil, err
			}
			n.walkers = append(n.walkers, w)
		}
		w, s := n.walkers[level], n.stream
		s.Level = level
		// z[k·count + j][i] is the increment of motion k of path j in step i, over √h.
		z := matrix(noises*count, grid.Steps())
		for i := range grid.Steps() {
			w.Draw(s, first, i)
			for k := range noises {
				for j, v := range w.Normals(k)[:min(count, len(w.Normals(k)))] {
					z[k*count+j][i] = v
				}
			}
		}
		for row := range coarse {
			pin(z[row], coarse[row])
		}
		var err error
		traces[level], err = n.walk(ctx, s, first, count, z)
		if err != nil {
			return nil, err
		}
		coarse = z
	}
	return traces, nil
}

// pin makes independent normals a Brownian bridge across each coarse step, by
// giving each run of M of them the mean coarse/√M.
func pin(fine, coarse []float64) {
	m := len(fine) / len(coarse)
	for i, z := range coarse {
		run, sum := fine[i*m:][:m], 0.0
		for _, v := range run {
			sum += v
		}
		for j := range run {
			run[j] += z/math.Sqrt(float64(m)) - sum/float64(m)
		}
	}
}

// walk steps the stream's level with the increments z.
func (n *nested) walk(ctx context.Context, s random.Stream, first uint64, count int, z [][]float64) ([]trace, error) {
	w, grid := n.walkers[s.Level], n.grids[s.Level]
	traces := make([]trace, count)
	for j := range traces {
		traces[j] = matrix(len(n.observables), grid.Steps()+1)
	}
	w.Reset()
	for i := 0; ctx.Err() == nil; i++ {
		for k, lanes := range w.Observe(timeAt(grid, i)) {
			for j, t := range traces {
				t[k][i] = lanes[j]
			}
		}
		if i == grid.Steps() {
			break
		}
		w.Draw(s, first, i)
		for k := range n.step.System.Noises() {
			// Spare lanes repeat the last path, so that none breaks on its own.
			lanes := w.Normals(k)
			for j := range lanes {
				lanes[j] = z[k*count+min(j, count-1)][i]
			}
		}
		if err := w.Advance(i); err != nil {
			return nil, err
		}
	}
	return traces, ctx.Err()
}
