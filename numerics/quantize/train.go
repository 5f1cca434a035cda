package quantize

import (
	"context"
	"math"

	"mcexp/numerics/random"
)

// Trainer improves a grid from samples, each of which it uses once.
type Trainer struct {
	Grid    *Grid
	stream  random.Stream
	next    uint64 // the first unused sample
	cloud   cloud
	weights []float64
}

// NewTrainer starts from n random points.
func NewTrainer(dimension, n int, s random.Stream) *Trainer {
	g := &Grid{dimension, make([]float64, n*dimension), make([]float64, n), make([]float64, n)}
	t := &Trainer{Grid: g, stream: s, cloud: newCloud(dimension), weights: make([]float64, lanes)}
	// A point is a cell's mean, so it lies nearer the origin than a sample does.
	shrink := math.Sqrt(max(0.1, 1-Zador(dimension, n)/float64(dimension)))
	for i := range n {
		if i%lanes == 0 {
			t.draw()
		}
		z := t.cloud.at(i%lanes, g.Point(i))
		for k := range z {
			z[k] *= shrink
		}
	}
	return t
}

func (t *Trainer) draw() {
	t.cloud.draw(t.weights, t.stream, t.next)
	t.next += lanes
}

// visit passes at least that many new samples to f, each with its weight and
// its cell in the grid as it is at the call.
func (t *Trainer) visit(ctx context.Context, samples int, f func(cell int, z []float64, weight float64)) error {
	project, cells, z := t.Grid.projector(), make([]int, lanes), make([]float64, t.Grid.Dimension)
	for done := 0; done < samples; done += lanes {
		if err := ctx.Err(); err != nil {
			return err
		}
		t.draw()
		project(cells, t.cloud)
		for q, i := range cells {
			f(i, t.cloud.at(q, z), t.weights[q])
		}
	}
	return nil
}

// CLVQ runs competitive learning on that many samples per point: each sample
// draws its nearest point towards it. Winners are found for about two samples
// per point at a time, and the step falls linearly to nearly nothing.
func (t *Trainer) CLVQ(ctx context.Context, samples int) error {
	g := t.Grid
	round := (2*g.Len() + lanes - 1) / lanes * lanes
	rounds := max(1, samples*g.Len()/round)
	typical := make([]float64, g.Len()) // a running mean of each cell's weights
	for r := range rounds {
		step := 0.2 / math.Sqrt(float64(g.Dimension)) * float64(rounds-r) / float64(rounds)
		err := t.visit(ctx, round, func(i int, z []float64, weight float64) {
			if typical[i] == 0 {
				typical[i] = weight
			}
			typical[i] += float64(0.02 * (weight - typical[i]))
			gain := min(1, step*weight/typical[i])
			for k, x := range g.Point(i) {
				g.Point(i)[k] = x + float64(gain*(z[k]-x))
			}
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// Lloyd moves each point to the mean of its cell, as that many samples per
// point estimate it.
func (t *Trainer) Lloyd(ctx context.Context, samples int) error {
	g := t.Grid
	sums, totals := Grid{Dimension: g.Dimension, Points: make([]float64, len(g.Points))}, make([]float64, g.Len())
	err := t.visit(ctx, samples*g.Len(), func(i int, z []float64, weight float64) {
		totals[i] += weight
		addScaled(sums.Point(i), weight, z)
	})
	for i, total := range totals {
		if total > 0 {
			for k, s := range sums.Point(i) {
				g.Point(i)[k] = s / total
			}
		}
	}
	return err
}

// Measure sets the grid's weights and inertia from that many new samples per
// point, and returns the standard error of its distortion.
func (t *Trainer) Measure(ctx context.Context, samples int) (float64, error) {
	g := t.Grid
	clear(g.Weights)
	clear(g.Inertia)
	var total, ww, wwd, wwdd float64
	err := t.visit(ctx, samples*g.Len(), func(i int, z []float64, weight float64) {
		wd := float64(weight * squaredDistance(z, g.Point(i)))
		g.Weights[i] += weight
		g.Inertia[i] += wd
		total += weight
		ww, wwd, wwdd = ww+float64(weight*weight), wwd+float64(weight*wd), wwdd+float64(wd*wd)
	})
	for i, w := range g.Weights {
		if w > 0 {
			g.Weights[i], g.Inertia[i] = w/total, g.Inertia[i]/w
		}
	}
	d := g.Distortion() // a ratio of sums, whose error is that of Σw(distance² − d)
	return math.Sqrt(wwdd-float64(2*d*wwd)+float64(d*d*ww)) / total, err
}
