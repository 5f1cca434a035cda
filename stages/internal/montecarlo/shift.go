package montecarlo

import (
	"context"
	"math"
	"slices"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/linear"
	"mcexp/stages/internal/statistics"
	"mcexp/stages/stage"
)

// maxShifted bounds the Brownian motions whose drift is optimised, since a
// pilot has an output for each pair.
const maxShifted = 16

// shiftSearch minimises the second moment over constant drifts θ. Its logarithm
// is convex, with gradient θ·T − E[W] and Hessian T·I + Cov[W], where W is the
// final Brownian motion and paths are weighted by their squared value.
type shiftSearch struct {
	job  job
	work float64
}

func (s *shiftSearch) run(ctx context.Context, env stage.Env) ([]*expr.Node, error) {
	const most, enough = 8, 0.01 // Newton steps; the last one's squared length, in deviations
	s.job.Antithetic, s.job.Variates, s.job.Report = false, nil, reportTilt
	theta, err := s.start(ctx, env)
	for range most {
		var t statistics.Tally
		if err == nil {
			t, err = s.at(ctx, env, theta)
		}
		if err != nil || t.Outputs[0].Mean == 0 {
			break
		}
		step := s.newton(t, theta)
		for k := range theta {
			theta[k] += step[k]
		}
		if linear.Dot(step, step)*s.job.Maturity < enough {
			break
		}
	}
	return constants(theta), err
}

// start returns a drift under which some path pays: none, or else ever larger
// ones along each Brownian motion and along all together.
func (s *shiftSearch) start(ctx context.Context, env stage.Env) ([]float64, error) {
	m, root := len(s.job.Shift), math.Sqrt(s.job.Maturity)
	trials := [][]float64{make([]float64, m)}
	for _, size := range []float64{3, -3, 6, -6} {
		for k := range m {
			trials = append(trials, make([]float64, m))
			trials[len(trials)-1][k] = size / root
		}
		trials = append(trials, slices.Repeat([]float64{size / root / math.Sqrt(float64(m))}, m))
	}
	for _, theta := range trials {
		if t, err := s.at(ctx, env, theta); err != nil || t.Outputs[0].Mean > 0 {
			return theta, err
		}
	}
	return nil, spec.Errorf("optimize_shift", "the payoff is zero on every pilot path, even with drifts of 6 standard deviations").
		Fix("check that the option can pay; then give a shift that leads there")
}

func (s *shiftSearch) at(ctx context.Context, env stage.Env, theta []float64) (statistics.Tally, error) {
	s.job.Shift = constants(theta)
	s.work += s.job.work()
	samples, err := run(ctx, env, s.job)
	if err != nil {
		return statistics.Tally{}, err
	}
	return samples[0][0], nil
}

func (s *shiftSearch) newton(t statistics.Tally, theta []float64) []float64 {
	weighted := func(output int) float64 { return t.Outputs[output].Mean / t.Outputs[0].Mean }
	hessian, descent, next := linear.Square(len(theta)), make([]float64, len(theta)), len(theta)+1
	for j := range theta {
		descent[j] = math.FMA(-theta[j], s.job.Maturity, weighted(1+j))
		for k := range j + 1 {
			hessian[j][k] = math.FMA(-weighted(1+j), weighted(1+k), weighted(next))
			next++
		}
		hessian[j][j] += s.job.Maturity
	}
	return linear.Solve(hessian, descent)
}

func constants(values []float64) []*expr.Node {
	trees := make([]*expr.Node, len(values))
	for i, v := range values {
		trees[i] = expr.Const(v)
	}
	return trees
}
