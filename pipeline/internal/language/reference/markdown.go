package reference

import (
	"fmt"
	"strings"

	"mcexp/internal/gate"
	"mcexp/pipeline/internal/language/eval"
	"mcexp/pipeline/internal/language/lang"
)

const generated = "<!-- Generated from the declarations by `go generate ./pipeline/internal/language/reference`. Do not edit. -->\n\n"

// Pages returns the Markdown reference, by file name.
func Pages() map[string]string {
	pages := map[string]string{"reference.md": frontPage(), "reference-methods.md": methodsPage()}
	for _, f := range lang.Families() {
		var p page
		p.printf("%s# %s\n\nThe types of the `%s` block. ", generated, heading(f.Name), f.Name)
		p.printf("`mcexp describe NAME` prints an entry, and the [reference](reference.md) has the other blocks.\n")
		p.topics(f.Name, "##")
		pages[pageOf(f.Name)] = p.String()
	}
	return pages
}

func methodsPage() string {
	return generated + "# Which methods take which features\n\n" +
		"A method is refused a problem with a feature that it does not handle. It may also refuse a case of one that it does, " +
		"as where no closed form is known, and then says why. The estimators in the first column take every scheme, point set, " +
		"control variate and Greek, and so does `longstaff_schwartz` but for a swing.\n\n" + gate.Table()
}

func pageOf(family string) string { return "reference-" + family + "s.md" }

func heading(group string) string { return strings.ToUpper(group[:1]) + group[1:] + "s" }

func frontPage() string {
	var p page
	p.printf("%s# Reference\n\n", generated)
	p.printf("[The language](language.md) explains how a file fits together. This page has the [blocks](#blocks), [functions](#functions) and [limits](#limits). ")
	p.printf("The examples are parts of [one experiment](../pipeline/internal/language/reference/examples.hcl), which the tests run.\n\n")
	p.printf("Four kinds of block have types, and a page each:\n\n")
	for _, f := range lang.Families() {
		p.printf("- [%s](%s): `%s`\n", heading(f.Name), pageOf(f.Name), strings.Join(f.Accepting(f.Interface), "`, `"))
	}
	p.printf("\n## Blocks\n")
	p.topics("", "###")
	p.printf("\n## Functions\n\nThose from `min` to `norm_inv` also work on columns and in formulas. An argument marked `?` may be left out, and one marked `…` may be repeated.\n")
	p.table("Function", "Meaning", "Example", "Value")
	for _, f := range eval.Functions {
		p.row(code(f.Usage()), prose(f.Help), code(f.Example), code(f.Result))
	}
	p.printf("\n## Limits\n\nA file past one of these is refused before anything runs. The limits on paths, steps and other counts are listed with their attributes.\n")
	p.table("What", "At most")
	for _, l := range limits {
		p.row(l.what, fmt.Sprint(l.most))
	}
	return p.String()
}

type page struct {
	strings.Builder
	shown
}

func (p *page) printf(format string, args ...any) { fmt.Fprintf(p, format, args...) }

func (p *page) row(cells ...string) { p.printf("| %s |\n", strings.Join(cells, " | ")) }

func (p *page) table(headings ...string) {
	p.printf("\n| %s |\n|%s\n", strings.Join(headings, " | "), strings.Repeat(" --- |", len(headings)))
}

// topics writes an index of a family's types, or of the other blocks, and an
// entry for each.
func (p *page) topics(family, level string) {
	members := topicsOf(family)
	p.table("Name", "Purpose")
	for _, t := range members {
		p.row(fmt.Sprintf("[`%s`](#%[1]s)", t.name), prose(t.summary()))
	}
	for _, t := range members {
		p.printf("\n%s %s\n\n%s\n", level, t.name, prose(t.help))
		for _, part := range t.parts {
			p.part(t.name, part)
		}
		if len(t.columns) > 0 {
			p.table("Column", "Meaning")
		}
		for _, c := range t.columns {
			p.row(code(c.Name), prose(c.Help))
		}
		if example := t.example(); example != "" {
			p.printf("\n```hcl\n%s\n```\n", example)
		}
	}
}

func (p *page) part(topic string, part part) {
	if part.header != "" {
		p.printf("\nNested block `%s`. %s\n", part.header, prose(part.help))
	}
	own, shared, with := p.condense(topic, part)
	if len(own) > 0 {
		p.table("Attribute", "Value", "Default", "Meaning")
	}
	for _, a := range own {
		given := fallback(a)
		if a.Default != "" {
			given = code(given)
		}
		p.row(code(a.Name), prose(accepted(a)), given, prose(a.Help))
	}
	if shared != nil {
		p.printf("\nAs for [`%s`](#%s): `%s`.\n", with.name(), with.topic, strings.Join(shared, "`, `"))
	}
}

func code(s string) string { return "`" + s + "`" }

// prose keeps help text from being read as Markdown or as mathematics.
var prose = strings.NewReplacer(`\`, `\\`, "|", `\|`, "*", `\*`, "<", "&lt;", "$", `\$`).Replace
