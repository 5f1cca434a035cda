package quantize

import (
	"math"
	"sort"

	"mcexp/numerics/vec"
)

// Integrate computes a transition between grids on the line, by quadrature.
// It leaves out edges of probability below 1e-9.
func Integrate(from, to *Grid, rho float64, departure Departure) *Transition {
	const reach, negligible = 6.5, 1e-9
	n, deviation := to.Len(), math.Sqrt(1-float64(rho*rho))
	probability, moment := make([]float64, n), make([]float64, n)
	cdf, pdf := make([]float64, n+1), make([]float64, n+1)
	sums := tally{dimension: 1, index: map[uint64]int{}}
	work := 0
	for i := range from.Len() {
		clear(probability)
		clear(moment)
		nodes, weights := from.Point(i), from.Weights[i:]
		if departure == Cells {
			nodes, weights = normalRule(from.edge(i), from.edge(i+1), min(deviation, 0.5))
		}
		for q, z := range nodes {
			mean, span := float64(rho*z), float64(reach*deviation)
			lo := sort.Search(n-1, func(j int) bool { return to.edge(j+1) > mean-span })
			hi := sort.Search(n-1, func(j int) bool { return to.edge(j+1) > mean+span }) + 1
			for j := lo; j <= hi; j++ {
				cdf[j] = (to.edge(j) - mean) / deviation
				pdf[j] = -cdf[j] * cdf[j] / 2
			}
			work += 5 * (hi - lo) // Φ, φ and three multiply-adds
			vec.NormCDF(cdf[lo:hi+1], cdf[lo:hi+1])
			vec.Exp(pdf[lo:hi+1], pdf[lo:hi+1])
			for j := lo; j < hi; j++ {
				p := float64(weights[q] * (cdf[j+1] - cdf[j]))
				probability[j] += p
				moment[j] += float64(mean*p) + weights[q]*deviation*(pdf[j]-pdf[j+1])/math.Sqrt(2*math.Pi)
			}
		}
		for j, p := range probability {
			if p > negligible*from.Weights[i] {
				sums.add(i, j, p, []float64{moment[j] / p})
			}
		}
	}
	t := sums.transition(from, to, rho)
	t.Work = float64(work)
	return t
}
