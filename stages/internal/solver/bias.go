package solver

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"mcexp/internal/spec"
)

// assessment is a solution together with the others that measure its error.
type assessment struct {
	*equation
	grid
	// fine is on the grid, and coarse has half its steps in both directions.
	fine, coarse solution
	// discretisation and truncation estimate the errors at x that the steps and
	// the ends of the range cause.
	discretisation, truncation func(x float64) float64
	warnings                   []string
}

// bias is the change from the coarse grid, which for a scheme of second order
// is three times the error. Where the two estimates show that it falls short,
// they are added to it.
func (a *assessment) bias(x float64) float64 {
	change := a.change(x)
	if estimate := a.discretisation(x) + 1.25*a.truncation(x); estimate > 1.1*change {
		return change + estimate
	}
	return change
}

func (a *assessment) change(x float64) float64 { return distance(a.fine, a.coarse)(x) }

func distance(a, b solution) func(float64) float64 {
	return func(x float64) float64 { return math.Abs(a.value(x) - b.value(x)) }
}

func (g grid) halved() grid {
	g.spaceSteps, g.Steps, g.AllowUnstable = g.spaceSteps/2, (g.Steps+1)/2, true
	return g
}

// stable returns the grid with a scheme that needs no limit on its steps.
func (g grid) stable() grid {
	if g.Theta < 0.5 {
		g.Theta, g.Rannacher = 0.5, 2
	}
	return g
}

// maxWidenings is how often an automatic range may gain six more deviations.
const maxWidenings = 4

// assess solves the equation and measures the error: at the spot, or everywhere
// if asked. It widens an automatic range that proves too narrow.
func (e *equation) assess(ctx context.Context, g grid, everywhere bool) (*assessment, error) {
	none := func(float64) float64 { return 0 }
	a := &assessment{equation: e, grid: g, discretisation: none, truncation: none}
	for widenings := 0; ; widenings++ {
		var err error
		a.fine, err = e.price(ctx, a.grid, nil)
		if err != nil {
			return nil, err
		}
		a.coarse, err = e.price(ctx, a.halved(), nil)
		if err != nil || a.fine.unstable {
			return a, err
		}
		a.truncation, err = a.effectOfEnds(ctx, a.widened([2]bool{}))
		if err != nil {
			return nil, err
		}
		if !a.matters(a.truncation(e.spot)) {
			break
		}
		wider := a.widened(g.given)
		gain, err := a.effectOfEnds(ctx, wider)
		if err != nil {
			return nil, err
		}
		if widenings == maxWidenings || !a.matters(gain(e.spot)) {
			a.warnOfRange()
			break
		}
		a.grid, a.uniformUpTo = wider, 10
	}
	if err := a.warnOfFarBoundary(ctx); err != nil {
		return nil, err
	}
	if err := a.measureSteps(ctx, everywhere); err != nil {
		return nil, err
	}
	return a, a.checkResolved()
}

// matters reports whether an error at the spot outweighs that of the steps, and
// shows in the digits that anybody reads.
func (a *assessment) matters(size float64) bool {
	return size > max(a.change(a.spot), 1e-5*math.Abs(a.fine.value(a.spot)), 1e-9*a.payments())
}

// payments returns the size of the payments within a few spots of the spot, or
// that of the state if there are none.
func (e *equation) payments() float64 {
	var largest float64
	for _, k := range []float64{-0.9, -0.5, 0, 0.5, 1, 4} {
		if p := e.largestPayment(e.spot + k*max(math.Abs(e.spot), 1)); moderate(p) {
			largest = max(largest, p)
		}
	}
	return cmp.Or(largest, e.size())
}

func (a *assessment) warnf(format string, args ...any) {
	a.warnings = append(a.warnings, fmt.Sprintf(format, args...))
}

// measureSteps sets discretisation. If the changes over three grids fall by a
// ratio that fits the scheme's order, the error is the rest of that geometric
// series. If not, it takes a finer grid to tell. At the order p the error is
// the change to that grid over 1 − 2⁻ᵖ: twice it for p = 1, and 1.6 times it for
// p = 3/2, to which a free boundary can slow Crank-Nicolson.
func (a *assessment) measureSteps(ctx context.Context, everywhere bool) error {
	if wide, err := a.measureWideCells(ctx); wide || err != nil {
		return err
	}
	if !everywhere && !a.fine.rough && a.spaceSteps >= 64 {
		coarsest, err := a.price(ctx, a.halved().halved(), nil)
		if err != nil {
			return err
		}
		value, before := a.fine.value(a.spot), a.coarse.value(a.spot)
		last, previous := value-before, before-coarsest.value(a.spot)
		ratio := previous / last
		if a.Theta == 0.5 && 3 < ratio && ratio < 5 || a.Theta != 0.5 && 1.95 < ratio && ratio < 2.2 {
			a.discretisation = func(x float64) float64 { return a.change(x) / (ratio - 1) }
			return nil
		}
		if max(math.Abs(last), math.Abs(previous)) <= 1e-12*math.Abs(value) {
			return nil
		}
	}
	g := a.stable()
	g.spaceSteps, g.checking = 2*g.spaceSteps, true
	finer, err := a.price(ctx, g, nil)
	factor := 1.6
	if g.Theta > 0.5 || a.fine.upwind {
		factor = 2
	}
	a.discretisation = func(x float64) float64 { return factor * distance(a.fine, finer)(x) }
	return err
}

// measureWideCells sets discretisation if the user's range or mesh puts most of
// the state's law into one cell. Grids of that family then agree on a wrong
// value, so it takes the automatic grid to tell.
func (a *assessment) measureWideCells(ctx context.Context) (wide bool, err error) {
	spread := math.Sqrt(a.variance.at(0, a.spot)*a.maturity) + math.Abs(a.drift.at(0, a.spot))*a.maturity
	cell := cellAt(a.fine.nodes, a.spot)
	if a.given == [2]bool{} && a.spacing == "" || cell < min(spread, cmp.Or(a.size(), spread))/2 {
		return false, nil
	}
	g, err := FiniteDifference{ThetaScheme: ThetaScheme{Theta: 0.5, SpaceSteps: 1000, Rannacher: 2}}.grid(a.equation)
	if err != nil {
		return false, err
	}
	automatic, err := a.price(ctx, g, nil)
	if err != nil || cell < 10*cellAt(automatic.nodes, a.spot) {
		return false, ctx.Err()
	}
	a.discretisation = func(x float64) float64 { return 1.25 * distance(a.fine, automatic)(x) }
	if a.matters(a.discretisation(a.spot) / 4) {
		a.warnf("the cell at the spot is %.3g wide, too wide to resolve the law of the state; remove lower, upper and mesh, or use far more space_steps", cell)
	}
	return true, nil
}

// checkResolved refuses a value that has no right digit, and whose error dwarfs
// the payments.
func (a *assessment) checkResolved() error {
	value, bias := a.fine.value(a.spot), a.bias(a.spot)
	if bias <= max(0.9*math.Abs(value), a.payments(), math.Abs(a.spot), 1) {
		return nil
	}
	remedy := "check the volatility and the maturity, and that the payoff has a finite mean; or set lower and upper nearer to the spot"
	if a.given != [2]bool{} || a.spacing != "" {
		remedy = "remove lower, upper and mesh, or use far more space_steps"
	}
	return spec.Errorf("", "the solution has blown up: it is %.3g with an error of about %.3g, on a grid from %.3g to %.3g", value, bias, a.ends[lower], a.ends[upper]).
		In("estimator").Fix("%s", remedy)
}
