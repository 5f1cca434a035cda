package montecarlo

import (
	"mcexp/numerics/brownian"
	"mcexp/numerics/expr"
	"mcexp/numerics/model"
	"mcexp/numerics/path"
	"mcexp/numerics/payoff"
	"mcexp/numerics/random"
	"mcexp/numerics/scheme"
	"mcexp/stages/internal/sequence"
	"mcexp/stages/internal/statistics"
)

// simulation says which paths a sample is made of. Contracts with the same
// simulation share a pass.
type simulation struct {
	Model  model.Model   `attr:"model"`
	Scheme scheme.Scheme `attr:"scheme"`
	// The grid has Steps steps and the Dates, and each step is split in Refine.
	Maturity float64   `attr:"maturity"`
	Dates    []float64 `attr:"dates"`
	Steps    int       `attr:"steps"`
	Refine   int       `attr:"refine"`
	Legs     []leg     `attr:"legs"`

	// Parameter, if set, is what the legs' bumps and the Derivative vary.
	Parameter string `attr:"parameter"`
	// Derivative, if set, replaces each payoff by its derivative by that method.
	Derivative string `attr:"derivative"`

	// InJumps says that the parameter is the jumps', so that a bump makes another model.
	InJumps bool `attr:"in_jumps"`

	// CountDiverged adds an output that is 1 in a diverged sample, whose others are 0.
	CountDiverged bool `attr:"count_diverged"`

	// SameBridges keeps the antithetic path's bridges as they are.
	SameBridges bool         `attr:"same_bridges"`
	Antithetic  bool         `attr:"antithetic"`
	Shift       []*expr.Node `attr:"shift"`
	// Points are randomised Randomizations times, or once if they are random.
	Points         sequence.Spec         `attr:"points"`
	Construction   brownian.Construction `attr:"construction"`
	Randomizations int                   `attr:"randomizations"`
	// Size is the number of points, if they depend on it.
	Size   int64         `attr:"size"`
	Stream random.Stream `attr:"stream"`
}

// leg is one discretised path of a sample.
type leg struct {
	Steps    int     `attr:"steps"` // in each step of the grid
	Exact    bool    `attr:"exact"` // by the exact scheme, not the study's
	Copy     int     `attr:"copy"`
	Reversed bool    `attr:"reversed"`
	Bump     float64 `attr:"bump"`
	Weight   float64 `attr:"weight"`
	// Fine is its weight in the fine payoff. If none has one, that is the first leg's.
	Fine float64 `attr:"fine"`
	// Scheme, if set, takes the place of the study's.
	Scheme scheme.Scheme `attr:"scheme"`
}

// single is the plain sample: one leg, on the grid.
var single = []leg{{Steps: 1, Weight: 1}}

// difference is a fine leg less a coarse one.
func difference(refinement int) []leg {
	return []leg{{Steps: refinement, Weight: 1}, {Steps: 1, Weight: -1}}
}

func (s simulation) grid() path.Grid {
	return path.NewGrid(s.Maturity, s.Steps, s.Dates).Refine(s.Refine)
}

func (s simulation) legSteps() []int {
	steps := make([]int, len(s.Legs))
	for i, l := range s.Legs {
		steps[i] = l.Steps
	}
	return steps
}

// pieces returns the number of intervals that the Brownian path is drawn on.
func (s simulation) pieces() int { return path.Pieces(s.grid(), s.legSteps()) }

// firstSteps returns the number of steps of the first leg.
func (s simulation) firstSteps() int { return s.grid().Steps() * s.Legs[0].Steps }

// cost returns the path steps of one sample.
func (s simulation) cost() int {
	steps := 0
	for _, l := range s.Legs {
		steps += l.Steps
	}
	return steps * s.grid().Steps() * len(s.signs())
}

// signs lists whether each copy of the legs is negated.
func (s simulation) signs() []bool {
	if s.Antithetic {
		return []bool{false, true}
	}
	return []bool{false}
}

// reading says what is read from the paths. Its first output is the sample's
// value, and its Report names the others.
type reading struct {
	Payoff   payoff.Payoff `attr:"payoff"`
	Variates []variate     `attr:"variates"`
	Report   report        `attr:"report"`
	// Observed, if set, takes the place of the payoff as the value.
	Observed *observation `attr:"observed"`
	// Distance, if set, makes the value a distance between two legs, to the Power.
	Distance string `attr:"distance"`
	Power    int    `attr:"power"`
}

// report names the outputs after the value.
type report string

const (
	reportNothing report = ""
	// reportFine is the first leg's payoff.
	reportFine report = "fine"
	// reportPlain has the mean square of a sample without variance reduction.
	reportPlain report = "plain"
	// reportControls is reportPlain, then each control, with all co-moments.
	reportControls report = "controls"
	// reportTilt is q = value², then q·W_j, then q·W_j·W_k for k ≤ j.
	reportTilt report = "tilt"
	// reportLaw has, in place of the value, the observation at each of its times.
	reportLaw report = "law"
)

// firstControl is the output of the first control under reportControls.
const firstControl = 2

// extras returns what a batch keeps beside the outputs' moments.
func (c reading) extras() statistics.Extras {
	if c.Report == reportLaw {
		return statistics.Extras{Bins: c.Observed.Bins}
	}
	return statistics.Extras{Comoments: c.Report == reportControls}
}
