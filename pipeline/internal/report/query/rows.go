package query

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/hashicorp/hcl/v2"

	"mcexp/pipeline/internal/language/eval"
	"mcexp/results"
)

// Rows is the result of a query: every compiled column, in each row or group.
type Rows struct {
	frame  *frame
	fields []results.Field
}

// Values holds a column of the result. Its slices must not be changed.
type Values struct {
	results.Column
	Errors []float64 // standard errors: nil if it has none, and 0 in an exact row
	Biases []float64 // sizes of the bias, likewise
}

// Text returns the value in a row as it would be typed; "" if it is missing.
func (v Values) Text(row int) string { return cellText(&v.Column, row) }

// Group is the rows that agree in some columns.
type Group struct {
	Label string   // such as "euler, strike = 100": texts go without their names
	Keys  []string // the value of each column, as text
	Rows  []int
}

// Uncertain reports whether the column will have standard errors.
func (c *Column) Uncertain() bool { return c.node.uncertain }

// Epsilon returns the results.Field.Epsilon of the column.
func (c *Column) Epsilon() float64 { return c.node.epsilon }

// Bare returns the name of the column that the expression is, or "".
func (c *Column) Bare() string { return c.node.column }

// Constant returns the number that the expression is, if it is one. The column may be nil.
func (c *Column) Constant() (float64, bool) {
	if c == nil || c.node.constant == nil {
		return 0, false
	}
	return eval.AsNumber(*c.node.constant)
}

// Run evaluates the query. To select no rows is an error.
func (q *Query) Run(tables Tables) (*Rows, hcl.Diagnostics) {
	for _, ref := range q.sources {
		if tables[ref] == nil {
			return nil, hcl.Diagnostics{eval.Errorf(q.input.at, "mend that first", "%s did not give a table", ref)}
		}
	}
	r := &run{unit: q.unit, tables: tables}
	f := r.open(q.input)
	if f.size == 0 {
		return nil, hcl.Diagnostics{eval.Errorf(q.input.at, "check its sweep and its estimator", "there are no rows in %s", q.input)}
	}
	if q.where != nil {
		all := f
		f = f.filter(q.where)
		if f.size == 0 && r.err == nil {
			r.fail(q.where.at, cmp.Or(all.describe(q.where), "it is false whatever the row"), "no row of %s meets the condition", q.input)
		}
	}
	f.series = slices.DeleteFunc(slices.Clone(q.series), func(n *node) bool { return n.window || n.grouped })
	roots := nodes(q.columns)
	if q.Grouped() {
		f = f.group(slices.Concat(nodes(q.groupBy), f.series), roots, len(q.groupBy) > 0)
	}
	if len(q.sortBy) > 0 {
		f = f.sort(nodes(q.sortBy))
	}
	f.evalAll(roots)
	if r.err != nil {
		return nil, hcl.Diagnostics{r.err}
	}
	return &Rows{f, q.input.fields}, nil
}

func nodes(columns []*Column) []*node {
	out := make([]*node, len(columns))
	for i, c := range columns {
		out[i] = c.node
	}
	return out
}

// sort is stable, and puts missing numbers first.
func (f *frame) sort(by []*node) *frame {
	keys := f.evalAll(by)
	rows := make([]int, f.size)
	for i := range rows {
		rows[i] = i
	}
	slices.SortStableFunc(rows, func(i, j int) int {
		for k := range keys {
			a, b := keys[k].At(i), keys[k].At(j)
			if c := cmp.Or(cmp.Compare(a.Number, b.Number), cmp.Compare(a.Text, b.Text)); c != 0 {
				return c
			}
		}
		return 0
	})
	return f.take(rows)
}

// describe says which values the columns in a condition take.
func (f *frame) describe(condition *node) string {
	var sentences []string
	walk([]*node{condition}, func(n *node) bool {
		if n.column == "" {
			return true
		}
		v := f.eval(n)
		var values []string
		for _, rows := range partition(f.size, []vector{v}) {
			if text := cellText(&v.Column, rows[0]); v.Type == results.Text {
				values = append(values, strconv.Quote(text))
			} else {
				values = append(values, cmp.Or(text, "no value"))
			}
		}
		if s := n.column + " takes the values " + enumerate(values); !slices.Contains(sentences, s) {
			sentences = append(sentences, s)
		}
		return false
	})
	return strings.Join(sentences, "; ")
}

// Len returns the number of rows, which is at least 1.
func (r *Rows) Len() int { return r.frame.size }

// Values returns a column of the query that gave these rows. A nil column
// gives the zero value.
func (r *Rows) Values(c *Column) Values {
	if c == nil {
		return Values{}
	}
	v := r.frame.eval(c.node)
	v.Field = results.Field{Name: c.Label, Type: c.Type}
	return Values{v.Column, v.errors(), v.biases()}
}

// Split groups the rows by the columns that are not nil, in order of
// appearance. With no such column there is one group, with no label.
func (r *Rows) Split(columns ...*Column) []Group {
	columns = slices.DeleteFunc(slices.Clone(columns), func(c *Column) bool { return c == nil })
	values := r.frame.evalAll(nodes(columns))
	var groups []Group
	for _, rows := range partition(r.Len(), values) {
		g := Group{Rows: rows}
		var parts []string
		for k, c := range columns {
			text := cellText(&values[k].Column, rows[0])
			g.Keys = append(g.Keys, text)
			switch {
			case text == "":
			case c.Type == results.Text:
				parts = append(parts, text)
			default:
				parts = append(parts, c.Label+" = "+text)
			}
		}
		g.Label = strings.Join(parts, ", ")
		groups = append(groups, g)
	}
	return groups
}

// Name says which of some rows a row is, as in "scheme = euler, level = 3". It
// uses the first columns that tell the rows apart, which in a study are its axes.
func (r *Rows) Name(row int, among []int) string {
	f := r.frame
	var parts []string
	narrow := func(name string, v vector) {
		alike := slices.DeleteFunc(slices.Clone(among), func(other int) bool { return !v.same(row, other) })
		if len(alike) < len(among) && !v.missing(row) {
			among, parts = alike, append(parts, name+" = "+cellText(&v.Column, row))
		}
	}
	for _, key := range f.keys {
		narrow(f.text(key.at), f.eval(key))
	}
	for _, field := range r.fields {
		if f.column != nil && len(among) > 1 {
			narrow(field.Name, vector{Column: f.column(field)})
		}
	}
	if len(parts) == 0 && len(among) > 1 {
		return "row " + strconv.Itoa(row+1)
	}
	return strings.Join(parts, ", ")
}
