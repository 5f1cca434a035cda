package solver

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"mcexp/internal/spec"
	"mcexp/numerics/fourier"
	"mcexp/results"
	"mcexp/stages/stage"
)

var carrMadanKind = &stage.Kind{Name: "carr_madan", Version: 2}

// CarrMadan prices by the FFT.
type CarrMadan struct {
	Points      int       `attr:"points,optional" range:"[4,4194304]" help:"The length of the FFT, a power of two. By default it doubles until the tail is below 1e-12 of the spot, up to 2^20."`
	Spacing     float64   `attr:"spacing,optional" range:"[1e-9,1e6]" help:"The distance between frequencies. By default it keeps aliasing below 1e-13 of the spot."`
	Damping     *float64  `attr:"damping,optional" help:"The power α of the strike that multiplies the price. By default it is where the integrand is lowest."`
	StrikeRange []float64 `attr:"strike_range,optional" range:"(0,inf)" help:"The lowest and highest strike. Each strike of the FFT between them gets a row, in the column strike; the payoff's own is one of them."`
}

// Validate checks the length and the range.
func (e CarrMadan) Validate() error {
	if bits.OnesCount(uint(e.Points)) > 1 {
		return spec.Errorf("points", "%d is not a power of two", e.Points).Fix("use %d", 1<<bits.Len(uint(e.Points)))
	}
	if r := e.StrikeRange; r != nil && (len(r) != 2 || r[0] >= r[1]) {
		return spec.Errorf("strike_range", "the range is not an interval").Fix("write it as [lowest, highest]")
	}
	return nil
}

// Kind names the algorithm.
func (CarrMadan) Kind() *stage.Kind { return carrMadanKind }

// Deterministic implements stage.Deterministic.
func (CarrMadan) Deterministic() {}

// Columns declares the table.
func (e CarrMadan) Columns(stage.Problem) []results.Field {
	if e.StrikeRange == nil {
		return transformFields
	}
	return append(slices.Clone(transformFields), results.Field{Name: "strike", Help: "The strike."})
}

// Check refuses a model or payoff without a transform.
func (e CarrMadan) Check(p stage.Problem) error {
	t, err := newTransform(p)
	if err == nil && !e.wants(t.spot*t.option.Strike) {
		return spec.Errorf("strike_range", "the range leaves out the payoff's strike, on which the FFT is centred").In("estimator").Fix("widen it, or move the strike")
	}
	return err
}

func (e CarrMadan) wants(strike float64) bool {
	return e.StrikeRange == nil || e.StrikeRange[0] <= strike*(1+1e-12) && strike*(1-1e-12) <= e.StrikeRange[1]
}

// Run returns a row per strike.
func (e CarrMadan) Run(_ context.Context, _ stage.Env, p stage.Problem) (*results.Table, error) {
	t, err := newTransform(p)
	if err != nil {
		return nil, err
	}
	grid := fourier.Grid{Points: e.Points, Spacing: e.Spacing, Damping: e.Damping}
	for _, strike := range e.StrikeRange {
		grid.Reach = max(grid.Reach, math.Abs(math.Log(strike/t.spot/t.option.Strike)))
	}
	quotes, err := fourier.CarrMadan(t.law, t.option, grid)
	if err != nil {
		return nil, explain(err)
	}
	table := results.NewTable(e.Columns(p)...)
	// The error oscillates in the strike, so the largest that a sample of the
	// strikes shows holds for all. The payoff's own is in the middle.
	var missed float64
	stride := len(quotes)/32 + 1
	for i := len(quotes) / 2 % stride; i < len(quotes); i += stride {
		if e.wants(t.spot * quotes[i].Strike) {
			missed = max(missed, t.lewisError(quotes[i].Strike, quotes[i].Result))
		}
	}
	if missed > 1e-8 && e.Damping != nil && e.Points == 0 && e.Spacing == 0 {
		table.Warnf("with this damping the terms cancel or die away too soon, and the error is about %.1g; leave it out, or use lewis", math.Abs(t.scale)*missed)
	}
	for _, q := range quotes {
		q.Error = max(q.Error, missed)
		row, err := t.row(table, q.Result, e.Points == 0 && e.Spacing == 0)
		if err != nil {
			return nil, err
		}
		if e.wants(t.spot * q.Strike) {
			table.AppendNumbers(append(row, t.spot*q.Strike)...)
		}
	}
	return table, nil
}
