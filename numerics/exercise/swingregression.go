package exercise

import (
	"context"
	"slices"

	"mcexp/numerics/linear"
	"mcexp/numerics/moments"
	"mcexp/numerics/random"
	"mcexp/numerics/vec"
)

// fitSwing regresses what one more used right does to the later cash flows. A
// date has one set of coefficients for each quota, and for each number of used
// rights from the least possible at the next date to the most but one.
func (r Regression) fitSwing(ctx context.Context, d *design, s random.Stream) (*Rule, error) {
	rule, quotas := newRule(d.Dates), d.Swing.quotas()
	cash := make([]columns, len(quotas)) // by rights used, for the volume above the least
	for i, q := range quotas {
		cash[i] = newColumns(q.most+1, r.Paths)
	}
	base, change, fitted := 0.0, make([]float64, r.Paths), make([]float64, r.Paths)
	err := d.backwards(ctx, r.Paths, d.Dates-1, s, func(date int, x columns) error {
		p, err := d.project(date, x)
		if err != nil {
			return err
		}
		rule.Norms[date] = p.norms
		base += moments.Of(p.gain).Mean
		for i, q := range quotas {
			least, _ := q.used(date)
			lo, hi := q.used(date + 1)
			for used := lo; r.ValueIteration && used <= hi; used++ {
				p.fit(fitted, cash[i][used])
				copy(cash[i][used], fitted)
			}
			if least < lo { // one more right must be used now
				vec.AXPY(cash[i][least], 1, p.gain, cash[i][lo])
			}
			for used := lo; used < hi; used++ {
				vec.AXPY(change, -1, cash[i][used], cash[i][used+1])
				rule.Coefficients[date] = append(rule.Coefficients[date], p.fit(fitted, change)...)
				hold, use := cash[i][used], cash[i][used+1]
				for m, gain := range p.gain {
					hold[m] = pick(gain+fitted[m] > 0, gain+use[m], hold[m])
				}
			}
		}
		return ctx.Err()
	})
	for i, q := range quotas {
		rule.Fitted += float64(q.weight * moments.Of(cash[i][0]).Mean)
	}
	rule.Fitted = d.Swing.total(base, rule.Fitted)
	if r.Paths < pathsPerFunction*d.size {
		rule.Thin = d.Dates
	}
	return rule, err
}

// projection regresses many targets on the basis at one date.
type projection struct {
	norms, gain []float64
	directions  columns // orthonormal on the paths
	weights     columns // of each direction, in the basis
}

func (d *design) project(date int, x columns) (*projection, error) {
	paths := len(x[0])
	norms, err := d.measure(date, x)
	if err != nil {
		return nil, err
	}
	p := &projection{norms: norms, gain: make([]float64, paths)}
	factor, matrix := triangle(linear.Square(d.size)), newColumns(d.size, paths)
	for lo, hi := range blocks(paths) {
		basis, gain, err := d.evaluate(date, norms, x, lo, hi)
		if err != nil {
			return nil, err
		}
		copy(p.gain[lo:], gain)
		for j, f := range basis {
			copy(matrix[j][lo:], f)
		}
		factor.add(basis)
	}
	p.weights, _ = factor.orthonormal(d.size, max(1, paths/pathsPerFunction))
	for _, w := range p.weights {
		p.directions = append(p.directions, combine(make([]float64, paths), w, matrix))
	}
	return p, nil
}

// fit sets dst to the fitted values of y, and returns their coefficients.
func (p *projection) fit(dst, y []float64) []float64 {
	shares := make([]float64, len(p.directions))
	for i, e := range p.directions {
		shares[i] = vec.Dot(e, y)
	}
	combine(dst, shares, p.directions)
	return combine(slices.Clone(p.weights[0]), shares, p.weights)
}

// swing returns a swing's cash flow on one block of paths.
func (p *Policy) swing(s random.Stream, first uint64, n int) ([]float64, error) {
	d, quotas := p.design, p.design.Swing.quotas()
	x, base, cash, used := d.start(n), make([]float64, n), make([]float64, n), make([]int, n*len(quotas))
	offsets := make([]int, n) // of each path's coefficients
	for date := range d.Dates {
		if date > 0 {
			if err := d.move(x, n, s, first, date-1); err != nil {
				return nil, err
			}
		}
		basis, gain, err := d.evaluate(date, p.rule.Norms[date], x, 0, n)
		if err != nil {
			return nil, err
		}
		vec.AXPY(base, 1, gain, base)
		coefficients := p.rule.Coefficients[date]
		for i, q := range quotas {
			lo, hi := q.used(date + 1)
			rights, margin := used[i*n:(i+1)*n], p.scratch[:copy(p.scratch, gain)]
			for m, k := range rights {
				offsets[m] = (min(max(k, lo), hi-1) - lo) * d.size
			}
			for j := 0; j < d.size && lo < hi; j++ {
				for m, f := range basis[j] {
					margin[m] += float64(f * coefficients[offsets[m]+j])
				}
			}
			for m, k := range rights {
				use := min(count(k < lo)+count(margin[m] > 0), count(k < hi))
				rights[m] += use
				cash[m] += float64(float64(use) * q.weight * gain[m])
			}
			coefficients = coefficients[(hi-lo)*d.size:]
		}
	}
	for m := range cash {
		cash[m] = d.Swing.total(base[m], cash[m])
	}
	return cash, nil
}

// count returns 1 or 0, and compiles to no branch.
func count(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
