package qmc

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
)

// LatticeDimensions is the most components that ExtendLattice finds.
const LatticeDimensions = 8192

// LeadingComponents are chosen for lattices of 2⁴ to 2²⁰ points. The rest
// weigh little, and are chosen for up to 2¹⁶ points at a sixteenth of the cost.
const LeadingComponents = 16

const (
	leadingLevels  = 20
	trailingLevels = 16
	firstLevel     = 4
)

// ExtendLattice extends a generator, which is empty or an earlier result, to
// that many dimensions by the fast component-by-component search of Nuyens and
// Cools. The result does not depend on the steps by which it was reached.
//
// A shifted lattice of N = 2^m points has the mean square worst-case error
//
//	e²ₘ = (1/N) Σₖ Πⱼ (1 + B₂({k·zⱼ/N})/j²) − 1,  B₂(x) = x² − x + 1/6,
//
// in the unanchored Sobolev space with weights 1/j². Each new component differs
// from the others, and minimises the sum over m of the relative growth of e²ₘ.
func ExtendLattice(ctx context.Context, generator []uint32, dimensions int) ([]uint32, error) {
	levels := leadingLevels
	if len(generator) >= LeadingComponents {
		levels = trailingLevels
	}
	s := newSearch(levels)
	generator = slices.Clone(generator)
	for j := range dimensions {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if j == LeadingComponents {
			s.rings = s.rings[:trailingLevels+1]
		}
		if j == len(generator) {
			generator = append(generator, s.powers[s.best()])
		}
		s.add(slices.Index(s.powers, generator[j]), 1/float64((j+1)*(j+1)))
	}
	return generator, nil
}

// search works on exponents: the odd numbers modulo 2^m are ±5^a, and B₂ is
// even, so the sum over k splits into a cyclic correlation for each m.
type search struct {
	powers []uint32 // 5^a modulo 2³²
	rings  []ring
	used   []int // the exponents of the components so far
}

// ring m holds the points k/2^m with k odd, or the origin if m is 0.
type ring struct {
	copies   float64   // the points that each entry stands for
	kernel   []float64 // B₂({5^a/2^m})
	excess   []float64 // the product over the components so far, less 1
	fft      *fourier.FFT
	spectrum []complex128 // of the kernel
	scratch  []complex128
}

func newSearch(levels int) *search {
	s := &search{powers: make([]uint32, 1<<(leadingLevels-2)), rings: make([]ring, levels+1)}
	z := uint32(1)
	for a := range s.powers {
		s.powers[a], z = z, 5*z
	}
	for m := range s.rings {
		n := 1 << max(m-2, 0)
		r := ring{copies: float64(min(max(m, 1), 2)), kernel: make([]float64, n), excess: make([]float64, n)}
		for a := range r.kernel {
			x := float64(s.powers[a]%(1<<m)) / float64(int(1)<<m)
			r.kernel[a] = float64(x*(x-1)) + 1.0/6
		}
		r.fft = fourier.NewFFT(n)
		r.spectrum, r.scratch = r.fft.Coefficients(nil, r.kernel), make([]complex128, n/2+1)
		s.rings[m] = r
	}
	return s
}

// add takes 5^b as a component with weight gamma.
func (s *search) add(b int, gamma float64) {
	s.used = append(s.used, b)
	for _, r := range s.rings {
		for a, q := range r.excess {
			r.excess[a] = q + float64(gamma*r.kernel[(a+b)&(len(r.kernel)-1)]*(1+q))
		}
	}
}

// weights returns the weight of each ring's correlation in the criterion.
func (s *search) weights() []float64 {
	w := make([]float64, len(s.rings))
	var total float64 // 2^m·e²ₘ
	for m, r := range s.rings {
		for _, q := range r.excess {
			total += float64(r.copies * q)
		}
		for l := 0; l <= m && m >= firstLevel; l++ {
			w[l] += s.rings[l].copies / total
		}
	}
	return w
}

// best returns the exponent of the next component. Rounding in the FFT differs
// between machines, so it only draws up a shortlist, which exact then ranks.
func (s *search) best() int {
	if len(s.used) == 0 {
		return 0
	}
	w := s.weights()
	scores, slack := s.scores(w)
	for _, b := range s.used {
		scores[b%len(scores)] = math.Inf(1)
	}
	limit := slices.Min(scores) + slack
	best, least := 0, math.Inf(1)
	for b, score := range scores {
		if score <= limit {
			if e := s.exact(b, w); e < least {
				best, least = b, e
			}
		}
	}
	return best
}

// scores returns the criterion of every exponent, up to a constant, and a
// generous bound on the rounding in it and in exact.
//
//samebits:exempt it only draws up a shortlist
func (s *search) scores(w []float64) (scores []float64, slack float64) {
	top := s.rings[len(s.rings)-1]
	sum := make([]complex128, len(top.spectrum))
	for m, r := range s.rings {
		n := len(r.kernel)
		if n == 1 {
			continue
		}
		scale, stride := complex(w[m]/float64(n), 0), len(top.kernel)/n
		for f, c := range r.fft.Coefficients(r.scratch, r.excess) {
			sum[f*stride] += scale * cmplx.Conj(c) * r.spectrum[f]
		}
		slack += 0x1p-52 * w[m] * float64(n)
	}
	return top.fft.Sequence(nil, sum), slack
}

// exact returns the criterion of one exponent, with the same bits everywhere.
func (s *search) exact(b int, w []float64) float64 {
	var score float64
	for m, r := range s.rings {
		var sum float64
		for a, q := range r.excess {
			sum += float64(q * r.kernel[(a+b)&(len(r.kernel)-1)])
		}
		score += float64(w[m] * sum)
	}
	return score
}
