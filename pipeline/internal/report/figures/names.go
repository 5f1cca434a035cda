package figures

import (
	"fmt"
	"math"
	"strings"

	"github.com/hashicorp/hcl/v2/hclsyntax"

	"mcexp/pipeline/internal/report/query"
	"mcexp/reports/figure"
	"mcexp/reports/label"
	"mcexp/results"
)

// greek has the symbols of the columns that are named after a letter.
var greek = map[string]string{
	"alpha": `\alpha`, "beta": `\beta`, "epsilon": `\varepsilon`, "kappa": `\kappa`,
	"lambda": `\lambda`, "mu": `\mu`, "sigma": `\sigma`, "tau": `\tau`,
}

// columnName is the default label of a column.
func columnName(c *query.Column) string {
	switch {
	case greek[c.Label] != "":
		return "$" + greek[c.Label] + "$"
	case !hclsyntax.ValidIdentifier(c.Label):
		return label.Literal(c.Label)
	case len(c.Label) == 1 && c.Label != "_":
		return "$" + c.Label + "$"
	}
	return strings.ReplaceAll(c.Label, "_", " ")
}

// fraction writes a slope, with halves, thirds and quarters as such.
func fraction(v float64) string {
	for _, below := range []float64{2, 3, 4} {
		if above := v * below; v != math.Trunc(v) && math.Abs(above-math.Round(above)) < 1e-9 && math.Round(above) != 0 {
			return fmt.Sprintf("$%.0f/%.0f$", above, below)
		}
	}
	return label.Number(v)
}

// valueName is the label of a text cell. Data are plain text, but text that the
// file computes may hold mathematics.
func valueName(c *query.Column, text string, names map[string]string) string {
	if name, ok := names[text]; ok {
		return name
	}
	if runes := []rune(text); len(runes) > maxLabel/4 {
		text = string(runes[:maxLabel/4]) + "…"
	}
	if hclsyntax.ValidIdentifier(c.Label) {
		return label.Literal(text)
	}
	return text
}

// groupName is the label of the rows that agree in some columns.
func groupName(rows *query.Rows, columns []*query.Column, g query.Group, names map[string]string) string {
	var parts []string
	for i, c := range columns {
		_, renamed := names[g.Keys[i]]
		switch {
		case g.Keys[i] == "":
		case renamed || c.Type == results.Text:
			parts = append(parts, valueName(c, g.Keys[i], names))
		case c.Type == results.Bool:
			parts = append(parts, columnName(c)+": "+g.Keys[i])
		default:
			parts = append(parts, columnName(c)+" = "+label.Number(rows.Values(c).Numbers[g.Rows[0]]))
		}
	}
	return joined(parts...)
}

// joined lists the labels that are not empty.
func joined(labels ...string) string {
	var parts []string
	for _, text := range labels {
		if text != "" {
			parts = append(parts, text)
		}
	}
	return strings.Join(parts, ", ")
}

// markName is the legend's name for one of a layer's marks. By default it is
// whatever tells the mark from the others in its panel.
func (p *panel) markName(y *layer, i int) string {
	if len(y.Label) > 0 {
		return y.Label[i]
	}
	own, otherSource := y.marks[i].listed, false
	for _, other := range p.layers {
		for _, m := range other.marks {
			if m.listed.Label != own.Label && (y == other || y.kind <= figure.Steps && other.kind <= figure.Steps) {
				return columnName(own)
			}
		}
		otherSource = otherSource || other.from != y.from && other.kind == y.kind
	}
	if _, name, ok := strings.Cut(y.from, "."); otherSource && ok && hclsyntax.ValidIdentifier(name) {
		return strings.ReplaceAll(name, "_", " ")
	}
	return ""
}
