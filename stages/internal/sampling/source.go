package sampling

import (
	"context"

	"mcexp/internal/spec"
	"mcexp/numerics/random"
	"mcexp/numerics/variate"
	"mcexp/stages/internal/sequence"
	"mcexp/stages/stage"
)

// maxNumbers is the most numbers that a study of points holds at once.
const maxNumbers = 1 << 24

// Source is where a study of points gets them.
type Source struct {
	sequence.Spec
	Congruential []Congruential `block:"congruential" help:"A linear congruential generator, whose successive numbers take the place of the sequence."`
	Successive   bool           `attr:"successive" default:"false" help:"Make each point of successive numbers of the one-dimensional sequence, as one does with a generator. It ruins a low-discrepancy sequence."`
}

// Congruential declares the generator x ← (a·x + c) mod m.
type Congruential struct {
	Modulus    int64  `attr:"modulus" range:"[2,4503599627370496]" help:"m in x ← (a·x + c) mod m. The numbers are (x + ½)/m."`
	Multiplier int64  `attr:"multiplier" range:"[1,inf)" help:"a, which is below m."`
	Increment  int64  `attr:"increment" default:"0" range:"[0,inf)" help:"c, which is below m."`
	Start      *int64 `attr:"start,optional" range:"[0,inf)" help:"The state before the first number. By default the seed picks one."`
}

// Validate keeps the constants below the modulus.
func (c Congruential) Validate() error {
	const remedy = "give its remainder, which is %d"
	switch {
	case c.Multiplier >= c.Modulus:
		return spec.Errorf("multiplier", "the multiplier is not below the modulus").Fix(remedy, c.Multiplier%c.Modulus)
	case c.Increment >= c.Modulus:
		return spec.Errorf("increment", "the increment is not below the modulus").Fix(remedy, c.Increment%c.Modulus)
	case c.Start != nil && *c.Start >= c.Modulus:
		return spec.Errorf("start", "the start is not below the modulus").Fix(remedy, *c.Start%c.Modulus)
	case c.Start != nil && *c.Start == 0 && c.Increment == 0:
		return spec.Errorf("start", "without an increment the generator never leaves 0").Fix("start at 1")
	}
	return nil
}

func (c Congruential) generator() variate.Congruential {
	return variate.Congruential{Modulus: uint64(c.Modulus), Multiplier: uint64(c.Multiplier), Increment: uint64(c.Increment)}
}

// start returns the given state, or a random one that is prime to the modulus,
// since any other shortens the period of a generator without an increment.
func (c Congruential) start(s random.Stream) uint64 {
	if c.Start != nil {
		return uint64(*c.Start)
	}
	for q := s.Path(0); ; {
		x := int64(q.Uniform() * float64(c.Modulus))
		a, b := x, c.Modulus
		for b != 0 {
			a, b = b, a%b
		}
		if a == 1 {
			return uint64(x)
		}
	}
}

// checkPoints refuses a set that cannot be made or held.
func (s Source) checkPoints(points int64, dimensions int) error {
	switch {
	case len(s.Congruential) > 1:
		return spec.Errorf("", "an estimator studies one generator, not %d", len(s.Congruential)).In("estimator").
			Fix("give each its own estimator, and list those in the study")
	case len(s.Congruential) == 1 && !s.Random():
		return spec.Errorf("sequence", "the points cannot come from both a %s sequence and a generator", s.Sequence).In("estimator").
			Fix("remove sequence or the congruential block")
	case points > maxNumbers/int64(dimensions):
		return spec.Errorf("points", "%d points in %d dimensions are more than the limit of %d numbers", points, dimensions, maxNumbers).
			In("estimator").Fix("use at most %d", maxNumbers/dimensions)
	case s.Successive:
		return s.Check(1, points*int64(dimensions))
	}
	return s.Check(dimensions, points)
}

// coordinates returns x[k][i], coordinate k of point i.
func (s Source) coordinates(ctx context.Context, env stage.Env, p stage.Problem, points int64, dimensions int) ([][]float64, error) {
	stream := p.Stream(random.Pricing)
	x := make([][]float64, dimensions)
	for k := range x {
		x[k] = make([]float64, points)
	}
	if len(s.Congruential) == 1 {
		g, state := s.Congruential[0].generator(), s.Congruential[0].start(stream)
		for i := range points {
			for _, axis := range x {
				state = g.Fill(axis[i:i+1], state)
			}
		}
		return x, nil
	}
	if s.Successive {
		set, err := s.Open(ctx, env, 1, points*int64(dimensions), stream)
		if err != nil {
			return nil, err
		}
		point := make([]float64, dimensions)
		for i := range points {
			set.Fill(point, uint64(i)*uint64(dimensions), 0)
			for k, u := range point {
				x[k][i] = u
			}
		}
		return x, nil
	}
	set, err := s.Open(ctx, env, dimensions, points, stream)
	if err != nil {
		return nil, err
	}
	for k, axis := range x {
		set.Fill(axis, 0, k)
	}
	return x, nil
}
