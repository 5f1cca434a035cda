package query

import (
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"mcexp/pipeline/internal/language/eval"
	"mcexp/results"
)

// Ref names a block that yields a table, such as study.rates.
type Ref struct{ Kind, Name string }

func (r Ref) String() string { return r.Kind + "." + r.Name }

// Catalog declares the tables of one file.
type Catalog interface {
	// Refs lists the tables.
	Refs() []Ref
	// Fields returns the columns of one of them, or nil if its block has
	// errors, which have then been reported.
	Fields(Ref) []results.Field
}

// Tables holds the tables that a query runs on. They are never changed.
type Tables map[Ref]*results.Table

// sourceColumn tells stacked tables apart.
const sourceColumn = "source"

// input is one table, or several stacked.
type input struct {
	at      hcl.Range
	refs    []Ref
	fields  []results.Field
	stacked bool
	broken  bool // its columns are unknown, so names cannot be checked
}

func (u *unit) from(e hcl.Expression) *input {
	if e == nil {
		return &input{}
	}
	in := &input{at: e.Range()}
	list := u.tablesIn(e)
	if len(list) == 0 {
		u.fail(e.Range(), "name a study, a data block or a table", "the list is empty")
		in.broken = true
	}
	in.stacked = len(list) != 1 || list[0] != e
	if in.stacked {
		in.declare(results.Field{Name: sourceColumn, Type: results.Text})
	}
	for _, item := range list {
		var fields []results.Field
		ref, ok := u.ref(item)
		if ok {
			u.need(ref)
			fields = u.scope.Catalog.Fields(ref)
		}
		in.refs = append(in.refs, ref)
		in.broken = in.broken || fields == nil
		for _, f := range fields {
			in.declare(f)
		}
	}
	return in
}

// tablesIn returns an expression for each table that e names, which is e itself
// unless it is a list. A block with for_each is the list of its copies.
func (u *unit) tablesIn(e hcl.Expression) (tables []hcl.Expression) {
	if items, diags := hcl.ExprList(e); !diags.HasErrors() {
		for _, item := range items {
			tables = append(tables, u.tablesIn(item)...)
		}
		return tables
	}
	v, diags := eval.Constant(e, u.scope.Context)
	list, isList := eval.AsList(v)
	if diags.HasErrors() || !isList {
		return []hcl.Expression{e}
	}
	for _, element := range list {
		tables = append(tables, &hclsyntax.LiteralValueExpr{Val: element, SrcRange: e.Range()})
	}
	return tables
}

func (u *unit) ref(e hcl.Expression) (Ref, bool) {
	known := u.scope.Catalog.Refs()
	written := u.text(e.Range())
	v, diags := eval.Constant(e, u.scope.Context)
	if r, ok := eval.AsReference(v); ok {
		written = r.String()
	} else if diags.HasErrors() && strings.Contains(written, "[") {
		u.diags = append(u.diags, diags...) // it says which keys there are
		return Ref{}, false
	}
	names := make([]string, len(known))
	for i, ref := range known {
		names[i] = ref.String()
		if names[i] == written {
			return ref, true
		}
	}
	bare := strings.Trim(written, `"`)
	remedy := eval.Suggest(bare, names)
	for _, ref := range known {
		if bare == ref.Name || strings.HasSuffix("."+bare, "."+ref.Name) {
			remedy = "write " + ref.String()
		}
	}
	u.fail(e.Range(), remedy, "%s is not a study, a data block or a table", written)
	return Ref{}, false
}

// declare adds a column, or widens the one of that name to hold it.
func (in *input) declare(f results.Field) {
	have := in.field(f.Name)
	if have != nil {
		have.Epsilon = max(have.Epsilon, f.Epsilon)
	}
	switch {
	case have == nil:
		in.fields = append(in.fields, f)
	case f.Type == results.Text:
		have.Type = results.Text
	case have.Type != f.Type && have.Type != results.Text:
		have.Type = results.Float
	}
}

func (in *input) field(name string) *results.Field {
	if i := slices.IndexFunc(in.fields, func(f results.Field) bool { return f.Name == name }); i >= 0 {
		return &in.fields[i]
	}
	return nil
}

func (in *input) String() string {
	if len(in.refs) == 0 {
		return "a block without from"
	}
	names := make([]string, len(in.refs))
	for i, ref := range in.refs {
		names[i] = ref.String()
	}
	return enumerate(names)
}

// column stacks one column of the tables, with gaps where a table lacks it.
func (in *input) column(tables Tables, f results.Field) results.Column {
	out := results.Column{Field: f}
	for _, ref := range in.refs {
		t := tables[ref]
		c := t.Column(f.Name)
		if c != nil && !in.stacked && (c.Type == results.Text) == (f.Type == results.Text) {
			out.Numbers, out.Texts = c.Numbers, c.Texts
			return out
		}
		for row := range t.Rows() {
			switch {
			case c == nil && in.stacked && f.Name == sourceColumn:
				out.Append(results.Cell{Text: ref.Name})
			case c == nil:
				out.Append(results.Missing)
			case f.Type == results.Text:
				out.Append(results.Cell{Text: cellText(c, row)})
			default:
				out.Append(c.At(row))
			}
		}
	}
	return out
}
