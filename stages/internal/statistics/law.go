package statistics

import (
	"math"
	"sort"
)

// Law is the empirical law of a Sketch. Between a bin's two ends its other
// values are taken to be evenly spread.
type Law struct {
	bins []bin
	upTo []float64 // the count up to the end of each bin
	n    float64
}

// inner returns the count of a bin's values that are at neither end.
func (b bin) inner() float64 { return max(0, b.N-b.atLow-b.atHigh) }

// Range returns the least and the greatest value.
func (l Law) Range() (low, high float64) { return l.bins[0].low, l.bins[len(l.bins)-1].high }

// Atoms returns the distinct values, or nil if they are not all known.
func (l Law) Atoms() []float64 {
	var atoms []float64
	for _, b := range l.bins {
		if b.low != b.high {
			return nil
		}
		atoms = append(atoms, b.low)
	}
	return atoms
}

// Quantile returns the least x with P(X ≤ x) ≥ p, and a bound on how far the bins
// put it from the sample's own.
func (l Law) Quantile(p float64) (x, resolution float64) {
	rank := min(max(float64(p*l.n), 0), l.n)
	i := sort.SearchFloat64s(l.upTo, rank)
	b := l.bins[i]
	within := rank - (l.upTo[i] - b.N)
	switch {
	case within <= b.atLow:
		return b.low, 0
	case within > b.N-b.atHigh:
		return b.high, 0
	}
	return math.FMA((within-b.atLow)/(b.inner()+1), b.high-b.low, b.low), b.high - b.low
}

// QuantileError returns the standard error of a quantile. The count below it is
// binomial, so the quantiles at p ± 2·√(p(1 − p)/n) are four of them apart.
func (l Law) QuantileError(p float64) float64 {
	const z = 2
	spread := float64(z * math.Sqrt(p*(1-p)/l.n))
	low, _ := l.Quantile(p - spread)
	high, _ := l.Quantile(p + spread)
	return (high - low) / (2 * z)
}

// Shortfall returns the mean of the highest share 1 − p of the values, and its
// standard error. With q the quantile it is q + E[(X − q)⁺]/(1 − p), in which an
// error in q cancels to first order (Rockafellar and Uryasev).
func (l Law) Shortfall(p float64) (shortfall, stdError float64) {
	q, _ := l.Quantile(p)
	var sum, square float64 // of (X − q)⁺
	for _, b := range l.bins {
		switch gap := b.Mean - q; {
		case b.low >= q:
			sum, square = math.FMA(b.N, gap, sum), square+math.FMA(b.N*gap, gap, b.M2)
		case b.high > q:
			top := b.high - q
			above := b.inner() * top / (b.high - b.low)
			sum, square = math.FMA(top, math.FMA(above, 0.5, b.atHigh), sum), math.FMA(top*top, above/3+b.atHigh, square)
		}
	}
	mean := sum / l.n
	return q + mean/(1-p), math.Sqrt(max(0, math.FMA(-mean, mean, square/l.n))/l.n) / (1 - p)
}

// Below returns P(X < x), or with orEqual P(X ≤ x).
func (l Law) Below(x float64, orEqual bool) float64 {
	counts := func(value float64) bool { return value < x || orEqual && value == x }
	i := sort.Search(len(l.bins), func(i int) bool { return !counts(l.bins[i].high) })
	if i == len(l.bins) {
		return 1
	}
	b := l.bins[i]
	count := l.upTo[i] - b.N
	if counts(b.low) {
		count += math.FMA(b.inner(), (x-b.low)/(b.high-b.low), b.atLow)
	}
	return count / l.n
}
