package lang

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/zclconf/go-cty/cty"

	"mcexp/numerics/model"
	"mcexp/numerics/payoff"
	"mcexp/numerics/scheme"
	"mcexp/pipeline/internal/language/decode"
	"mcexp/pipeline/internal/language/eval"
	"mcexp/results"
	"mcexp/stages"
	"mcexp/stages/stage"
)

// expansion turns a grid into the points of a study.
type expansion struct {
	*Study
	*scope
	source     decode.Source
	choices    [4]choice // in the order of Families
	reference  hcl.Expression
	replicated bool // the last dimension is the replicate
}

// picks names a point's blocks: one of each family, and the reference's
// estimator. The name is empty where there is no block.
type picks [5]eval.Reference

const (
	pickModel = iota
	pickPayoff
	pickScheme
	pickEstimator
	pickReference
)

func (x *expansion) expand() {
	cells := x.layOutAxes()
	failed := map[picks]bool{} // one mistake would otherwise be found at every point
	for more := true; more && !x.full(); more = x.grid.next() {
		coordinates := make([]results.Cell, len(cells))
		for i, a := range x.grid.axes {
			coordinates[i] = cells[i][x.grid.index[a.dimension]]
		}
		keep, wrong := x.keeps()
		if wrong == nil && !keep {
			continue
		}
		var chosen picks
		var reference *float64
		if wrong == nil {
			chosen, reference, wrong = x.pick()
		}
		if wrong != nil {
			x.addAt(coordinates, wrong)
			return
		}
		if failed[chosen] {
			continue
		}
		point, diags := x.point(chosen, reference)
		x.addAt(coordinates, diags...)
		if diags.HasErrors() {
			failed[chosen] = true
			continue
		}
		x.Points = append(x.Points, Point{coordinates, point})
	}
	switch {
	case len(failed) > 0 || x.full():
	case len(x.Points) == 0:
		x.add(eval.Errorf(x.grid.where.Range(), "loosen the condition", "no point of study %q passes where", x.Name))
	default:
		x.add(x.grid.checkUse(x.used)...)
	}
}

// addAt reports diagnostics, and says at which point they arose.
func (x *expansion) addAt(coordinates []results.Cell, diags ...*hcl.Diagnostic) {
	for _, d := range diags {
		if x.isNew(d) {
			placed := *d
			placed.Detail = fmt.Sprintf("%s\nfound in study %q", d.Detail, x.Name)
			if len(coordinates) > 0 {
				placed.Detail += " at " + x.label(coordinates)
			}
			d = &placed
		}
		x.add(d)
	}
}

// keeps evaluates the sweep's filter, which does not count as a use of an axis.
func (x *expansion) keeps() (bool, *hcl.Diagnostic) {
	if x.grid.where == nil {
		return true, nil
	}
	used := x.used
	v, wrong := eval.Value(x.grid.where, x.scope)
	x.used = used
	if wrong != nil {
		return false, wrong
	}
	keep, ok := eval.AsBool(v)
	if !ok {
		return false, eval.Errorf(x.grid.where.Range(), "write a condition, such as sweep.low <= sweep.high", "where must be true or false, not %s", eval.Describe(v))
	}
	return keep, nil
}

// pick evaluates the study's attributes at the current point.
func (x *expansion) pick() (chosen picks, reference *float64, wrong *hcl.Diagnostic) {
	var v cty.Value
	for i, c := range x.choices {
		switch {
		case c.expr == nil:
			continue
		case c.list != nil:
			v, wrong = x.axis(c.family.Name, c.expr.Range())
		default:
			v, wrong = eval.Value(c.expr, x.scope)
		}
		if wrong != nil {
			return chosen, nil, wrong
		}
		if v.IsNull() && i != pickEstimator {
			continue
		}
		chosen[i], _ = eval.AsReference(v)
		if chosen[i].Family != c.family.Name {
			return chosen, nil, x.notBlock(c, v)
		}
	}
	if x.reference == nil {
		return chosen, nil, nil
	}
	v, wrong = eval.Value(x.reference, x.scope)
	if wrong != nil || v.IsNull() {
		return chosen, nil, wrong
	}
	if number, ok := eval.AsNumber(v); ok {
		return chosen, &number, nil
	}
	chosen[pickReference], _ = eval.AsReference(v)
	if chosen[pickReference].Family != "estimator" {
		wrong = eval.Errorf(x.reference.Range(), "pick one element with [0]; for a value at each point, zip an axis of them and write reference = sweep.name",
			"reference must be a number or an estimator, not %s", eval.Describe(v))
	}
	return chosen, nil, wrong
}

func (x *expansion) notBlock(c choice, v cty.Value) *hcl.Diagnostic {
	f := c.family.Name
	remedy := fmt.Sprintf("write %s.name", f)
	if name := eval.Label(v); slices.Contains(x.names(f), name) {
		remedy = fmt.Sprintf("write %s.%s, without quotes", f, name)
	} else if _, ok := eval.AsList(v); ok {
		remedy = "a list here is flat and cannot depend on the sweep; use concat, or move the list into the sweep"
	}
	return eval.Errorf(c.expr.Range(), remedy, "%[1]s must refer to a block %[1]s \"…\", not be %[2]s", f, eval.Describe(v))
}

// point decodes the chosen blocks, and checks that they work together.
func (x *expansion) point(chosen picks, reference *float64) (point stages.Point, diags hcl.Diagnostics) {
	var blocks [len(chosen)]reflect.Value
	for i, r := range chosen {
		if r.Name != "" {
			out := x.get(r, x.rangeOf(i))
			blocks[i], diags = out.block, append(diags, out.diags...)
		}
	}
	if diags.HasErrors() {
		return point, diags
	}
	problem := stage.Problem{
		Model: as[model.Model](blocks[pickModel]), Payoff: as[payoff.Payoff](blocks[pickPayoff]),
		Scheme: as[scheme.Scheme](blocks[pickScheme]), Seed: x.Seed,
	}
	if x.replicated {
		problem.Replicate = x.grid.index[len(x.grid.index)-1]
	}
	point = stages.NewPoint(problem, as[stage.Estimator](blocks[pickEstimator]), as[stage.Estimator](blocks[pickReference]), reference)
	if problem.Replicate > 0 && x.used&(1<<(len(x.grid.index)-1)) == 0 {
		return point, diags // the same blocks passed as replicate 0
	}
	err := point.Check()
	if err == nil {
		err = x.addColumns(point.Columns())
	}
	return point, append(diags, x.blame(chosen, err)...)
}

// as returns the block that v holds, or nil.
func as[T any](v reflect.Value) (block T) {
	if v.IsValid() {
		block, _ = reflect.TypeAssert[T](v)
	}
	return block
}

// rangeOf returns where the study picks a block.
func (x *expansion) rangeOf(pick int) hcl.Range {
	if pick == pickReference {
		return x.reference.Range()
	}
	return x.choices[pick].expr.Range()
}
