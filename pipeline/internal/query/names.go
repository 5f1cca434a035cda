package query

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/hashicorp/hcl/v2"

	"mcexp/results"
)

// Companion returns the name of the column that holds the "std_error" or the
// "bias" of another.
func Companion(column, kind string) string {
	if column == "estimate" || column == "error" {
		return kind
	}
	return column + "_" + kind
}

// column compiles a bare name.
func (c *compiler) column(name string, at hcl.Range) *node {
	field := c.input.field(name)
	if field == nil {
		return c.unknownColumn(name, at)
	}
	companion := func(kind string) *results.Field {
		for _, other := range []string{name + "_" + kind, Companion(name, kind)} {
			if f := c.input.field(other); f != nil && f.Type != results.Text && field.Type != results.Text {
				return f
			}
		}
		return nil
	}
	noise, bias := companion("std_error"), companion("bias")
	n := &node{typ: field.Type, at: at, column: name, uncertain: noise != nil}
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
		return c.fail(at, "Unknown column", "A hyphen is part of a name, so %s is one word. To subtract, write %s.", name, strings.TrimSpace(strings.ReplaceAll(name, "-", " - ")))
	}
	names := make([]string, len(c.input.fields))
	for i, f := range c.input.fields {
		names[i] = f.Name
	}
	hint := suggest(name, names)
	for _, root := range []string{"var", "local"} {
		if v, ok := c.variable(root); ok && v.Type().IsObjectType() && v.Type().HasAttribute(name) {
			hint = fmt.Sprintf(" Did you mean %s.%s?", root, name)
		}
	}
	if hint == "" && c.compared {
		hint = fmt.Sprintf(" If you mean text, write %q.", name)
	}
	return c.fail(at, "Unknown column", "There is no column %q in %s.%s The columns are %s.", name, c.input, hint, enumerate(names))
}

// subtraction reports whether a name is a difference written without spaces.
func (c *compiler) subtraction(name string) bool {
	for p := range strings.SplitSeq(name, "-") {
		_, err := strconv.ParseFloat(p, 64)
		_, constant := c.variable(p)
		_, function := functions[p]
		if err != nil && p != "" && !constant && !function && c.input.field(p) == nil {
			return false
		}
	}
	return strings.Contains(name, "-")
}

// suggest returns a sentence that names the closest of the names, if one is close.
func suggest(name string, names []string) string {
	best, least := "", min(3, (len(name)+2)/2)
	for _, other := range names {
		if d := distance(strings.ToLower(name), strings.ToLower(other)); d < least {
			best, least = other, d
		}
	}
	if best == "" {
		return ""
	}
	return " Did you mean " + best + "?"
}

// distance is Levenshtein's.
func distance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0]++
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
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
