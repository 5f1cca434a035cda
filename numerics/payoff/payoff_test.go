package payoff

import (
	"math"
	"strings"
	"testing"

	"mcexp/internal/contract"
	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/model"
	"mcexp/numerics/path"
	"mcexp/numerics/scheme"
)

var (
	s    = expr.Var("S")
	year = Term{Maturity: 1}
	// line is S = 100 + 20·t without noise, discounted at 10%. Every value on it
	// can be worked out on paper.
	line = model.SDE{Rate: expr.Const(0.1), States: []model.State{{Name: "S", Initial: expr.Const(100), Drift: expr.Const(20)}}}
)

func number(x float64) *expr.Node { return expr.Const(x) }

func valueOn(m model.Model, p Payoff) (float64, error) {
	step, err := scheme.On(scheme.Euler{}, m)
	if err != nil {
		return 0, err
	}
	maturity, dates := p.Horizon()
	g := path.NewGraph(path.NewGrid(maturity, 100, append(dates, step.System.EventDates(maturity)...)), []int{1}, nil)
	value, err := p.Value(g.Leg(step, path.View{Steps: 1}).Read(nil))
	if err != nil {
		return 0, err
	}
	kernel, err := g.Compile(value)
	if err != nil {
		return 0, err
	}
	outputs, err := kernel.Run(&path.Source{}, 0, 1)
	if err != nil {
		return 0, err
	}
	return outputs[0][0], nil
}

func TestValuesOnALine(t *testing.T) {
	discounted := func(amount, t float64) float64 { return amount * math.Exp(-0.1*t) }
	call, past := Option{Strike: 100, Term: year}, 130.0
	halves, m := []float64{0.5, 1}, expr.Var("m")
	remembering := func(events ...Event) Contract {
		return Contract{Term: year, Discounted: true, Memory: []Memory{{"m", number(1)}}, Events: events}
	}
	sets := func(value *expr.Node) []spec.Assign { return []spec.Assign{{Name: "m", Value: value}} }
	upAnd := func(knock string, level float64) Barrier {
		return Barrier{Option: call, Trigger: Trigger{level, "up_and_" + knock}, Treatment: path.Survival, Rebate: 3}
	}
	for name, c := range map[string]struct {
		payoff Payoff
		want   float64
	}{
		"european":           {European{Option: call}, discounted(20, 1)},
		"past fixings":       {Asian{Option: call, Monitoring: Monitoring{MonitoringTimes: halves}, PastFixings: []float64{90, 120}}, discounted(10, 1)},
		"only past fixings":  {Asian{Option: call, Monitoring: Monitoring{MonitoringTimes: []float64{}}, PastFixings: []float64{90, 120}}, discounted(5, 1)},
		"average so far":     {Asian{Option: call, Treatment: path.Trapezoid, Elapsed: 3, AverageSoFar: &past}, discounted(25, 1)},
		"extreme so far":     {Lookback{Term: year, Side: Side{"put"}, Factor: 1, ExtremeSoFar: &past, Treatment: path.Bridge}, discounted(10, 1)},
		"rebate at the hit":  {upAnd("out", 110.1), discounted(3, 0.505)},
		"knocked at once":    {upAnd("out", 99), 3},
		"rebate at maturity": {upAnd("in", 125), discounted(3, 1)},
		"knocked in":         {upAnd("in", 110.1), discounted(20, 1)},
		"a corridor":         {DoubleBarrier{Option: call, Lower: 90, Upper: 125, Treatment: path.Survival}, discounted(20, 1)},
		"one event reads what was before it": {
			remembering(Event{Times: halves, Pay: m, Set: sets(expr.Scale(10, m))}), discounted(1, 0.5) + discounted(10, 1),
		},
		"events run in order": {
			remembering(Event{Times: []float64{0, 0.5}, Set: sets(expr.Scale(10, m))}, Event{Times: []float64{0, 0.5}, Pay: m}), 10 + discounted(100, 0.5),
		},
		"a stop": {
			remembering(Event{Times: halves, When: expr.Less(number(105), s), Pay: s, Stop: true}, Event{Times: halves, Pay: m}), discounted(110, 0.5),
		},
		"a crossing happens once": {remembering(Event{Above: number(110.1), Pay: m}), discounted(1, 0.505)},
		"a window":                {remembering(Event{Above: number(101), Window: []float64{0.7, 0.9}, Pay: m}), discounted(1, 0.705)},
		"a moving level":          {remembering(Event{Above: expr.Sub(number(120.2), expr.Scale(20, expr.Var("t"))), Pay: m}), discounted(1, 0.505)},
		"the average so far":      {remembering(Event{Times: []float64{0.5}, Pay: expr.Call("average", s)}), discounted(105, 0.5)},
	} {
		if got, err := valueOn(line, c.payoff); err != nil || math.Abs(got-c.want) > 1e-10 {
			t.Errorf("%s: got %v, %v; want %v", name, got, err, c.want)
		}
	}
}

func TestAModelsEventComesFirst(t *testing.T) {
	dividend := model.Event{Times: []float64{0.5}, Set: []spec.Assign{{Name: "S", Value: expr.Sub(s, number(30))}}}
	m := model.Eventful{Model: line, Events: model.Events{Events: []model.Event{dividend}}}
	for name, c := range map[string]struct {
		pay  *expr.Node
		want float64
	}{"price": {s, 80}, "minimum": {expr.Call("minimum", s), 80}, "maximum": {expr.Call("maximum", s), 110}, "integral": {expr.Call("integral", s), 52.5}} {
		if got, err := valueOn(m, Contract{Term: year, Events: []Event{{Times: []float64{0.5}, Pay: c.pay}}}); err != nil || math.Abs(got-c.want) > 1e-10 {
			t.Errorf("%s: got %v, %v; want %v", name, got, err, c.want)
		}
	}
}

func TestEveryPayoffIsAContract(t *testing.T) {
	for _, kind := range Types {
		if _, ok := kind.Zero.(contract.Definer); !ok {
			t.Errorf("%s has no definition", kind.Name)
		}
	}
}

func TestMistakesInAContract(t *testing.T) {
	pays := Event{Times: []float64{1}, Pay: s}
	_, clash := valueOn(line, Contract{Term: year, Memory: []Memory{{"S", s}}, Events: []Event{pays}})
	for want, err := range map[string]error{
		"does nothing":       Event{Times: []float64{1}}.Validate(),
		"has no time":        Event{Pay: s}.Validate(),
		"listed twice":       Event{Times: []float64{1, 1}, Pay: s}.Validate(),
		"after the maturity": Contract{Term: Term{0.5}, Events: []Event{pays}}.Validate(),
		"no memory":          Contract{Term: year, Events: []Event{pays, {Times: []float64{1}, Set: []spec.Assign{{Name: "S", Value: s}}}}}.Validate(),
		"a fixed time in":    Contract{Term: year, Events: []Event{{Times: []float64{0.5}, Pay: expr.Call("at", s, number(0.75))}}}.Validate(),
		"name of a state":    clash,
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}
