package lang

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"mcexp/pipeline/internal/language/decode"
	"mcexp/pipeline/internal/language/eval"
	"mcexp/stages/stage"
)

// The limits on grids.
const (
	MaxPoints = 250_000 // in all the studies of a file
	MaxAxes   = 32      // in one study
)

// axis is a named list of values.
type axis struct {
	name      string
	values    []cty.Value
	at        hcl.Range
	dimension int  // zipped axes share one
	implicit  bool // made by the study's own attributes, so always in use
}

// grid is a cross product of dimensions, and a current point in it.
type grid struct {
	study string
	axes  []axis
	sizes []int
	index []int
	where hcl.Expression // nil keeps every point
}

// newGrid orders the dimensions as the file does.
func newGrid(study string, dimensions [][]axis) *grid {
	slices.SortStableFunc(dimensions, func(a, b []axis) int { return cmp.Compare(a[0].at.Start.Byte, b[0].at.Start.Byte) })
	g := &grid{study: study}
	for _, zipped := range dimensions {
		g.extend(zipped...)
	}
	return g
}

// extend adds a dimension, which changes faster than those before it.
func (g *grid) extend(zipped ...axis) {
	for _, a := range zipped {
		a.dimension = len(g.sizes)
		g.axes = append(g.axes, a)
	}
	g.sizes, g.index = append(g.sizes, len(zipped[0].values)), append(g.index, 0)
}

// next moves to the next point, and reports whether there is one.
func (g *grid) next() bool {
	for d := len(g.index) - 1; d >= 0; d-- {
		g.index[d]++
		if g.index[d] < g.sizes[d] {
			return true
		}
		g.index[d] = 0
	}
	return false
}

// place numbers the current point along some dimensions. A nil grid has one place.
func (g *grid) place(on dimensions) int {
	place := 0
	if g != nil {
		for d, i := range g.index {
			if on&(1<<d) != 0 {
				place = place*g.sizes[d] + i
			}
		}
	}
	return place
}

// admit counts the grid's points against the file's limit, and checks its axes' names.
func (l *loader) admit(g *grid, at hcl.Range) *hcl.Diagnostic {
	if len(g.axes) > MaxAxes {
		return eval.Errorf(at, "split the study", "the study has more than %d axes", MaxAxes)
	}
	for i, a := range g.axes {
		if slices.ContainsFunc(g.axes[:i], func(b axis) bool { return a.name == b.name }) {
			return eval.Errorf(a.at, "rename or remove one of them", "the study has two axes named %s", a.name)
		}
		if a.name == stage.Estimate.Name || a.name == stage.StdError.Name {
			return eval.Errorf(a.at, "rename it", "an axis named %s would hide the result", a.name)
		}
	}
	points := 1.0
	for _, n := range g.sizes {
		points *= float64(n)
	}
	if points > float64(MaxPoints-l.points) {
		return eval.Errorf(at, "shorten the axes, zip those that move together, or split the file",
			"the study has %s points, and the limit for all the studies of a file is %d", eval.Number(points), MaxPoints)
	}
	l.points += int(points)
	l.work += int(points) * workPerPoint
	return nil
}

// sweep reads a sweep block.
func (s *scope) sweep(b *hclsyntax.Block) (dimensions [][]axis, where hcl.Expression) {
	for _, a := range decode.Attributes(b.Body) {
		if a.Name == "where" {
			where = a.Expr
		} else if one := s.zip(a); one != nil {
			dimensions = append(dimensions, one)
		}
	}
	for _, child := range b.Body.Blocks {
		if child.Type != "zip" || len(child.Labels) > 0 {
			s.add(eval.Errorf(child.DefRange(), "write zip { for axes that move together", "a sweep cannot hold this block"))
		} else if zipped := s.zip(s.attributesOnly(child)...); zipped != nil {
			dimensions = append(dimensions, zipped)
		}
	}
	return dimensions, where
}

// zip reads axes that move together. It returns nil after an error.
func (s *scope) zip(attributes ...*hclsyntax.Attribute) (axes []axis) {
	for _, a := range attributes {
		v, wrong := eval.Value(a.Expr, s)
		if wrong != nil {
			if wantsSweep(wrong) {
				wrong = eval.Errorf(a.Expr.Range(), "compute it in a locals block, or zip the two lists", "an axis cannot depend on another axis")
			}
			s.add(wrong)
			return nil
		}
		values, isList := eval.AsList(v)
		if !isList {
			values = []cty.Value{v}
		}
		switch {
		case len(values) == 0:
			s.add(eval.Errorf(a.Expr.Range(), "give it at least one", "the axis %s has no values", a.Name))
			return nil
		case axes != nil && len(values) != len(axes[0].values):
			s.add(eval.Errorf(a.Expr.Range(), fmt.Sprintf("give it %d, or move it out of the zip block", len(axes[0].values)),
				"%s has %d values, but is zipped with %s, which has %d", a.Name, len(values), axes[0].name, len(axes[0].values)))
			return nil
		}
		axes = append(axes, axis{name: a.Name, values: values, at: a.NameRange})
	}
	return axes
}

// isAxis reports whether any study of the file sweeps a name.
func (l *loader) isAxis(name string) bool {
	for r, b := range l.blocks {
		for _, child := range b.Body.Blocks {
			if r.Family == "study" && len(decode.Source{Block: child}.Holders(name)) > 0 {
				return true
			}
		}
	}
	return false
}

// checkUse refuses a dimension that nothing read: its rows would all be the
// same, under different labels.
func (g *grid) checkUse(used dimensions) (diags hcl.Diagnostics) {
	for _, a := range g.axes {
		if bit := dimensions(1) << a.dimension; used&bit == 0 && !a.implicit && len(a.values) > 1 {
			used |= bit
			diags = append(diags, eval.Errorf(a.at, fmt.Sprintf("write %[1]s = sweep.%[1]s in the block that it belongs to, or remove the axis", a.name),
				"nothing in study %q uses sweep.%s", g.study, a.name))
		}
	}
	return diags
}
