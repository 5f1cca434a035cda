package quantize

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"mcexp/numerics/random"
)

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.10g, want %.10g ± %.2g", what, got, want, tolerance)
	}
}

func trained(t *testing.T, dimension, n, samples, lloydSteps int) (g *Grid, stdError float64) {
	t.Helper()
	trainer := NewTrainer(dimension, n, random.Stream{Seed: 1}.Branch(n))
	if err := trainer.CLVQ(t.Context(), samples); err != nil {
		t.Fatal(err)
	}
	for range lloydSteps {
		if err := trainer.Lloyd(t.Context(), samples); err != nil {
			t.Fatal(err)
		}
	}
	stdError, err := trainer.Measure(t.Context(), samples)
	if err != nil {
		t.Fatal(err)
	}
	return trainer.Grid, stdError
}

func TestNewtonIsStationaryAtEverySize(t *testing.T) {
	sizes := []int{1000, 4096, 20000}
	for n := range 200 {
		sizes = append(sizes, n+1)
	}
	for _, n := range sizes {
		g := Newton(n)
		if !slices.IsSorted(g.Points) {
			t.Fatalf("%d points are out of order", n)
		}
		square := 0.0
		for i, x := range g.Points {
			a, b := g.edge(i), g.edge(i+1)
			near(t, "a cell's mean", (density(a)-density(b))/mass(a, b), x, 1e-8)
			square += g.Weights[i] * x * x
		}
		near(t, "variance of the points plus distortion", square+g.Distortion(), 1, 1e-6)
	}
	near(t, "the upper of two points", Newton(2).Points[1], math.Sqrt(2/math.Pi), 1e-12)
	near(t, "distortion over Zador's", Newton(20000).Distortion()/Zador(1, 20000), 1, 1e-3)
}

func TestTrainingFindsTheOptimumOnTheLine(t *testing.T) {
	g, stdError := trained(t, 1, 6, 20000, 20)
	want := Newton(6)
	near(t, "distortion", g.Distortion(), want.Distortion(), 4*stdError)
	for i, x := range slices.Sorted(slices.Values(g.Points)) {
		near(t, "a point", x, want.Points[i], 0.03)
	}
}

func TestDistortionIsNearZadors(t *testing.T) {
	for _, d := range []int{2, 4, 10} {
		g, _ := trained(t, d, 256, 400, 1)
		near(t, "distortion over Zador's", g.Distortion()/Zador(d, 256), 1, 0.06)
	}
}

func TestSearchesFindTheNearestPoint(t *testing.T) {
	for _, d := range []int{1, 2, 3, 7, 10} {
		for _, n := range []int{1, 9, 2000} {
			g := NewTrainer(d, n, random.Stream{Seed: 2}).Grid
			c, cells, z, tree := newCloud(d), make([]int, lanes), make([]float64, d), newKDTree(g)
			c.draw(make([]float64, lanes), random.Stream{Seed: 3}, 0)
			g.projector()(cells, c)
			for q, cell := range cells {
				want := 0
				for i := range n {
					if squaredDistance(c.at(q, z), g.Point(i)) < squaredDistance(z, g.Point(want)) {
						want = i
					}
				}
				if cell != want || tree.nearest(z) != want {
					t.Fatalf("d = %d, n = %d: found %d and %d, want %d", d, n, cell, tree.nearest(z), want)
				}
			}
		}
	}
}

func TestCellsTileTheSquare(t *testing.T) {
	g, area := NewTrainer(2, 60, random.Stream{}).Grid, 0.0
	for i := range g.Len() {
		corners := g.Cell(i, 8)
		for k, a := range corners {
			b := corners[(k+1)%len(corners)]
			area += (a[0]*b[1] - a[1]*b[0]) / 2
		}
	}
	near(t, "area", area, 256, 1e-9)
}

func TestSizesFollowTheDeviations(t *testing.T) {
	if got := Sizes(2, []float64{1, 8, 27}, 900); !slices.Equal(got, []int{100, 400, 900}) {
		t.Errorf("sizes = %v", got)
	}
}

func TestCubaturePricesACall(t *testing.T) {
	for d, tolerance := range map[int]float64{1: 1e-5, 2: 1e-3, 10: 5e-3} {
		nodes, weights := Cubature(d, 1024, random.Stream{})
		var mean, square, call float64
		for i, w := range weights {
			z := 0.0
			for k := range d {
				z += nodes[k][i] / math.Sqrt(float64(d))
			}
			mean, square, call = mean+w*z, square+w*z*z, call+w*max(z-1, 0)
		}
		near(t, "mean", mean, 0, 1e-9)
		near(t, "variance", square, 1, 1e-9)
		near(t, "call", call, density(1)-mass(1, far), tolerance)
	}
}

// BenchmarkSearch compares the search that a grid chooses with the k-d tree.
func BenchmarkSearch(b *testing.B) {
	for _, size := range [][2]int{{2, 1024}, {3, 2048}, {4, 4096}, {10, 1000}} {
		d, n := size[0], size[1]
		g := NewTrainer(d, n, random.Stream{}).Grid
		c, cells, z := newCloud(d), make([]int, lanes), make([]float64, d)
		c.draw(make([]float64, lanes), random.Stream{Seed: 1}, 0)
		project, tree := g.projector(), newKDTree(g)
		b.Run(fmt.Sprintf("d=%d/n=%d/chosen", d, n), func(b *testing.B) {
			for b.Loop() {
				project(cells, c)
			}
		})
		b.Run(fmt.Sprintf("d=%d/n=%d/tree", d, n), func(b *testing.B) {
			for b.Loop() {
				for q := range cells {
					cells[q] = tree.nearest(c.at(q, z))
				}
			}
		})
	}
}
