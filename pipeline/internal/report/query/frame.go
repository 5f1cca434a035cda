package query

import (
	"slices"
	"strconv"

	"github.com/hashicorp/hcl/v2"

	"mcexp/pipeline/internal/language/eval"
	"mcexp/results"
)

// run is what the frames of one evaluation share.
type run struct {
	*unit
	tables Tables
	err    *hcl.Diagnostic // the first failure; evaluation goes on with missing values
}

func (r *run) fail(at hcl.Range, remedy, problem string, args ...any) {
	if r.err == nil {
		r.err = eval.Errorf(at, remedy, problem, args...)
	}
}

// frame is a set of rows, or of groups, in which expressions have values.
type frame struct {
	*run
	size   int
	series []*node
	keys   []*node                            // what tells its groups apart
	column func(results.Field) results.Column // nil for groups
	values map[*node]vector
}

func (r *run) open(in *input) *frame {
	f := &frame{run: r, values: map[*node]vector{}}
	if len(in.refs) == 0 {
		f.size = 1
	}
	for _, ref := range in.refs {
		f.size += r.tables[ref].Rows()
	}
	f.column = func(field results.Field) results.Column { return in.column(r.tables, field) }
	return f
}

func (f *frame) eval(n *node) vector {
	v, ok := f.values[n]
	if !ok {
		v = n.eval(f)
		f.values[n] = v
	}
	return v
}

func (f *frame) evalAll(nodes []*node) []vector {
	values := make([]vector, len(nodes))
	for i, n := range nodes {
		values[i] = f.eval(n)
	}
	return values
}

// take returns a frame of the given rows. Functions of earlier rows are
// evaluated afresh in it.
func (f *frame) take(rows []int) *frame {
	out := &frame{run: f.run, size: len(rows), series: f.series, keys: f.keys, values: map[*node]vector{}}
	if f.column != nil {
		out.column = func(field results.Field) results.Column { return vector{Column: f.column(field)}.take(rows).Column }
		return out
	}
	for n, v := range f.values {
		if !n.window {
			out.values[n] = v.take(rows)
		}
	}
	return out
}

// filter keeps the rows where a condition is true, and not those where it is missing.
func (f *frame) filter(condition *node) *frame {
	var rows []int
	for row, x := range f.eval(condition).Numbers {
		if x == 1 {
			rows = append(rows, row)
		}
	}
	return f.take(rows)
}

// group returns a frame in which the roots have one value a group. Whatever
// they use outside an aggregate is a key as well; but if strict is set, such
// a number must be constant in its group.
func (f *frame) group(keys, roots []*node, strict bool) *frame {
	var plain, aggregates []*node
	walk(slices.Concat(keys, roots), func(n *node) bool {
		switch {
		case n.reduce != nil:
			aggregates = append(aggregates, n)
		case n.grouped || n.window:
			return true
		case n.constant == nil:
			plain = append(plain, n)
		}
		return false
	})
	keys = slices.DeleteFunc(slices.Clone(plain), func(n *node) bool {
		return strict && n.typ != results.Text && !slices.Contains(keys, n)
	})
	groups := partition(f.size, f.evalAll(keys))
	firsts := make([]int, len(groups))
	for g, rows := range groups {
		firsts[g] = rows[0]
	}
	out := &frame{run: f.run, size: len(groups), series: f.series, keys: keys, values: map[*node]vector{}}
	for _, n := range plain {
		v := f.eval(n)
		for _, rows := range groups {
			if strict && slices.ContainsFunc(rows, func(row int) bool { return !v.same(rows[0], row) }) {
				f.fail(n.at, "write mean("+f.text(n.at)+") or another aggregate, or add it to group_by", "%s varies within a group", f.text(n.at))
			}
		}
		out.values[n] = v.take(firsts)
	}
	for _, n := range aggregates {
		out.values[n] = n.reduce(f, groups)
	}
	return out
}

func (v vector) same(i, j int) bool {
	a, b := v.At(i), v.At(j)
	return a.Text == b.Text && (eval.Rounding.Equal(a.Number, b.Number) || v.missing(i) && v.missing(j))
}

// rowKeys returns a string for each row, the same for rows that agree in all the columns.
func rowKeys(size int, columns []vector) []string {
	keys := make([]string, size)
	texts := make([]string, len(columns))
	var key []byte
	for row := range keys {
		key = key[:0]
		for k := range columns {
			if c := &columns[k].Column; row == 0 || c.At(row) != c.At(row-1) {
				texts[k] = cellText(c, row)
			}
			key = append(append(strconv.AppendInt(key, int64(len(texts[k])), 10), ':'), texts[k]...)
		}
		keys[row] = string(key)
	}
	return keys
}

// partition groups the rows that agree in all the columns, in order of appearance.
func partition(size int, columns []vector) [][]int {
	var groups [][]int
	index := map[string]int{}
	for row, key := range rowKeys(size, columns) {
		g, ok := index[key]
		if !ok {
			g, index[key] = len(groups), len(groups)
			groups = append(groups, nil)
		}
		groups[g] = append(groups[g], row)
	}
	return groups
}
