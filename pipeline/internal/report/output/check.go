package output

import (
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"mcexp/pipeline/internal/language/decode"
	"mcexp/pipeline/internal/language/eval"
	"mcexp/pipeline/internal/report/query"
	"mcexp/reports/check"
	"mcexp/results"
)

type checkBlock struct {
	decode.Source
	Name string `label:"name"`
	query.Selection
	Series            hcl.Expression `attr:"series,optional" help:"An expression, or a list of them; each of their values gets its own verdict."`
	X                 hcl.Expression `attr:"x,optional" help:"The step size or count of an order check."`
	Y                 hcl.Expression `attr:"y,optional" help:"The quantity of an order check."`
	Order             hcl.Expression `attr:"order,optional" help:"The claimed slope of log|y| against log x, with its sign."`
	Value             hcl.Expression `attr:"value,optional" help:"The quantity for near, at_least and at_most."`
	Near              hcl.Expression `attr:"near,optional" help:"The claimed value, up to the tolerance, the bias and four standard errors."`
	AtLeast           hcl.Expression `attr:"at_least,optional" help:"A lower bound on the value or, with x and y, on the order."`
	AtMost            hcl.Expression `attr:"at_most,optional" help:"An upper bound on the value or, with x and y, on the order."`
	Assert            hcl.Expression `attr:"assert,optional" help:"A condition that must be true in every row, with no allowance for noise."`
	Tolerance         hcl.Expression `attr:"tolerance,optional" help:"How far the truth may be from the claim; 0.15 for an order and 0 for near if omitted."`
	RelativeTolerance hcl.Expression `attr:"relative_tolerance,optional" help:"A tolerance for near, as a fraction of it."`
	Resolution        hcl.Expression `attr:"resolution,optional" help:"The most that noise and bias may allow in a pass of near; if omitted, a tenth of near or the tolerance, whichever is larger."`
	StdError          hcl.Expression `attr:"std_error,optional" help:"The standard error of y or the value, in place of the one it carries."`
	Bias              hcl.Expression `attr:"bias,optional" help:"The size of the value's bias, in place of the one it carries."`
}

// claim is one kind of check.
type claim struct {
	name     string
	chosenBy []string // any of these attributes
	needs    []string
	allows   []string
	example  string
	judge    func(*checkPlan, series) check.Verdict
}

var claims = []claim{
	{"an assert", []string{"assert"}, nil, nil, "assert = kurtosis < 100", (*checkPlan).assert},
	{"an order", []string{"order"}, []string{"x", "y"}, []string{"tolerance", "std_error"}, "x = step, y = variance and order = 2", (*checkPlan).order},
	{"near", []string{"near"}, []string{"value"}, []string{"tolerance", "relative_tolerance", "resolution", "std_error", "bias"}, "value = estimate and near = 5.763", (*checkPlan).near},
	{"a bound on an order", []string{"x", "y"}, []string{"x", "y"}, []string{"at_least", "at_most", "std_error"}, "x = step, y = error and at_least = 1", (*checkPlan).order},
	{"a bound", []string{"at_least", "at_most"}, []string{"value"}, []string{"std_error", "bias"}, "value = mc_cost / cost and at_least = 10", (*checkPlan).bounds},
}

// claim works out which kind of check a block is.
func (b checkBlock) claim() (claim, *hcl.Diagnostic) {
	k := slices.IndexFunc(claims, func(c claim) bool { return slices.ContainsFunc(c.chosenBy, b.Has) })
	if k < 0 || !slices.ContainsFunc([]string{"assert", "order", "near", "at_least", "at_most"}, b.Has) {
		return claim{}, eval.Errorf(b.Range(""), "add order, near, at_least, at_most or assert", "the check claims nothing")
	}
	c := claims[k]
	for _, attr := range c.needs {
		if !b.Has(attr) {
			return c, eval.Errorf(b.Range(""), "write, for example, "+c.example, "%s needs %s", c.name, attr)
		}
	}
	known := slices.Concat([]string{"from", "where", "group_by", "sort_by", "series"}, c.chosenBy, c.needs, c.allows)
	for _, attr := range decode.Attributes(b.Block.Body) {
		if !slices.Contains(known, attr.Name) {
			return c, eval.Errorf(attr.NameRange, "remove it, or give each claim its own check", "%s does not go with %s", attr.Name, c.name)
		}
	}
	return c, nil
}

// checkPlan is a check block, compiled. A column is nil if its attribute is omitted.
type checkPlan struct {
	claim
	query                                    *query.Query
	series                                   []*query.Column
	x, value, condition                      *query.Column
	target, atLeast, atMost                  *query.Column // the target is the order or near
	tolerance, relativeTolerance, resolution *query.Column
	stdError, bias                           *query.Column
	differences                              map[*query.Column]*query.Column // value − target, and so on
	paths, reference                         *query.Column
}

func (s *Set) compileCheck(block *hclsyntax.Block) *Item {
	item := &Item{Kind: "check", Name: block.Labels[0], Range: block.DefRange()}
	var b checkBlock
	if !s.report(decode.Block(block, s.in.Context, &b)...) {
		return item
	}
	c, problem := b.claim()
	if problem != nil {
		s.report(problem)
		return item
	}
	q := query.New(b.Selection, s.Scope)
	either := func(a, b hcl.Expression) *query.Column {
		if a == nil {
			return q.Number(b)
		}
		return q.Number(a)
	}
	p := &checkPlan{
		claim: c, query: q, series: q.List(b.Series), x: q.Number(b.X), value: either(b.Y, b.Value), condition: q.Condition(b.Assert),
		target: either(b.Order, b.Near), atLeast: q.Number(b.AtLeast), atMost: q.Number(b.AtMost),
		tolerance: q.Number(b.Tolerance), relativeTolerance: q.Number(b.RelativeTolerance), resolution: q.Number(b.Resolution),
		stdError: q.Number(b.StdError), bias: q.Number(b.Bias), differences: map[*query.Column]*query.Column{},
	}
	q.Series(p.series...)
	for _, other := range []*query.Column{p.target, p.atLeast, p.atMost} {
		if other != nil && p.x == nil {
			p.differences[other] = q.Difference(p.value, other)
		}
	}
	for _, c := range []*query.Column{p.tolerance, p.relativeTolerance, p.resolution} {
		if x, ok := c.Constant(); ok && (x < 0 || x == 0 && (p.x != nil || c == p.resolution)) {
			s.report(eval.Errorf(c.Range, "give a positive number", "nothing can pass with %s here", c.Label))
		}
	}
	low, hasLow := p.atLeast.Constant()
	if high, ok := p.atMost.Constant(); ok && hasLow && low > high {
		s.report(eval.Errorf(p.atMost.Range, "swap them", "at_most is below at_least"))
	}
	optional := func(name string) *query.Column {
		if q.Grouped() || !slices.ContainsFunc(q.Fields(), func(f results.Field) bool { return f.Name == name && f.Type != results.Text }) {
			return nil
		}
		return q.Named(name, item.Range)
	}
	p.paths = optional("paths")
	if b.Near != nil && p.value.Bare() == "error" {
		if estimate := optional("estimate"); estimate != nil {
			p.reference = q.Difference(estimate, p.value)
		}
	}
	s.report(q.Diagnostics()...)
	item.Sources, item.evaluate = q.Sources(), p.evaluate
	return item
}
