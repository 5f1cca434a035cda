package variate

import (
	"math"
	"math/big"

	"mcexp/numerics/portable"
)

// maxSpectralDimensions is the most dimensions of the spectral test.
const maxSpectralDimensions = 8

// hermite has γₜᵗ: no lattice in t dimensions with m points a unit volume has
// its hyperplanes closer than γₜ^(−1/2)·m^(−1/t).
var hermite = [maxSpectralDimensions + 1]float64{1: 1, 2: 4.0 / 3, 3: 2, 4: 4, 5: 8, 6: 64.0 / 3, 7: 64, 8: 256}

// Spectral returns the greatest distance between parallel hyperplanes that
// hold all t-tuples of successive numbers, and the merit: the least distance
// that any lattice of that density has, over this one. The distance is 1/|h|
// for the shortest integer h ≠ 0 with h₁ + h₂a + … + hₜaᵗ⁻¹ ≡ 0 (mod m).
func (g Congruential) Spectral(t int) (distance, merit float64) {
	m, a := new(big.Int).SetUint64(g.Modulus), new(big.Int).SetUint64(g.Multiplier)
	l := integerLattice{basis: make([][]big.Rat, t)}
	for i := range l.basis {
		l.basis[i] = make([]big.Rat, t)
		l.basis[i][i].SetInt64(1)
		power := new(big.Int).Exp(a, big.NewInt(int64(i)), m)
		l.basis[i][0].SetInt(power.Neg(power))
	}
	l.basis[0][0].SetInt(m)
	l.reduce()
	square, _ := l.shortest(make([]int64, t), t-1, new(big.Rat), l.squares[0]).Float64()
	density := float64(g.Modulus) * math.Sqrt(hermite[t])
	return 1 / math.Sqrt(square), math.Sqrt(square) / portable.Pow(density, 1/float64(t))
}

// integerLattice is a basis with its Gram-Schmidt form, in exact arithmetic.
type integerLattice struct {
	basis   [][]big.Rat
	mu      [maxSpectralDimensions][maxSpectralDimensions]*big.Rat // the part of vector i along orthogonal vector j
	squares [maxSpectralDimensions]*big.Rat                        // of the orthogonal vectors
}

func mul(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }

// orthogonalise finds row k of the form, from the rows before it.
func (l *integerLattice) orthogonalise(k int) {
	for j := range k + 1 {
		product := new(big.Rat)
		for c := range l.basis {
			product.Add(product, mul(&l.basis[k][c], &l.basis[j][c]))
		}
		for i := range j {
			product.Sub(product, mul(mul(l.mu[k][i], l.mu[j][i]), l.squares[i]))
		}
		if j == k {
			l.squares[k] = product
		} else {
			l.mu[k][j] = product.Quo(product, l.squares[j])
		}
	}
}

// reduce is the algorithm of Lenstra, Lenstra and Lovász.
func (l *integerLattice) reduce() {
	for k := 0; k < len(l.basis); k++ {
		l.orthogonalise(k)
		for j := k - 1; j >= 0; j-- {
			q := new(big.Rat).SetInt(nearest(l.mu[k][j]))
			for c := range l.basis {
				l.basis[k][c].Sub(&l.basis[k][c], mul(q, &l.basis[j][c]))
			}
			for i := range j {
				l.mu[k][i].Sub(l.mu[k][i], mul(q, l.mu[j][i]))
			}
			l.mu[k][j].Sub(l.mu[k][j], q)
		}
		if k == 0 {
			continue
		}
		slack := new(big.Rat).Sub(big.NewRat(3, 4), mul(l.mu[k][k-1], l.mu[k][k-1]))
		if l.squares[k].Cmp(mul(slack, l.squares[k-1])) < 0 {
			l.basis[k], l.basis[k-1] = l.basis[k-1], l.basis[k]
			k -= 2
		}
	}
}

// shortest returns the least of best and the squares of the non-zero vectors
// whose coefficients after k are those in x, which have used up spent.
func (l *integerLattice) shortest(x []int64, k int, spent, best *big.Rat) *big.Rat {
	if k < 0 {
		if spent.Sign() == 0 {
			return best
		}
		return spent
	}
	centre := new(big.Rat)
	for i := k + 1; i < len(x); i++ {
		centre.Sub(centre, mul(l.mu[i][k], big.NewRat(x[i], 1)))
	}
	start := nearest(centre).Int64()
	for _, way := range []int64{1, -1} {
		for x[k] = start + min(way, 0); ; x[k] += way {
			gap := new(big.Rat).Sub(big.NewRat(x[k], 1), centre)
			total := new(big.Rat).Add(spent, mul(mul(gap, gap), l.squares[k]))
			if total.Cmp(best) >= 0 {
				break
			}
			best = l.shortest(x, k-1, total, best)
		}
	}
	return best
}

func nearest(x *big.Rat) *big.Int {
	up := new(big.Rat).Add(x, big.NewRat(1, 2))
	return new(big.Int).Div(up.Num(), up.Denom())
}
