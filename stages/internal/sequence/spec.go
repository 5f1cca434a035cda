// Package sequence declares the attributes by which an estimator chooses its
// points, and opens the point set that they name.
package sequence

import (
	"context"

	"mcexp/internal/spec"
	"mcexp/numerics/qmc"
	"mcexp/numerics/random"
	"mcexp/stages/stage"
)

// Spec chooses a point set. The zero value is independent random points.
type Spec struct {
	Sequence      string `attr:"sequence" default:"random" choices:"random,stratified,latin_hypercube,van_der_corput,halton,faure,sobol,lattice" help:"The points behind the samples: independent, stratified in the first coordinate or in each, or a low-discrepancy sequence."`
	Randomization string `attr:"randomization" default:"best" choices:"best,scramble,shift,none" help:"How a low-discrepancy sequence is made random. The best is a shift for a lattice, and scrambling for the others; none drops the origin and gives no standard error."`
	Strata        int64  `attr:"strata" default:"0" range:"[0,4294967295]" help:"The number of strata of stratified or latin_hypercube points, which must divide the points; 0 for one stratum a point."`
}

// Kind is the version of the point sets.
var Kind = &stage.Kind{Name: "sequence", Version: 1, Uses: []*stage.Kind{latticeKind}}

// Kinds lists what belongs in the Uses of a kind that calls Open.
var Kinds = []*stage.Kind{Kind, latticeKind}

// Stages has the zero value of each stage that Open asks for.
var Stages = []stage.Stage{LatticeSearch{}}

// dimensionLimits has the low-discrepancy sequences.
var dimensionLimits = map[string]int{
	"van_der_corput": 1,
	"halton":         qmc.HaltonDimensions,
	"faure":          qmc.FaureDimensions,
	"sobol":          qmc.SobolDimensions,
	"lattice":        qmc.LatticeDimensions,
}

// Random reports whether the points are independent, so that their own spread
// gives a standard error. Any other set needs replicates for one.
func (s Spec) Random() bool { return s.Sequence == "random" || s.Sequence == "" }

// Fixed reports whether every stream gives the same points, so that replicates
// say nothing about the error.
func (s Spec) Fixed() bool { return s.Randomization == string(qmc.None) }

// Extensible reports whether the points do not depend on their total.
func (s Spec) Extensible() bool { return s.Random() || s.lowDiscrepancy() }

func (s Spec) lowDiscrepancy() bool { return dimensionLimits[s.Sequence] > 0 }

func (s Spec) randomization() qmc.Randomization {
	switch {
	case s.Randomization != "best" && s.Randomization != "":
		return qmc.Randomization(s.Randomization)
	case s.Sequence == "lattice":
		return qmc.Shift
	}
	return qmc.Scramble
}

// Check refuses a set of that size, with a *spec.Error. Points may be 0 if the
// set is extensible.
func (s Spec) Check(dimensions int, points int64) error {
	limit := dimensionLimits[s.Sequence]
	switch {
	case s.Strata > 0 && s.Extensible():
		return spec.Errorf("strata", "%s points have no strata", s.Sequence).In("estimator").
			Fix(`remove strata, or set sequence to "stratified" or "latin_hypercube"`)
	case !s.lowDiscrepancy() && s.Randomization != "best" && s.Randomization != "":
		return spec.Errorf("randomization", "%s points are random already", s.Sequence).In("estimator").
			Fix(`remove randomization, or choose a sequence such as "sobol"`)
	case s.Sequence == "lattice" && s.randomization() == qmc.Scramble:
		return spec.Errorf("randomization", "scrambling would destroy a lattice").In("estimator").
			Fix(`use "shift"`)
	case s.lowDiscrepancy() && dimensions > limit:
		remedy := `use fewer steps, or sequence = "latin_hypercube", which has no such limit`
		if dimensions <= qmc.SobolDimensions {
			remedy = `use sequence = "sobol"`
		}
		return spec.Errorf("sequence", "a sample needs %d dimensions, and the %s sequence has %d", dimensions, s.Sequence, limit).
			In("estimator").Fix("%s", remedy)
	case !s.Random() && points > qmc.MaxPoints:
		return spec.Errorf("sequence", "a %s set has at most %d points, not %d", s.Sequence, int64(qmc.MaxPoints), points).
			In("estimator").Fix("use fewer points in more replicates")
	case !s.Extensible() && points < 1:
		return spec.Errorf("sequence", "%s points need their number in advance", s.Sequence).In("estimator").
			Fix(`give a fixed number, or use sequence = "sobol" or "lattice", which can grow`)
	case s.Strata > 0 && points%s.Strata != 0:
		return spec.Errorf("strata", "%d points do not fill %d strata evenly, which would bias a mean", points, s.Strata).
			In("estimator").Fix("make the points of each replicate a multiple of the strata, or remove strata")
	}
	return nil
}

// Open returns the point set that a stream randomises.
func (s Spec) Open(ctx context.Context, env stage.Env, dimensions int, points int64, stream random.Stream) (qmc.Points, error) {
	if err := s.Check(dimensions, points); err != nil {
		return nil, err
	}
	strata := uint64(s.Strata)
	if strata == 0 {
		strata = uint64(points)
	}
	switch s.Sequence {
	case "stratified":
		return qmc.Stratified(strata, stream), nil
	case "latin_hypercube":
		return qmc.LatinHypercube(strata, stream), nil
	case "van_der_corput", "halton":
		return qmc.Halton(dimensions, s.randomization(), stream), nil
	case "faure":
		return qmc.Faure(dimensions, s.randomization(), stream), nil
	case "sobol":
		return qmc.Sobol(dimensions, s.randomization(), stream), nil
	case "lattice":
		z, err := generator(ctx, env, dimensions)
		if err != nil {
			return nil, err
		}
		return qmc.Lattice(z, s.randomization(), stream), nil
	}
	return qmc.Random(stream), nil
}
