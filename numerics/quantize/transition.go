package quantize

import (
	"cmp"
	"context"
	"math"
	"slices"

	"mcexp/numerics/random"
	"mcexp/numerics/vec"
)

// Transition holds the weights between two grids, for standard normal vectors
// Z and Z' = ρZ + √(1−ρ²)ξ. Its edges are sorted by From, then by To, and the
// probabilities from one cell sum to 1.
type Transition struct {
	From, To    []int
	Probability []float64 // P(Z' in cell To | Z in cell From)
	// Shift has, edge after edge, the vector E[Z' − point To | both cells].
	Shift []float64
	// ShiftColumns, unless nil, stands for Shift with a slice for each coordinate.
	// Trees can then share the columns of a table, which are most of their size.
	ShiftColumns [][]float64
	// Work counts the operations that made it, with every search as a full scan.
	Work float64
}

// shift returns an edge's shift, for which it may use a buffer of that length.
func (t *Transition) shift(e int, buffer []float64) []float64 {
	if t.ShiftColumns == nil {
		return t.Shift[e*len(buffer) : (e+1)*len(buffer)]
	}
	for k, column := range t.ShiftColumns {
		buffer[k] = column[e]
	}
	return buffer
}

// Departure says where in its cell the chain is taken to be before a step.
type Departure string

// The departures.
const (
	// Cells is anywhere, by the normal law. It keeps the law of every date.
	Cells Departure = "cells"
	// Spray is at the cell's point. It adds half as much noise to a step.
	Spray Departure = "spray"
)

// Sample estimates a transition from that many antithetic pairs per point of
// the first grid.
func Sample(ctx context.Context, from, to *Grid, rho float64, departure Departure, pairs int, s random.Stream) (*Transition, error) {
	d := from.Dimension
	start, noise, end := newCloud(d), newCloud(d), newCloud(d)
	projectFrom, projectTo := from.projector(), to.projector()
	weights, is, js, z := make([]float64, lanes), make([]int, lanes), make([]int, lanes), make([]float64, d)
	sums := tally{dimension: d, index: map[uint64]int{}}
	deviation := math.Sqrt(1 - float64(rho*rho))
	for first := 0; first < pairs*from.Len(); first += lanes {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if departure == Cells {
			start.draw(weights, s, uint64(first))
			projectFrom(is, start)
		} else {
			for q := range is {
				is[q], weights[q] = (first+q)/pairs%from.Len(), 1
				for k, x := range from.Point(is[q]) {
					start[k][q] = x
				}
			}
		}
		for k := range d {
			s.Normals(noise[k], uint64(first), d+k)
			vec.Scale(start[k], rho, start[k])
		}
		for _, sign := range []float64{1, -1} {
			for k := range d {
				vec.AXPY(end[k], sign*deviation, noise[k], start[k])
			}
			projectTo(js, end)
			for q, w := range weights {
				sums.add(is[q], js[q], w, end.at(q, z))
			}
		}
	}
	t, scanned := sums.transition(from, to, rho), 2*len(to.Points)
	if departure == Cells {
		scanned += len(from.Points)
	}
	t.Work = float64(pairs*from.Len()) * float64(scanned)
	return t, nil
}

// tally sums the weights and end points of the samples on each edge.
type tally struct {
	dimension int
	index     map[uint64]int
	edges     []edge
	ends      []float64
}

type edge struct {
	from, to int
	weight   float64
	end      int // where its sum starts in ends
}

func (t *tally) add(i, j int, weight float64, z []float64) {
	key := uint64(i)<<32 | uint64(j)
	e, seen := t.index[key]
	if !seen {
		e = len(t.edges)
		t.index[key] = e
		t.edges = append(t.edges, edge{from: i, to: j, end: len(t.ends)})
		t.ends = append(t.ends, make([]float64, t.dimension)...)
	}
	t.edges[e].weight += weight
	addScaled(t.ends[t.edges[e].end:], weight, z)
}

// transition normalises the sums. It moves the shifts from each cell by one
// vector, so that the mean end point is exactly ρ times the cell's point: the
// order 1 recursion then has no sampling error on affine functions.
func (t *tally) transition(from, to *Grid, rho float64) *Transition {
	d := t.dimension
	totals, excess := make([]float64, from.Len()), make([]float64, len(from.Points))
	for _, e := range t.edges {
		totals[e.from] += e.weight
		addScaled(excess[e.from*d:], 1, t.ends[e.end:e.end+d])
	}
	for i, total := range totals {
		if total == 0 { // a cell that no sample met
			t.add(i, newKDTree(to).nearest(from.Point(i)), 1, make([]float64, d))
			totals[i] = 1
		}
		for k, x := range from.Point(i) {
			excess[i*d+k] = excess[i*d+k]/totals[i] - float64(rho*x)
		}
	}
	slices.SortFunc(t.edges, func(a, b edge) int { return cmp.Or(a.from-b.from, a.to-b.to) })
	out := &Transition{}
	for _, e := range t.edges {
		out.From, out.To = append(out.From, e.from), append(out.To, e.to)
		out.Probability = append(out.Probability, e.weight/totals[e.from])
		for k, y := range to.Point(e.to) {
			out.Shift = append(out.Shift, t.ends[e.end+k]/e.weight-excess[e.from*d+k]-y)
		}
	}
	return out
}
