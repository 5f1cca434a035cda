package multilevel

import (
	"math"
	"math/rand/v2"

	"mcexp/numerics/moments"
)

// law is a normal variable on most paths. On the others, which have that chance,
// it is size times an exponential variable.
type law struct {
	mean, variance float64
	chance, size   float64
}

func (l law) expectation() float64 {
	return (1-l.chance)*l.mean + l.chance*l.size
}

// stream is a growing sample of a law. Only its rare paths are drawn one by one,
// so that a run of millions of paths is quick.
type stream struct {
	common, rare moments.Moments
}

func (s *stream) grow(l law, paths float64, sequence bool, rng *rand.Rand) moments.Moments {
	n := paths - s.common.N - s.rare.N
	for left := n; l.chance > 0; n-- {
		left -= math.Ceil(rng.ExpFloat64() / -math.Log1p(-l.chance))
		if left < 0 {
			break
		}
		s.rare = s.rare.Merge(moments.Moments{N: 1, Mean: l.size * rng.ExpFloat64()})
	}
	if n > 0 {
		v := l.variance * math.Exp(rng.NormFloat64()*math.Sqrt(2/(n+8)))
		mean := l.mean + rng.NormFloat64()*commonError(l.variance, n, sequence)
		s.common = s.common.Merge(moments.Moments{N: n, Mean: mean, M2: n * v, M4: 3 * n * v * v})
	}
	return s.common.Merge(s.rare)
}

// commonError is the standard error of the normal part, on which a sequence
// gains a factor of 8. It gains nothing on the rare paths.
func commonError(variance, paths float64, sequence bool) float64 {
	if sequence {
		variance /= 64
	}
	return math.Sqrt(variance / paths)
}

// synthetic is a problem that is given by the law of each level's correction.
type synthetic struct {
	Rule
	correction func(level float64) law
}

func (p synthetic) value() float64 {
	sum := 0.0
	for l := range 80 {
		sum += p.correction(float64(l)).expectation()
	}
	return sum
}

// syntheticRun is the Sampler of one run. Like the estimator mlmc, it ends at
// level 16.
type syntheticRun struct {
	synthetic
	rng                  *rand.Rand
	corrections, payoffs [17]stream
	rounds               float64
}

func (s *syntheticRun) Sample(paths []float64) ([]Level, error) {
	s.rounds++
	levels := make([]Level, len(paths))
	for l, n := range paths {
		n, stream := math.Ceil(n), &s.corrections[l]
		y := stream.grow(s.correction(float64(l)), n, s.Sequence, s.rng)
		payoff := y
		if l > 0 {
			payoff = s.payoffs[l].grow(s.correction(0), n, s.Sequence, s.rng)
		}
		common := stream.common.M2 / n
		levels[l] = Level{
			Correction: y, Payoff: payoff, Cost: steps(l), Steps: 1 << l,
			StdError:     math.Hypot(commonError(common, n, s.Sequence), math.Sqrt(max(0, y.Variance()-common)/n)),
			RoundingOnly: y.Mean*y.Mean+y.Variance() <= 1e-18*(payoff.Mean*payoff.Mean+payoff.Variance()),
		}
	}
	return levels, nil
}

func (s *syntheticRun) Cost(level int) (float64, error) {
	if level == len(s.corrections) {
		return 0, &Unconverged{"too deep"}
	}
	return steps(level), nil
}

// steps counts those of the fine and the coarse path.
func steps(level int) float64 {
	fine := 1 << level
	return float64(fine + fine/2)
}

// outcome has the root-mean-square error of many runs, in units of epsilon, and
// their mean work and rounds of sampling.
type outcome struct{ rmse, work, rounds float64 }

func (p synthetic) repeat(runs int, without guard) outcome {
	p.Refinement, p.without = 2, without
	var o outcome
	value, initial := p.value(), 2000.0
	if p.Sequence {
		initial = 128
	}
	for seed := range runs {
		s := &syntheticRun{synthetic: p, rng: rand.New(rand.NewPCG(1, uint64(seed)))}
		run, _, _ := p.Converge(s, initial)
		estimate, _ := run.Estimate()
		miss := (estimate - value) / p.Epsilon
		o.rmse += miss * miss
		o.rounds += s.rounds
		for _, l := range run.Levels {
			o.work += l.work()
		}
	}
	n := float64(runs)
	return outcome{math.Sqrt(o.rmse / n), o.work / n, o.rounds / n}
}
