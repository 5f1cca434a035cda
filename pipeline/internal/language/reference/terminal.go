package reference

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"mcexp/internal/spec"
	"mcexp/pipeline/internal/language/eval"
	"mcexp/pipeline/internal/language/lang"
)

const width = 80

// Groups returns what List can list.
func Groups() []string {
	groups := []string{"block"}
	for _, f := range lang.Families() {
		groups = append(groups, f.Name)
	}
	return append(groups, "function", "limit")
}

// Names returns what Describe can describe.
func Names() []string {
	names := Groups()
	for _, t := range topics() {
		names = append(names, t.id())
	}
	return names
}

// List writes a line on each member of one of the Groups, or of all but the
// functions and limits if group is empty.
func List(w io.Writer, group string) error {
	groups := Groups()
	switch singular := strings.TrimSuffix(strings.ToLower(group), "s"); {
	case group == "":
		groups = groups[:len(groups)-2]
	case slices.Contains(groups, singular):
		groups = []string{singular}
	default:
		return fmt.Errorf("cannot list %q; %s", group, eval.Suggest(singular, groups))
	}
	var b strings.Builder
	for _, g := range groups {
		writeRows(&b, heading(g), members(g))
	}
	_, err := io.WriteString(w, strings.TrimPrefix(b.String(), "\n"))
	return err
}

func members(group string) (rows [][2]string) {
	switch group {
	case "function":
		for _, f := range eval.Functions {
			rows = append(rows, [2]string{f.Usage(), f.Help})
		}
	case "limit":
		for _, l := range limits {
			rows = append(rows, [2]string{fmt.Sprint(l.most), l.what})
		}
	case "block":
		group = ""
		fallthrough
	default:
		for _, t := range topicsOf(group) {
			rows = append(rows, [2]string{t.name, t.summary()})
		}
	}
	return rows
}

// Describe writes all that is declared about a block, a type (as heston or
// model.heston) or a function. For one of the Groups it lists the members.
func Describe(w io.Writer, name string) error {
	name = strings.ToLower(strings.Join(strings.Fields(name), "."))
	if slices.Contains(Groups(), strings.TrimSuffix(name, "s")) {
		return List(w, name)
	}
	var found, known []string
	for _, t := range topics() {
		known = append(known, t.name, t.id())
		if name == t.name || name == t.id() {
			found = append(found, t.text())
		}
	}
	for _, f := range eval.Functions {
		known = append(known, f.Name)
		if name == f.Name {
			found = append(found, fmt.Sprintf("function %s\n\n%s\n  %s = %s\n", f.Usage(), wrap("  ", 2, f.Help), f.Example, f.Result))
		}
	}
	if near := spec.Nearest(name, known); found == nil && near != "" {
		return fmt.Errorf("nothing is called %q; did you mean %s?", name, near)
	} else if found == nil {
		return fmt.Errorf("nothing is called %q; mcexp list shows the names", name)
	}
	_, err := io.WriteString(w, strings.Join(found, "\n"))
	return err
}

func (t topic) text() string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s\n\n%s", strings.TrimSpace(t.family+" "+t.name), wrap("  ", 2, t.help))
	var earlier shown
	for _, p := range t.parts {
		var rows [][2]string
		own, shared, with := earlier.condense(t.name, p)
		for _, a := range own {
			given := fallback(a)
			if a.Default != "" {
				given = "default " + given
			}
			rows = append(rows, [2]string{a.Name, fmt.Sprintf("%s (%s; %s)", a.Help, accepted(a), given)})
		}
		if shared != nil {
			rows = append(rows, [2]string{"As for " + with.name() + ":", strings.Join(shared, ", ")})
		}
		heading := "Attributes"
		if p.header != "" {
			heading = strings.TrimSuffix(wrap("", 2, "Block "+p.header+". "+p.help), "\n")
		}
		writeRows(&b, heading, rows)
	}
	var columns [][2]string
	for _, c := range t.columns {
		columns = append(columns, [2]string{c.Name, c.Help})
	}
	writeRows(&b, "Columns", columns)
	if example := t.example(); example != "" {
		b.WriteString("\nExample\n")
		for line := range strings.Lines(example + "\n") {
			b.WriteString(strings.TrimRight("  "+line, " \n") + "\n")
		}
	}
	return b.String()
}

// writeRows writes names and their descriptions in two columns.
func writeRows(b *strings.Builder, heading string, rows [][2]string) {
	if rows == nil {
		return
	}
	longest := 0
	for _, r := range rows {
		longest = max(longest, utf8.RuneCountInString(r[0]))
	}
	b.WriteString("\n" + heading + "\n")
	for _, r := range rows {
		b.WriteString(wrap(fmt.Sprintf("  %-*s  ", longest, r[0]), longest+4, r[1]))
	}
}

// wrap fills lines with text: the first after a prefix, the others indented.
func wrap(prefix string, indent int, text string) string {
	var b strings.Builder
	line, empty := prefix, true
	for word := range strings.FieldsSeq(text) {
		if !empty && utf8.RuneCountInString(line+word) > width {
			b.WriteString(strings.TrimRight(line, " ") + "\n")
			line = strings.Repeat(" ", indent)
		}
		line, empty = line+word+" ", false
	}
	return b.String() + strings.TrimRight(line, " ") + "\n"
}
