package model

import (
	"math"
	"slices"

	"mcexp/internal/spec"
	"mcexp/numerics/linear"
)

// correlationMatrix expands the correlation attribute for n noises: nothing,
// one number for every pair, or the whole matrix.
func correlationMatrix(given [][]float64, n int) ([][]float64, error) {
	single := len(given) == 1 && len(given[0]) == 1
	if given != nil && !single {
		return given, checkCorrelation(given, n)
	}
	c := linear.Square(n)
	for i := range c {
		for j := range c {
			if i == j {
				c[i][j] = 1
			} else if single {
				c[i][j] = given[0][0]
			}
		}
	}
	return c, nil
}

func checkCorrelation(c [][]float64, n int) error {
	if len(c) != n || slices.ContainsFunc(c, func(row []float64) bool { return len(row) != n }) {
		return spec.Errorf("correlation", "the correlation is not a %d × %d matrix", n, n).
			Fix("give one row for each Brownian motion, or one number for every pair")
	}
	for i := range c {
		if c[i][i] != 1 {
			return spec.Errorf("correlation", "diagonal entry %d of the correlation is %g", i+1, c[i][i]).Fix("set it to 1")
		}
		for j := range i {
			if math.Abs(c[i][j]-c[j][i]) > 1e-12 {
				return spec.Errorf("correlation", "the correlation is not symmetric").
					Fix("make entries (%d, %d) and (%d, %d) equal", i+1, j+1, j+1, i+1)
			}
		}
	}
	return nil
}

// correlationFactor returns the Cholesky factor, or nil for independent noises.
func correlationFactor(given [][]float64, n int) ([][]float64, error) {
	if given == nil {
		return nil, nil
	}
	c, err := correlationMatrix(given, n)
	if err != nil {
		return nil, err
	}
	l, ok := linear.Cholesky(c)
	if !ok {
		return nil, spec.Errorf("correlation", "the correlation matrix is not positive semidefinite, so no Brownian motions have it").
			Fix("move the entries toward 0; one number for all pairs must be at least %.4g", -1/float64(n-1))
	}
	return l, nil
}
