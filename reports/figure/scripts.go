package figure

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/bidi"

	"mcexp/reports/figure/internal/typeset"
	"mcexp/reports/label"
)

// scriptWarnings tells of text that PNG and PDF get wrong. They set one glyph
// after another from left to right, in the embedded fonts.
func (p Panel) scriptWarnings() (warnings []string) {
	var absent, reversed []rune
	for _, text := range p.texts() {
		if !strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxLatin1 }) { // the fonts have all of Latin-1
			continue
		}
		absent = slices.Concat(absent, typeset.Serif.Set(text, 1).Absent, typeset.Sans.Set(text, 1).Absent)
		for _, r := range label.Plain(text) {
			if properties, _ := bidi.LookupRune(r); properties.Class() == bidi.R || properties.Class() == bidi.AL {
				reversed = append(reversed, r)
			}
		}
	}
	warn := func(characters []rune, format string) {
		slices.Sort(characters)
		if len(characters) > 0 {
			warnings = append(warnings, fmt.Sprintf(format, string(slices.Compact(characters))))
		}
	}
	warn(absent, "the embedded fonts lack %q, which PNG and PDF show as boxes")
	warn(reversed, "PNG and PDF set %q from left to right, so their words are reversed; use the SVG, or the PGF with lualatex")
	return warnings
}

// texts returns the labels that the panel's author wrote.
func (p Panel) texts() []string {
	texts := slices.Concat([]string{p.Title, p.X.Label, p.Y.Label, p.Z.Label}, p.X.Categories, p.Y.Categories, p.Z.Categories)
	for _, e := range legendEntries(p) {
		texts = append(texts, e.label)
	}
	for _, s := range p.Slopes {
		texts = append(texts, s.Label)
	}
	for _, r := range p.Rules {
		texts = append(texts, r.Label)
	}
	for _, n := range p.Notes {
		texts = append(texts, n.Text)
	}
	return texts
}
