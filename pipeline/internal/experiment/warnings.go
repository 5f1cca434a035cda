package experiment

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"

	"mcexp/internal/warning"
	"mcexp/reports/table"
)

// sortWarnings splits a block's warnings into those to show, and those that the
// file or the block's own phrases accept. Stored results keep them all.
func (e *Experiment) sortWarnings(all, phrases []string) (shown, accepted []string) {
	phrases = slices.Concat(e.AcceptWarnings, phrases)
	for _, w := range all {
		if warning.Matches(w, phrases) {
			accepted = append(accepted, w)
		} else {
			shown = append(shown, w)
		}
	}
	return shown, accepted
}

// withoutAccepted drops the warnings about the file's text that it accepts.
func (e *Experiment) withoutAccepted(diags hcl.Diagnostics) hcl.Diagnostics {
	return slices.DeleteFunc(diags, func(d *hcl.Diagnostic) bool {
		return d.Severity == hcl.DiagWarning && warning.Matches(d.Summary, e.AcceptWarnings)
	})
}

// A terminal gets one line for a cause with more than a few warnings, and only
// so many lines in all.
const fewWarnings, mostWarnings = 3, 24

// warningLines writes the warnings that are not accepted, by cause.
func (r *Report) warningLines() string {
	var all []warning.Warning
	for _, st := range r.Wanted {
		if t := r.tables[studyRef(st.Name)]; t != nil {
			shown, _ := r.sortWarnings(t.Warnings, st.AcceptWarnings)
			all = append(all, warning.From("study."+st.Name, shown)...)
		}
	}
	for _, d := range r.drawings {
		shown, _ := r.sortWarnings(d.Warnings, nil)
		all = append(all, warning.From("figure."+d.Name, shown)...)
	}
	var lines []string
	for _, g := range warning.ByCause(all) {
		if len(g) > fewWarnings {
			lines = append(lines, g.String())
			continue
		}
		for _, w := range g {
			lines = append(lines, w.String())
		}
	}
	var b strings.Builder
	for _, line := range lines[:min(len(lines), mostWarnings)] {
		fmt.Fprintf(&b, "warning: %s\n", table.Printable(line))
	}
	if len(lines) > mostWarnings {
		fmt.Fprintf(&b, "warning: and %d more\n", len(lines)-mostWarnings)
	}
	if min(len(lines), mostWarnings) < len(all) {
		b.WriteString("A run's index.html lists each one. If you expect a warning, put a few of its words in accept_warnings = [\"…\"]\n")
	}
	return b.String()
}
