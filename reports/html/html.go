// Package html writes a page for an experiment, and a gallery of several. Each
// is one file that needs no network and runs no script. The same input always
// gives the same bytes.
//
// Titles and captions are labels, as in package label; all else is plain text.
package html

import (
	"mcexp/reports/check"
	"mcexp/reports/table"
)

// Report is what an experiment's page shows. Files are named relative to the
// page, with forward slashes.
type Report struct {
	Name, Title string
	Errors      []string // why parts are missing
	Warnings    []string // besides those of studies and figures
	Verdicts    []check.Verdict
	Figures     []Figure
	Tables      []Table
	Equations   []Equations
	Studies     []Study
	Parameters  []Fact   // variables, seed and profile
	Provenance  []Fact   // versions and digests
	Files       []string // others to link to, such as the manifest
	Source      string   // the text of the experiment
}

// Equations are displays of mathematics, and their files.
type Equations struct {
	Name   string
	MathML []string // which the page takes as it is
	Files  []string
}

// Figure is a picture, which the page embeds, and its files.
type Figure struct {
	Name, Caption   string
	SVG             []byte
	Notes, Warnings []string
	Files           []string
	Accepted        []string // warnings that the experiment expects
}

// Table is a table and its files.
type Table struct {
	Table *table.Table
	Files []string
}

// Study is a study's results, which the page links to.
type Study struct {
	Name     string
	Rows     int
	Warnings []string
	Files    []string
	Accepted []string // warnings that the experiment expects
}

// Fact is a named value, with an optional explanation.
type Fact struct{ Name, Value, Help string }

// Gallery shows the figures of several experiments, and then their verdicts and tables.
type Gallery struct {
	Title   string
	Entries []Entry
}

// Entry is an experiment in a gallery.
type Entry struct {
	Folder string // that of its index.html, relative to the gallery's, with forward slashes
	Report Report
}

// Render returns the experiment's page.
func (r Report) Render() ([]byte, error) { return render("report", newPage(Entry{Report: r})) }

// Render returns the gallery's page.
func (g Gallery) Render() ([]byte, error) {
	view := galleryPage{Title: g.Title}
	for _, e := range g.Entries {
		p := newPage(e)
		view.Pages, view.Verdicts = append(view.Pages, p), append(view.Verdicts, p.Verdicts...)
		view.Causes += len(p.Causes)
		view.Figures, view.Tables = view.Figures+len(p.Figures), view.Tables+len(p.Tables)
	}
	return render("gallery", view)
}
