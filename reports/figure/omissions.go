package figure

import (
	"fmt"
	"math"
	"slices"

	"mcexp/reports/label"
)

// Omissions says, in plain text, what a panel does not show. Notes are about
// what its author probably expects: some missing values, and points beyond a
// limit. Warnings are about the rest.
func (p Panel) Omissions() (notes, warnings []string) {
	var tallies []*tally
	for _, s := range p.Series {
		i := slices.IndexFunc(tallies, func(t *tally) bool { return t.label == s.Label })
		if i < 0 {
			i, tallies = len(tallies), append(tallies, &tally{label: s.Label})
		}
		tallies[i].count(p, s)
	}
	for _, t := range tallies {
		n, w := t.report()
		notes, warnings = append(notes, n...), append(warnings, w...)
	}
	if n := p.strayAnnotations(); n > 0 {
		warnings = append(warnings, fmt.Sprintf("left out %d of %d rules and notes: off the axes", n, len(p.Rules)+len(p.Notes)))
	}
	return notes, append(warnings, p.scriptWarnings()...)
}

func (p Panel) strayAnnotations() (n int) {
	off := func(a Axis, v float64) bool { return math.IsNaN(newAxis(a).Coordinate(v)) || !within(a.Limits, v) }
	for _, r := range p.Rules {
		if r.Vertical && off(p.X, r.At) || !r.Vertical && off(p.Y, r.At) {
			n++
		}
	}
	for _, note := range p.Notes {
		if off(p.X, note.X) || off(p.Y, note.Y) {
			n++
		}
	}
	return n
}

// tally counts the points of the series with one label, by their fate.
type tally struct {
	label                                       string
	all, missing, infinite, notPositive, beyond int
}

func (t *tally) count(p Panel, s Series) {
	axes := []axis{newAxis(p.X), newAxis(p.Y), newAxis(p.Z)}
	t.all += len(s.X)
	for i := range s.X {
		var missing, infinite, notPositive, beyond bool
		for d, values := range [][]float64{s.X, s.Y, s.Z} {
			if len(values) <= i {
				continue
			}
			v, a := values[i], &axes[d]
			missing = missing || math.IsNaN(v)
			notPositive = notPositive || a.Log && v <= 0
			infinite = infinite || math.IsNaN(a.Coordinate(v))
			beyond = beyond || !within(a.given.Limits, v) && (d < 2 || s.Kind != Heatmap)
		}
		switch {
		case missing:
			t.missing++
		case notPositive && s.Kind == Bars && s.Y[i] == 0: // an empty bin
		case notPositive:
			t.notPositive++
		case infinite:
			t.infinite++
		case beyond:
			t.beyond++
		}
	}
}

func (t *tally) report() (notes, warnings []string) {
	say := func(to *[]string, n int, reason string) {
		if n == 0 {
			return
		}
		text := fmt.Sprintf("left out %d of %d points", n, t.all)
		if t.label != "" {
			text += " of “" + label.Plain(t.label) + "”"
		}
		*to = append(*to, text+": "+reason)
	}
	expected := &notes
	if t.missing+t.infinite+t.notPositive+t.beyond == t.all {
		expected = &warnings
	}
	say(expected, t.missing, "no value")
	say(expected, t.beyond, "beyond the limits")
	say(&warnings, t.infinite, "infinite, or too large to draw")
	say(&warnings, t.notPositive, "zero or negative on a log axis")
	return notes, warnings
}
