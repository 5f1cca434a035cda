package check

import (
	"math"
	"math/rand/v2"
	"testing"
)

// curve returns y = 0.3·x^order at x = 1, ½, …, with the given standard errors
// and a scatter that they do not report.
func curve(r *rand.Rand, n int, order, scatter float64, stdError func(y float64) float64) []Point {
	points := make([]Point, n)
	for i := range points {
		x := math.Ldexp(1, -i)
		y := 0.3 * math.Pow(x, order) * math.Exp(scatter*r.NormFloat64())
		points[i] = Point{x, y + stdError(y)*r.NormFloat64(), stdError(y)}
	}
	return points
}

func relative(size float64) func(float64) float64 { return func(y float64) float64 { return size * y } }

func absolute(size float64) func(float64) float64 { return func(float64) float64 { return size } }

func TestIntervalCoversTheOrder(t *testing.T) {
	const trials = 2000 // so the coverage has a standard error of 0.005
	for _, c := range []struct {
		name        string
		n           int
		scatter     float64
		stdError    func(float64) float64
		least, most float64
	}{
		{"three noisy points", 3, 0, relative(0.05), 0.935, 0.98},
		{"eight noisy points", 8, 0, relative(0.05), 0.935, 0.98},
		{"errors that grow on fine grids", 6, 0, func(y float64) float64 { return 0.01 * math.Sqrt(y) }, 0.935, 0.98},
		{"fine points lost in noise", 10, 0, absolute(0.002), 0.92, 0.98},
		{"three exact points", 3, 0.05, relative(0), 0.935, 0.965},
		{"six exact points", 6, 0.05, relative(0), 0.935, 0.965},
		{"scatter far above the errors", 5, 0.05, relative(0.001), 0.935, 0.965},
		{"scatter as large as the errors", 5, 0.02, relative(0.02), 0.88, 0.98},
		{"scatter twice the errors", 5, 0.04, relative(0.02), 0.86, 0.98},
	} {
		r := rand.New(rand.NewPCG(1, 2))
		covered := 0
		for range trials {
			if fit := FitOrder(curve(r, c.n, 1, c.scatter, c.stdError)); math.Abs(fit.Order-1) <= fit.Margin {
				covered++
			}
		}
		rate := float64(covered) / trials
		t.Logf("%s: %.3f", c.name, rate)
		if rate < c.least || rate > c.most {
			t.Errorf("%s: coverage %.3f, want %.3f to %.3f", c.name, rate, c.least, c.most)
		}
	}
}

// The expected values are from scipy.stats.linregress and scipy.stats.t.
func TestExactPointsGiveOrdinaryLeastSquares(t *testing.T) {
	fit := FitOrder([]Point{{1, 0.9, 0}, {0.5, -0.26, 0}, {0.25, 0.061, 0}, {0.125, 0.016, 0}})
	if math.Abs(fit.Order-1.9532974) > 1e-6 || math.Abs(fit.Margin-0.1693077) > 1e-6 || math.Abs(fit.Intercept+0.0652367) > 1e-6 {
		t.Errorf("got %+v", fit)
	}
}

func TestPointsOnALineHaveTheMarginOfTheirErrors(t *testing.T) {
	fit := FitOrder([]Point{{1, 1, 0.01}, {math.E, 1 / math.E, 0.01 / math.E}, {1 / math.E, math.E, 0.01 * math.E}, {2, 0.001, 0.001}})
	if want := Z95 * 0.01 / math.Sqrt2; math.Abs(fit.Order+1) > 1e-12 || math.Abs(fit.Margin-want) > 1e-9 || fit.Used[3] {
		t.Errorf("got %+v, want order -1 and margin %g", fit, want)
	}
}

func TestAPreciseCoarsePointDoesNotDominate(t *testing.T) {
	var noisy, exact []Point
	for i := range 6 {
		x := math.Ldexp(1, -i)
		y := x * (1 + x/2)
		noisy, exact = append(noisy, Point{x, y, 1e-6}), append(exact, Point{x, y, 0})
	}
	a, b := FitOrder(noisy), FitOrder(exact)
	if math.Abs(a.Order-b.Order) > 1e-4 || math.Abs(a.Margin-b.Margin) > 1e-4 {
		t.Errorf("with tiny errors %+v, with none %+v", a, b)
	}
}

func TestTooFewPoints(t *testing.T) {
	if fit := FitOrder([]Point{{1, 1, 0}, {1, 2, 0}, {0, 1, 0}, {2, math.Inf(1), 0}}); !math.IsNaN(fit.Order) {
		t.Errorf("one x gave %+v", fit)
	}
	if fit := FitOrder([]Point{{1, 1, 0}, {2, 4, 0}}); math.Abs(fit.Order-2) > 1e-12 || !math.IsInf(fit.Margin, 1) {
		t.Errorf("two exact points gave %+v", fit)
	}
}
