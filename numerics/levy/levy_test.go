package levy

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mathext"

	"mcexp/internal/spec"
	"mcexp/numerics/fourier"
	"mcexp/numerics/model"
	"mcexp/numerics/moments"
	"mcexp/numerics/random"
	"mcexp/numerics/sde"
)

var market = Market{Price: model.Price{Spot: 100, Rate: 0.05, Dividend: 0.01}}

func beta(lambda1, lambda2 float64) Beta {
	return Beta{Market: market, C1: 0.8, Alpha1: 2.5, Beta1: 3, Lambda1: lambda1, C2: 1.3, Alpha2: 0.5, Beta2: 8, Lambda2: lambda2}
}

// examples has each model, and each limiting form of a cumulant.
var examples = map[string]Model{
	"merton":            Merton{market, 0.2, 1, -0.1, 0.15},
	"busy merton":       Merton{market, 0, 600, 0.001, 0.01},
	"kou":               Kou{market, 0.16, 3, 0.4, 10, 5},
	"hyper-exponential": HyperExponential{market, 0, []float64{1, 4}, []float64{6, 30}, []float64{2, 1, 1}, []float64{20, 4, 20}},
	"subordinated":      VarianceGamma{market, 0.12, -0.14, 0.2, "subordination"},
	"two gammas":        VarianceGamma{market, 0.3, 0.1, 0.9, "gamma_difference"},
	"cgmy -0.5":         CGMY{Market: market, C: 8, G: 5, M: 7, Y: -0.5},
	"cgmy 0":            CGMY{Market: market, C: 3, G: 5, M: 7, Y: 0},
	"cgmy 0.5":          CGMY{Market: market, C: 1, G: 5, M: 5, Y: 0.5},
	"cgmy 1":            CGMY{Market: market, C: 0.3, G: 4, M: 6, Y: 1},
	"cgmy 1.9":          CGMY{Market: market, C: 0.01, G: 5, M: 6, Y: 1.9},
	"tempered stable":   TemperedStable{Market: market, UpScale: 1, UpDecay: 8, UpIndex: 0.3, DownScale: 0.1, DownDecay: 3, DownIndex: 1.4},
	"stable 0.7":        Stable{Market: market, Index: 0.7, DownScale: 0.1},
	"stable 1":          Stable{Market: market, Index: 1, DownScale: 0.1},
	"stable 1.6":        Stable{Market: market, Index: 1.6, DownScale: 0.03},
	"beta 1, 2":         beta(1, 2),
	"beta 0.5, 1.5":     beta(0.5, 1.5),
	"beta 2.6, 1.2":     beta(2.6, 1.2),
}

func TestCumulantIsTheIntegralOfTheDensity(t *testing.T) {
	tails := map[string]tail{}
	for name, y := range map[string]float64{"-0.5": -0.5, "0": 0, "0.4": 0.4, "1": 1, "1.5": 1.5} {
		tails["tempered "+name] = temperedTail(0.7, 3, y)
		tails["beta "+name], _ = betaTail(0.7, 1.5, 2, y+1)
	}
	for name, tail := range tails {
		for _, z := range []complex128{1, -4, 0.5 + 3i, 20i} {
			// With x = s⁴ the integrand is smooth at 0.
			integral := func(part func(complex128) float64) float64 {
				return quad.Fixed(func(s float64) float64 {
					x := math.Pow(s, 4)
					w := z * complex(x, 0)
					remainder := cmplx.Exp(w) - 1 - w
					if cmplx.Abs(w) < 1e-3 {
						remainder = w * w / 2 * (1 + w/3 + w*w/12)
					}
					return part(remainder) * tail.density(x) * 4 * s * s * s
				}, 0, 2.1, 2000, nil, 0)
			}
			want := complex(integral(func(w complex128) float64 { return real(w) }), integral(func(w complex128) float64 { return imag(w) }))
			if got := tail.cumulant(z); !(cmplx.Abs(got-want) < 1e-7*cmplx.Abs(want)) {
				t.Errorf("%s at %v: got %v, want %v", name, z, got, want)
			}
		}
	}
}

func TestSpecialFunctions(t *testing.T) {
	for _, a := range []float64{-40.3, -2.25, -0.7, 0.01, 1.5, 13.9, 100} {
		for _, b := range []float64{-1.9, -0.4, 0.6} {
			if got, want := real(gammaRatio(complex(a, 0), b)), math.Gamma(a)/math.Gamma(a+b); !(math.Abs(got/want-1) < 1e-12) {
				t.Errorf("Γ(%g)/Γ(%[1]g + %g) = %g, want %g", a, b, got, want)
			}
		}
		if got, want := real(digamma(complex(a, 0))), mathext.Digamma(a); !(math.Abs(got-want) < 1e-9) {
			t.Errorf("ψ(%g) = %g, want %g", a, got, want)
		}
	}
}

// expect fails unless the mean of f over the sample is within 4.5 standard errors.
func expect(t *testing.T, what string, sample []float64, f func(float64) float64, want float64) {
	t.Helper()
	values := make([]float64, len(sample))
	for i, x := range sample {
		values[i] = f(x)
	}
	if m := moments.Of(values); !(math.Abs(m.Mean-want) <= 4.5*m.StdError()) {
		t.Errorf("%s: got %.5f ± %.5f, want %.5f", what, m.Mean, m.StdError(), want)
	}
}

// logReturns samples the model over one exact step.
func logReturns(t *testing.T, m Model, h float64, paths int) []float64 {
	t.Helper()
	sys, err := m.System()
	if err != nil {
		t.Fatal(err)
	}
	x, z, state := make([]float64, paths), make([]float64, paths), sys.States[0]
	sys.Drivers[0].Increments(x, random.Stream{Seed: 1, Purpose: random.Jumps}, 0, 3, h)
	random.Stream{Seed: 1}.Normals(z, 0, 0)
	for i := range x {
		x[i] += sde.Value(state.Drift)*h + sde.Value(state.Diffusion[0])*math.Sqrt(h)*z[i]
	}
	return x
}

func TestSimulationAgreesWithFourier(t *testing.T) {
	const maturity = 0.5
	for name, m := range examples {
		t.Run(name, func(t *testing.T) {
			x := logReturns(t, m, maturity, 30000)
			law, _ := m.Process().Law(maturity)
			expect(t, "forward", x, math.Exp, math.Exp(0.04*maturity))
			for _, strike := range []float64{0.8, 1, 1.3} {
				put, err := fourier.Lewis(law, fourier.Option{Strike: strike, Put: true})
				if err != nil {
					t.Fatal(err)
				}
				expect(t, "put", x, func(x float64) float64 { return max(strike-math.Exp(x), 0) }, put.Value)
			}
		})
	}
}

func TestSymmetricStableLaw(t *testing.T) {
	zero := 0.0
	for _, alpha := range []float64{0.6, 1, 1.5} {
		x := logReturns(t, Stable{Market: Market{market.Price, &zero}, Index: alpha, UpScale: 0.2, DownScale: 0.2}, 1, 20000)
		scale := 0.2 * math.Pi / (math.Gamma(1+alpha) * math.Sin(math.Pi*alpha/2))
		for _, u := range []float64{0.3, 1, 2} {
			expect(t, "cosine", x, func(x float64) float64 { return math.Cos(u * x) }, math.Exp(-scale*math.Pow(u, alpha)))
		}
	}
}

func TestBrownianCorrectionRestoresTheVariance(t *testing.T) {
	cutoff := 0.2
	m := CGMY{Market: market, C: 0.2, G: 5, M: 5, Y: 1.5, SmallJumps: SmallJumps{Cutoff: &cutoff}}
	variance := 2 * m.C * math.Gamma(2-m.Y) * math.Pow(m.M, m.Y-2)
	sampled := func() float64 { return moments.Of(logReturns(t, m, 1, 100000)).Variance() / variance }
	if got := sampled(); math.Abs(got-1) > 0.02 {
		t.Errorf("with the correction, %.3f of the variance is sampled", got)
	}
	m.Treatment = "dropped"
	if got, want := sampled(), mathext.GammaIncRegComp(2-m.Y, m.M*cutoff); math.Abs(got-want) > 0.01 {
		t.Errorf("without it, %.3f is sampled, want %.3f", got, want)
	}
	expect(t, "forward without it", logReturns(t, m, 1, 100000), math.Exp, math.Exp(0.04))
}

func TestLargeJumpsHaveTheirIntensity(t *testing.T) {
	m := CGMY{Market: market, C: 0.1, G: 6, M: 9, Y: 0.5}
	c, _ := m.Process().compound()
	q, sizes := random.Stream{Seed: 4}.Path(0), make([]float64, 1000000)
	for i := range sizes {
		sizes[i] = c.Jump(&q)
	}
	for _, x := range []float64{1e-3, 0.05, 0.4} {
		// ∫ c·exp(−my)/y^(3/2) dy from x on, by parts.
		want := 2 * m.C * (math.Exp(-m.M*x)/math.Sqrt(x) - math.Sqrt(math.Pi*m.M)*math.Erfc(math.Sqrt(m.M*x)))
		expect(t, "intensity", sizes, func(y float64) float64 { return c.Intensity * max(0, math.Copysign(1, y-x)) }, want)
	}
}

func TestDrivers(t *testing.T) {
	for _, c := range []struct {
		name                  string
		relative, compensated bool
		mean                  float64
	}{
		{"merton", false, false, -0.1},
		{"merton", true, false, math.Expm1(-0.1 + 0.15*0.15/2)},
		{"merton", true, true, 0},
		{"subordinated", false, false, -0.14},
		{"subordinated", false, true, 0},
		{"subordinated", true, true, 0},
		{"cgmy 1.9", true, true, 0},
	} {
		d, err := examples[c.name].Driver(c.relative, c.compensated)
		if err != nil {
			t.Fatal(err)
		}
		x := make([]float64, 20000)
		d.Increments(x, random.Stream{Seed: 2}, 0, 0, 1)
		expect(t, c.name, x, func(x float64) float64 { return x }, c.mean)

		part := make([]float64, 5)
		d.Increments(part, random.Stream{Seed: 2}, 1000, 0, 1)
		if part[3] != x[1003] {
			t.Errorf("%s: a path depends on its block", c.name)
		}
	}
}

func TestRefusals(t *testing.T) {
	tiny := 1e-9
	system := func(m Model) error { _, err := m.System(); return err }
	_, plainSum := examples["cgmy 1"].Driver(false, false)
	for attr, err := range map[string]error{
		"m":           system(CGMY{Market: market, C: 1, G: 5, M: 1, Y: 0.5}),
		"up_decay":    system(Kou{market, 0.2, 1, 0.5, 0.9, 5}),
		"up_scale":    system(Stable{Market: market, Index: 1.5, UpScale: 1}),
		"":            system(VarianceGamma{market, 1, 0.6, 1, ""}),
		"cutoff":      system(CGMY{Market: market, C: 1, G: 5, M: 5, Y: 1.5, SmallJumps: SmallJumps{Cutoff: &tiny}}),
		"down_decay":  HyperExponential{DownIntensity: []float64{1}}.Validate(),
		"compensated": plainSum,
	} {
		if e := (*spec.Error)(nil); !errors.As(err, &e) || e.Attr != attr {
			t.Errorf("got %v, want an error about %q", err, attr)
		}
	}
}

func TestPoissonPaths(t *testing.T) {
	const intensity, paths = 6, 20000
	until := func(times []float64, t float64) (n int) {
		for n < len(times) && times[n] <= t {
			n++
		}
		return n
	}
	fromTimes := func(f func(float64, float64, *random.Sequence) []float64) func(*random.Sequence) (int, int) {
		return func(q *random.Sequence) (int, int) { times := f(intensity, 1, q); return until(times, 0.3), len(times) }
	}
	for name, draw := range map[string]func(*random.Sequence) (early, all int){
		"arrivals": fromTimes(Arrivals), "order statistics": fromTimes(OrderStatistics),
		"bridge": func(q *random.Sequence) (int, int) { n := Bridge(intensity, 1, 10, q); return n[3], n[10] },
	} {
		early, joint := make([]float64, paths), make([]float64, paths)
		for i := range early {
			q := random.Stream{Seed: 3}.Path(uint64(i))
			a, b := draw(&q)
			early[i], joint[i] = float64(a), math.Pow(0.5, float64(a))*math.Pow(0.9, float64(b-a))
		}
		expect(t, name+": variance", early, func(n float64) float64 { return (n - 1.8) * (n - 1.8) }, 1.8)
		expect(t, name+": generating function", joint, math.Abs, math.Exp(-1.8*0.5-4.2*0.1))
	}
}

// On the real axis each complex product is a real one less an exact 0, so that
// fusing changes nothing. Run under GOARCH=arm64 or GOAMD64=v3, this shows it.
func TestBitsArePortable(t *testing.T) {
	digest := sha256.New()
	for _, name := range slices.Sorted(maps.Keys(examples)) {
		m := examples[name]
		sys, _ := m.System()
		x := make([]float64, 64)
		sys.Drivers[0].Increments(x, random.Stream{Seed: 1}, 0, 0, 0.3)
		exponent, _ := m.Process().exponent()
		fmt.Fprintln(digest, x, sde.Value(sys.States[0].Drift), sde.Value(sys.States[0].Diffusion[0]), real(exponent(0.37)), real(exponent(2)))
		if p, err := m.Process().Meromorphic(); err == nil {
			fmt.Fprintln(digest, p.Factorise(37.1, 8))
		}
	}
	if got, want := fmt.Sprintf("%.8x", digest.Sum(nil)), "d96b06a20dcabc91"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
