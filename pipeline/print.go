package pipeline

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"mcexp/reports/check"
	"mcexp/reports/label"
	"mcexp/reports/table"
)

// What a terminal gets of a long result.
const (
	studyRows = 24
	tableRows = 80
	warnings  = 8
)

// text writes a report for a terminal: the studies that no table or figure
// shows, the tables, the warnings and the verdicts.
func (r *report) text() (string, error) {
	var b strings.Builder
	var failure error
	show := func(heading string, t *table.Table, rows int) {
		text, err := t.Text(rows)
		if t.Caption != "" {
			heading += ": " + table.Printable(label.Plain(t.Caption))
		}
		fmt.Fprintf(&b, "\n%s\n%s", heading, text)
		failure = cmp.Or(failure, err)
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
	for _, st := range r.studies {
		if t := r.tables[studyRef(st.Name)]; t != nil && !slices.Contains(shown, st.Name) {
			show("study."+st.Name, table.Of(t), studyRows)
		}
	}
	for _, item := range r.evaluated {
		if item.Table != nil {
			show(strings.TrimPrefix(item.Kind+"."+item.Name, "value."), item.Table, tableRows)
		}
	}
	b.WriteString(r.findings())
	return b.String(), failure
}

// findings writes the warnings and the verdicts.
func (r *report) findings() string {
	var b strings.Builder
	for _, st := range r.studies {
		if t := r.tables[studyRef(st.Name)]; t != nil {
			b.WriteString(warningLines("study."+st.Name+": ", t.Warnings))
		}
	}
	for _, d := range r.drawings {
		b.WriteString(warningLines("figure."+d.Name+": ", d.Warnings))
	}
	text := b.String()
	if text != "" {
		text = "\n" + text
	}
	if len(r.verdicts) > 0 {
		text += "\n" + check.Text(r.verdicts)
	}
	return text
}

func warningLines(prefix string, all []string) string {
	var b strings.Builder
	for _, w := range all[:min(len(all), warnings)] {
		fmt.Fprintf(&b, "warning: %s%s\n", prefix, table.Printable(w))
	}
	if len(all) > warnings {
		fmt.Fprintf(&b, "warning: %sand %d more, which the manifest and the report list\n", prefix, len(all)-warnings)
	}
	return b.String()
}

// heading names an experiment above its results.
func (e *experiment) heading() string {
	if e.Title == "" {
		return e.path
	}
	return table.Printable(label.Plain(e.Title)) + " (" + e.path + ")"
}
