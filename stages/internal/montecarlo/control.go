package montecarlo

import (
	"slices"

	"mcexp/internal/contract"
	"mcexp/internal/spec"
	"mcexp/numerics/analytic"
	"mcexp/numerics/expr"
	"mcexp/numerics/path"
	"mcexp/numerics/payoff"
	"mcexp/numerics/sde"
	"mcexp/stages/internal/statistics"
)

// Control is a control variate: a payoff on the same paths, with a known mean.
type Control struct {
	Type        string        `label:"type"`
	Payoff      payoff.Payoff `attr:"payoff,optional" help:"For the label payoff: the control, with the study's maturity. The label parity takes the call less the put, and geometric takes the geometric form of an Asian or basket option."`
	Mean        *float64      `attr:"mean,optional" help:"The control's price, or under a Greek that derivative of it. By default it comes from a closed form."`
	Coefficient *float64      `attr:"coefficient,optional" help:"The multiple of the control that is subtracted. By default a pilot run finds the best."`
}

var controlTypes = []string{"parity", "geometric", "payoff"}

func (c Control) estimated() bool { return c.Coefficient == nil }

// variate is a control as a batch sees it. With no Payoff it is the call less the put.
type variate struct {
	Payoff      payoff.Payoff `attr:"payoff"`
	Mean        float64       `attr:"mean"`
	Coefficient float64       `attr:"coefficient"`
}

func (c Control) variate(j job) (h variate, err error) {
	switch {
	case (c.Type == "payoff") != (c.Payoff != nil):
		return h, spec.Errorf("control", `the attribute payoff goes with the label "payoff", and only with it`).Fix(`write control "payoff" { payoff = payoff.NAME }`)
	case c.Type == "payoff":
		h.Payoff = c.Payoff
		if maturity, _ := c.Payoff.Horizon(); maturity != j.Maturity {
			return h, spec.Errorf("control", "the control matures at %g, and the payoff at %g", maturity, j.Maturity).Fix("give them one maturity")
		}
	case c.Type == "geometric":
		h.Payoff, err = geometric(j.Payoff)
	case c.Type == "parity":
		_, err = linearPart(j.Payoff)
	default:
		return h, spec.Errorf("control", "unknown control %q", c.Type).Fix("%s", spec.Choose(c.Type, controlTypes))
	}
	if c.Coefficient != nil {
		h.Coefficient = *c.Coefficient
	}
	switch {
	case err != nil:
	case c.Mean != nil:
		h.Mean = *c.Mean
	case h.Payoff == nil:
		h.Mean, err = j.knownMean(j.forwardPrice)
	default:
		h.Mean, err = j.knownMean(func(bump float64) (float64, error) { return j.closedForm(h.Payoff, bump) })
	}
	return h, err
}

// closedForm returns a control's price, with the job's parameter bumped.
func (j job) closedForm(control payoff.Payoff, bump float64) (float64, error) {
	refusal := spec.Errorf("control", "the control has no closed form on this model").Fix("give its mean, or choose another control")
	m := j.Model
	if bump != 0 {
		// The attribute must be what the Greek varies, in the control as it is simulated.
		sys, err := m.System()
		if err != nil {
			return 0, err
		}
		named := func(n spec.Number) bool { return n.Name == j.Parameter }
		_, dates := control.Horizon()
		inModel, inControl := slices.ContainsFunc(spec.Numbers(m), named), j.Parameter == "maturity" && dates == nil
		if definer, ok := control.(contract.Definer); ok && j.Parameter != "maturity" {
			v := &sde.Variation{}
			if _, err := definer.Define(sys.Discounted(), v); err != nil {
				return 0, err
			}
			inControl = slices.Contains(v.Seen, j.Parameter)
		}
		switch {
		case inModel:
			m, err = spec.Moved(m, j.Parameter, bump)
		case inControl:
			control, err = spec.Moved(control, j.Parameter, bump)
		default:
			return 0, spec.Errorf("control", "the derivative of the control's price in %s is not known", j.Parameter).Fix("give it as mean")
		}
		if err != nil {
			return 0, err
		}
	}
	price, err := analytic.Price(m, control)
	if err != nil {
		return 0, refusal
	}
	return price, nil
}

// pathFunction returns the control's discounted payoff.
func (h variate) pathFunction(target payoff.Payoff) pathFunction {
	if h.Payoff != nil {
		return h.Payoff.Value
	}
	return func(r *path.Reader) (*expr.Node, error) {
		p, err := linearPart(target)
		if err != nil {
			return nil, err
		}
		s, err := p.Price(r.System())
		if err != nil {
			return nil, err
		}
		return expr.Mul(r.Final(r.System().Discount), expr.Sub(p.Averaged(r, s), r.Parameter("strike", p.Strike))), nil
	}
}

// linearPart writes an option on a price that is linear in the assets as an
// Asian one. A final price is an average over one date.
func linearPart(p payoff.Payoff) (payoff.Asian, error) {
	final := func(o payoff.Option, u payoff.Underlying) (payoff.Asian, error) {
		return payoff.Asian{Option: o, Underlying: u, Monitoring: payoff.Monitoring{MonitoringDates: 1}}, nil
	}
	switch p := p.(type) {
	case payoff.European:
		return final(p.Option, p.Underlying)
	case payoff.Spread:
		return final(p.Option, payoff.Underlying{Weights: []float64{1, -1}})
	case payoff.Basket:
		if !p.Geometric() {
			return final(p.Option, p.Underlying)
		}
	case payoff.Asian:
		if !p.Geometric() && p.PastFixings == nil && p.AverageSoFar == nil {
			return p, nil
		}
	}
	return payoff.Asian{}, spec.Errorf("control", "put-call parity needs a european, spread, or arithmetic asian or basket payoff that is not under way").Fix(`use control "payoff"`)
}

// forwardPrice returns the price of the call less the put, with the job's
// parameter bumped.
func (j job) forwardPrice(bump float64) (float64, error) {
	p, err := linearPart(j.Payoff)
	if err != nil {
		return 0, err
	}
	var vary *sde.Variation
	if j.Parameter != "" {
		vary = &sde.Variation{Name: j.Parameter, Bump: bump}
	}
	sys, err := j.system(vary)
	if err != nil {
		return 0, err
	}
	sys = sys.Discounted()
	if sys.Growth == nil || !sys.Discount.Uniform() {
		return 0, spec.Errorf("control", "put-call parity needs a constant rate and constant growth").Fix("give the price of the call less the put as mean")
	}
	weights, err := p.Shares(len(sys.Assets))
	start, end := p.Span()
	sum := expr.Neg(vary.Of("strike", p.Strike))
	for i, w := range weights {
		grown := func(t float64) *expr.Node { return expr.Exp(expr.Scale(t, sys.Growth[i])) }
		mean := expr.Mul(grown(start), sde.RelativeGrowth(expr.Scale(end-start, sys.Growth[i])))
		if dates := p.Dates(start, end); dates != nil {
			mean = expr.Zero
			for _, t := range dates {
				mean = expr.Add(mean, expr.Scale(1/float64(len(dates)), grown(t)))
			}
		}
		sum = expr.Add(sum, expr.Mul(expr.Const(w), mean, sys.Assets[i]))
	}
	discount := sys.At(expr.Const(p.Maturity), sys.Initial())(sys.Discount)
	return sde.Value(expr.Mul(discount, sys.At(expr.Zero, sys.Initial())(sum))), err
}

// geometric returns the geometric form of an arithmetic average.
func geometric(p payoff.Payoff) (payoff.Payoff, error) {
	mean := payoff.Mean{Average: "geometric"}
	switch p := p.(type) {
	case payoff.Asian:
		p.Mean = mean
		return p, nil
	case payoff.Basket:
		p.Mean = mean
		return p, nil
	}
	return nil, spec.Errorf("control", "only an asian or basket payoff has a geometric form").Fix(`use control "parity" or "payoff"`)
}

// controlMoments returns the co-moments of the controls, among themselves and
// with the value.
func controlMoments(t statistics.Tally) (among [][]float64, withValue []float64) {
	for _, row := range t.Comoments[firstControl:] {
		among = append(among, slices.Clone(row[firstControl:]))
	}
	return among, slices.Clone(t.Comoments[0][firstControl:])
}
