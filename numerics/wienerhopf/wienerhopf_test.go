package wienerhopf_test

import (
	"math"
	"math/cmplx"
	"testing"

	"mcexp/numerics/levy"
	"mcexp/numerics/moments"
	"mcexp/numerics/random"
	"mcexp/numerics/wienerhopf"
)

func process(m levy.Model) wienerhopf.Process {
	p, _ := m.Process().Meromorphic()
	return p
}

func drift(b float64) levy.Market { return levy.Market{Drift: &b} }

func beta(volatility, lambda1, lambda2 float64) wienerhopf.Process {
	return process(levy.Beta{
		Market: drift(1), Volatility: volatility,
		C1: 1.5, Alpha1: 1, Beta1: 1.5, Lambda1: lambda1, C2: 1, Alpha2: 1.5, Beta2: 1.5, Lambda2: lambda2,
	})
}

var examples = map[string]wienerhopf.Process{
	"Brownian":      process(levy.HyperExponential{Market: drift(0.1), Volatility: 0.3}),
	"Kou":           process(levy.Kou{Market: drift(0.1), Volatility: 0.2, Intensity: 3, UpProbability: 0.4, UpDecay: 10, DownDecay: 5}),
	"pure jumps":    process(levy.HyperExponential{Market: drift(0.1), UpIntensity: []float64{1, 4}, UpDecay: []float64{30, 6}, DownIntensity: []float64{2}, DownDecay: []float64{8}}),
	"β, λ = 2":      beta(0, 2, 2),
	"β, λ = 2, σ":   beta(1, 2, 2),
	"β, λ = 1":      beta(0, 1, 1),
	"β, 1.4, 0.5":   beta(1, 1.4, 0.5),
	"β, 2.7, 1.5":   beta(0, 2.7, 1.5),
	"β, one-sided":  process(levy.Beta{Market: drift(0), C2: 1, Alpha2: 2, Beta2: 3, Lambda2: 1.5}),
	"β, no jumps":   process(levy.Beta{Market: drift(0), Volatility: 0.2}),
	"β, rare jumps": process(levy.Beta{Market: drift(0), Volatility: 0.2, C1: 1e-9, Alpha1: 2, Beta1: 3, Lambda1: 1.5}),
}

func TestFactorsMultiplyToTheCharacteristicFunction(t *testing.T) {
	for name, p := range examples {
		for _, q := range []float64{1, 20000} {
			f := p.Factorise(q, 128)
			for _, u := range []float64{0.1, 1, 30, 1000} {
				if got, want := f.Characteristic(u), p.Characteristic(q, u); !(cmplx.Abs(got-want) < 1e-6) {
					t.Errorf("%s, q = %g, u = %g: got %v, want %v", name, q, u, got, want)
				}
			}
			for _, factor := range []wienerhopf.Factor{f.Up, f.Down} {
				last := 0.0
				for _, term := range factor {
					if !(last <= term.Root && term.Root < term.Pole) {
						t.Fatalf("%s, q = %g: %v does not follow %g", name, q, term, last)
					}
					last = term.Pole
				}
			}
		}
	}
}

func TestDefectShowsDroppedTerms(t *testing.T) {
	p := examples["β, λ = 2"]
	f := p.Factorise(128, 64)
	if d := p.Defect(f, 128, 128); d > 1e-5 {
		t.Errorf("merged terms have defect %g", d)
	}
	f.Up, f.Down = f.Up[:64], f.Down[:64]
	if d := p.Defect(f, 128, 128); d < 0.1 {
		t.Errorf("dropped terms have defect %g", d)
	}
}

func expect(t *testing.T, what string, sample []float64, f func(float64) float64, want float64) {
	t.Helper()
	values := make([]float64, len(sample))
	for i, x := range sample {
		values[i] = f(x)
	}
	if m := moments.Of(values); !(math.Abs(m.Mean-want) <= 4.5*m.StdError()+1e-12) {
		t.Errorf("%s: got %.5f ± %.5f, want %.5f", what, m.Mean, m.StdError(), want)
	}
}

// One coarse step is a geometric number of fine ones, so its extremes must have
// the laws that the factors at the coarse rate give.
func TestThinningGivesTheCoarseLaw(t *testing.T) {
	const paths, q, refinement = 20000, 12, 3
	for name, p := range examples {
		w := wienerhopf.NewSampler(p.Factorise(q, 32)).NewWalk(paths, refinement, 2*refinement, refinement)
		w.Run(random.Stream{Seed: 1}, 0, paths)
		coarse := p.Factorise(q/refinement, 32)
		expect(t, name+": maximum", w.Coarse[0].Maximum, func(x float64) float64 { return math.Exp(-4 * x) }, real(coarse.Up.Transform(-4)))
		expect(t, name+": minimum", w.Coarse[0].Minimum, func(x float64) float64 { return math.Exp(4 * x) }, real(coarse.Down.Transform(-4)))
		expect(t, name+": coarse end", w.Coarse[1].Value, math.Sin, imag(cmplx.Pow(p.Characteristic(q/refinement, 1), 2)))
		expect(t, name+": fine end", w.Fine[refinement].Value, math.Cos, real(cmplx.Pow(p.Characteristic(q, 1), 2*refinement)))
	}
}
