// Package query selects rows from result tables and evaluates expressions over
// their columns. Everything is checked against the declared columns first, so
// mistakes surface before any simulation.
//
// A number carries its standard error and bias through every expression. A
// block that uses an aggregate is grouped by all that it uses outside one.
package query

import (
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"mcexp/pipeline/internal/language/eval"
	"mcexp/results"
)

// Selection holds the attributes that choose rows. Blocks embed it.
type Selection struct {
	From    hcl.Expression `attr:"from" kind:"table reference" help:"A study, data block or table, or a list of them, which are stacked and named in the column source."`
	Where   hcl.Expression `attr:"where,optional" kind:"condition on columns" help:"A condition that keeps rows; it applies before grouping."`
	GroupBy hcl.Expression `attr:"group_by,optional" kind:"column expression or list" help:"What aggregates are grouped by; without it, all that the block uses outside an aggregate."`
	SortBy  hcl.Expression `attr:"sort_by,optional" kind:"column expression or list" help:"An expression, or a list of them, to sort the rows by in ascending order."`
}

// Scope is what the expressions of one file can see.
type Scope struct {
	Context *hcl.EvalContext     // var, local and the functions on constants
	Files   map[string]*hcl.File // what the expressions were parsed from
	Catalog Catalog
	// Labels has the values of the text axes, which are known before a study
	// runs. It may be nil, and serves only to warn of typos.
	Labels map[Ref]map[string][]string
}

// Written returns the text at a range.
func (s *Scope) Written(at hcl.Range) string {
	if f := s.Files[at.Filename]; f != nil {
		return string(at.SliceBytes(f.Bytes))
	}
	return ""
}

// Query is a selection, and the columns that have been compiled against it.
// Its methods gather their errors for Diagnostics.
type Query struct {
	compiler
	where   *node
	groupBy []*Column
	sortBy  []*Column
	columns []*Column
}

// Column is a compiled expression.
type Column struct {
	Label string // the expression as written
	Type  results.Type
	Range hcl.Range
	node  *node
}

// New compiles a selection. Without From it has one row, and no columns.
func New(s Selection, scope *Scope) *Query {
	q := &Query{compiler: compiler{unit: &unit{scope: scope, shared: map[argument]*node{}}, defined: map[string]*node{}}}
	q.input = q.from(s.From)
	if s.Where != nil {
		q.where = q.perRow(q.condition(s.Where), "where")
	}
	q.groupBy = q.List(s.GroupBy)
	for _, c := range q.groupBy {
		q.perRow(c.node, "group_by")
	}
	q.sortBy = q.List(s.SortBy)
	return q
}

// Diagnostics returns the problems found so far. A query with errors must not run.
func (q *Query) Diagnostics() hcl.Diagnostics { return q.diags }

// Broken reports whether a selected table has errors, so that its columns are unknown.
func (q *Query) Broken() bool { return q.input.broken }

// Sources lists the tables that Run needs, those of lookups included.
func (q *Query) Sources() []Ref { return q.sources }

// From names the selected tables, as in "study.a and study.b".
func (q *Query) From() string { return q.input.String() }

// Fields lists the columns of the selected tables.
func (q *Query) Fields() []results.Field { return q.input.fields }

// Any compiles an expression of any type. Like the methods below, it gives
// nil for a nil expression.
func (q *Query) Any(e hcl.Expression) *Column { return q.add(e, q.scalar) }

// Number compiles an expression that must be a number.
func (q *Query) Number(e hcl.Expression) *Column { return q.add(e, q.number) }

// Condition compiles an expression that must be true or false.
func (q *Query) Condition(e hcl.Expression) *Column { return q.add(e, q.condition) }

// List compiles one expression, or each of a list in square brackets.
func (q *Query) List(e hcl.Expression) []*Column {
	columns := q.addAll(e, q.scalar)
	for _, c := range columns {
		if name := strings.Trim(c.Label, `"`); c.node.constant != nil && name != c.Label && q.input.field(name) != nil {
			q.fail(c.Range, "write "+name+" without quotes; if the text is meant, put it in parentheses", "%s is text, not the column", c.Label)
		}
	}
	return columns
}

// Numbers is List for expressions that must be numbers.
func (q *Query) Numbers(e hcl.Expression) []*Column { return q.addAll(e, q.number) }

// Named compiles a column, as if its bare name were written at a place.
func (q *Query) Named(name string, at hcl.Range) *Column {
	c := q.Any(&hclsyntax.ScopeTraversalExpr{Traversal: hcl.Traversal{hcl.TraverseRoot{Name: name, SrcRange: at}}, SrcRange: at})
	c.Label = name
	return c
}

// Define lets later expressions call a column by a name, unless the selected
// tables have one of that name.
func (q *Query) Define(name string, c *Column) { q.defined[name] = c.node }

// Difference returns a − b, in which errors that the two share cancel.
func (q *Query) Difference(a, b *Column) *Column {
	n := apply(eval.Operator(hclsyntax.OpSubtract), a.Range, a.node, b.node)
	c := &Column{Label: a.Label + " - " + b.Label, Range: a.Range, node: n}
	q.columns = append(q.columns, c)
	return c
}

// Grouped reports whether the columns compiled so far make the query group its rows.
func (q *Query) Grouped() bool {
	return len(q.groupBy) > 0 || slices.ContainsFunc(q.columns, func(c *Column) bool { return c.node.grouped })
}

// Series names columns that tell the block's series apart. They are always
// grouped by, and functions of earlier rows never look across them.
func (q *Query) Series(columns ...*Column) {
	for _, c := range columns {
		if c != nil {
			q.series = append(q.series, c.node)
		}
	}
}

func (q *Query) add(e hcl.Expression, compile func(hcl.Expression) *node) *Column {
	if e == nil {
		return nil
	}
	n := compile(e)
	c := &Column{Label: q.text(e.Range()), Type: n.typ, Range: e.Range(), node: n}
	q.columns = append(q.columns, c)
	return c
}

func (q *Query) addAll(e hcl.Expression, compile func(hcl.Expression) *node) []*Column {
	var columns []*Column
	for _, item := range Items(e) {
		columns = append(columns, q.add(item, compile))
	}
	return columns
}

// Items returns the elements of a list in square brackets, or else e alone.
func Items(e hcl.Expression) []hcl.Expression {
	if e == nil {
		return nil
	}
	if list, diags := hcl.ExprList(e); !diags.HasErrors() {
		return list
	}
	return []hcl.Expression{e}
}

// unit is what the compilers of one block share.
type unit struct {
	scope   *Scope
	diags   hcl.Diagnostics
	sources []Ref
	series  []*node

	shared  map[argument]*node // nil for one that has yet to be compiled
	calls   int                // of the file's functions, within each other
	written int                // operations that calls and loops have been written out to
}

func (u *unit) text(r hcl.Range) string {
	return strings.Join(strings.Fields(u.scope.Written(r)), " ")
}

func (u *unit) need(ref Ref) {
	if !slices.Contains(u.sources, ref) {
		u.sources = append(u.sources, ref)
	}
}

// fail records an error, and returns a node that raises no more of them.
func (u *unit) fail(at hcl.Range, remedy, problem string, args ...any) *node {
	u.diags = append(u.diags, eval.Errorf(at, remedy, problem, args...))
	return invalid(at)
}
