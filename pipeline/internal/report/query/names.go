package query

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hashicorp/hcl/v2"

	"mcexp/internal/spec"
	"mcexp/pipeline/internal/language/eval"
	"mcexp/results"
)

// column compiles a bare name.
func (c *compiler) column(name string, at hcl.Range) *node {
	field := c.input.field(name)
	if field == nil {
		if n := c.defined[name]; n != nil {
			return n
		}
		return c.unknownColumn(name, at)
	}
	companion := func(kind string) *results.Field {
		if i := results.Companion(c.input.fields, name, kind); i >= 0 {
			return &c.input.fields[i]
		}
		return nil
	}
	noise, bias := companion("std_error"), companion("bias")
	n := &node{typ: field.Type, at: at, column: name, epsilon: field.Epsilon, uncertain: noise != nil}
	n.eval = func(f *frame) vector {
		v := vector{Column: f.column(*field)}
		if noise != nil {
			v.terms = append(v.terms, newTerm(origin{column: noise.Name}, f.column(*noise).Numbers))
		}
		if bias != nil {
			v.terms = append(v.terms, newTerm(origin{column: bias.Name, bias: true}, f.column(*bias).Numbers))
		}
		return v
	}
	return n
}

func (c *compiler) unknownColumn(name string, at hcl.Range) *node {
	if c.input.broken {
		return invalid(at)
	}
	if c.subtraction(name) {
		return c.fail(at, "to subtract, write "+spaced(name), "%s is one name, since a hyphen is part of a name", name)
	}
	names := make([]string, len(c.input.fields))
	for i, f := range c.input.fields {
		names[i] = f.Name
	}
	remedy := eval.Suggest(name, names)
	if qualified := (eval.Context{EvalContext: c.scope.Context}).Qualify(name); qualified != "" {
		remedy = "did you mean " + qualified + "?"
	} else if c.compared && spec.Nearest(name, names) == "" {
		remedy = fmt.Sprintf("if it is text, write %q", name)
	}
	return c.fail(at, remedy, "there is no column %s in %s", name, c.input)
}

// checkSpelling warns if an axis is compared with a text that is nearly, but
// not quite, one of its values. Other texts may be for another profile.
func (c *compiler) checkSpelling(column, text *node) {
	if text.constant == nil || text.typ != results.Text {
		return
	}
	var known []string
	for _, ref := range c.input.refs {
		known = append(known, c.scope.Labels[ref][column.column]...)
	}
	cell, _, _ := toCell(*text.constant)
	if near := spec.Nearest(cell.Text, known); near != "" && !slices.Contains(known, cell.Text) {
		d := eval.Errorf(text.at, fmt.Sprintf("did you mean %q?", near), "%s is never %q", column.column, cell.Text)
		d.Severity = hcl.DiagWarning
		c.diags = append(c.diags, d)
	}
}

func spaced(name string) string { return strings.TrimSpace(strings.ReplaceAll(name, "-", " - ")) }

// subtraction reports whether a name is a difference written without spaces.
func (c *compiler) subtraction(name string) bool {
	for p := range strings.SplitSeq(name, "-") {
		_, err := strconv.ParseFloat(p, 64)
		_, function := functions[p]
		if err != nil && p != "" && !c.isRoot(p) && !function && c.input.field(p) == nil {
			return false
		}
	}
	return strings.Contains(name, "-")
}

// enumerate writes "a, b and c", cut short if the list is long.
func enumerate(words []string) string {
	const most = 30
	if len(words) > most {
		words = append(words[:most:most], fmt.Sprintf("%d more", len(words)-most))
	}
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + " and " + words[len(words)-1]
}
