package experiment

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"mcexp/pipeline/internal/phrase"
	"mcexp/reports/check"
	"mcexp/reports/label"
	"mcexp/reports/table"
)

// What a terminal gets of a long result.
const (
	studyRows = 24
	tableRows = 80
)

// Text writes a report for a terminal: the studies that no table or figure
// shows, the tables, the warnings and the verdicts.
func (r *Report) Text(width int) string {
	var b strings.Builder
	show := func(heading string, t *table.Table, rows int) {
		text, err := t.TextWithin(rows, width)
		if t.Caption != "" {
			heading += ": " + table.Printable(label.Plain(t.Caption))
		}
		fmt.Fprintf(&b, "\n%s\n%s", heading, text)
		r.err = cmp.Or(r.err, err)
	}
	var shown []string
	for _, item := range r.evaluated {
		if item.Kind == "table" {
			shown = append(shown, r.outputs.Studies(item.Sources)...)
		}
	}
	for _, d := range r.drawings {
		shown = append(shown, r.outputs.Studies(d.Sources())...)
	}
	for _, st := range r.Wanted {
		if t := r.tables[studyRef(st.Name)]; t != nil && !slices.Contains(shown, st.Name) {
			show("study."+st.Name, table.Of(t), studyRows)
		}
	}
	for _, item := range r.evaluated {
		if item.Table != nil {
			show(strings.TrimPrefix(item.Kind+"."+item.Name, "value."), item.Table, tableRows)
		}
	}
	b.WriteString(r.Findings())
	return b.String()
}

// Findings writes the warnings and the verdicts.
func (r *Report) Findings() string {
	text := r.warningLines()
	if text != "" {
		text = "\n" + text
	}
	if len(r.Verdicts) > 0 {
		text += "\n" + check.Text(r.Verdicts)
	}
	return text
}

// heading names an experiment above its results.
func (e *Experiment) heading() string {
	if e.Title == "" {
		return e.Path
	}
	return table.Printable(label.Plain(e.Title)) + " (" + e.Path + ")"
}

// Section prints an experiment's text, if it has any, under its heading.
func (p *Settings) Section(r *Report, text string, later bool) {
	if text == "" {
		return
	}
	if later {
		fmt.Fprintln(p.Stdout)
	}
	fmt.Fprintf(p.Stdout, "%s\n%s", r.heading(), text)
}

// Conclude prints the reports' diagnostics, and returns the gravest failure.
func (s *Session) Conclude(reports []*Report) error {
	var other error
	failed, mistaken := 0, 0
	for _, r := range reports {
		s.Diagnose(s.Stderr, r.Files, r.diags)
		switch {
		case r.err != nil && other != nil:
			fmt.Fprintf(s.Stderr, "%s: %v\n", r.Path, r.err)
		case r.err != nil:
			other = fmt.Errorf("%s: %w", r.Path, r.err)
		case r.failed:
			failed++
		case r.late.HasErrors():
			other = cmp.Or(other, Inputf("%s is in error, given the results of its first studies; they are in the cache", r.Path))
		case r.diags.HasErrors():
			mistaken++
		}
	}
	advice := ""
	if !s.KeepGoing {
		advice = "; --keep-going finishes whatever does not depend on it"
	}
	switch {
	case other != nil:
		return other
	case failed > 0:
		return errors.New("a stage failed in " + phrase.Count(failed, "experiment") + advice)
	case mistaken > 0:
		return Inputf("a table or figure is in error in %s%s", phrase.Count(mistaken, "experiment"), advice)
	}
	return nil
}
