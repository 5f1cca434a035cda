package html

import (
	"bytes"
	"cmp"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"net/url"
	"path"
	"strings"
	"sync"

	"mcexp/internal/warning"
	"mcexp/reports/check"
	"mcexp/reports/label"
	"mcexp/reports/table"
)

var (
	//go:embed page.html
	markup string
	//go:embed page.css
	style string
)

// The values that are marked safe here have been escaped by their packages.
var templates = sync.OnceValues(func() (*template.Template, error) {
	return template.New("").Funcs(template.FuncMap{
		"style":     func() template.CSS { return template.CSS(style + table.CSS) },
		"label":     func(s string) template.HTML { return template.HTML(label.HTML(s)) },
		"table":     func(t *table.Table) template.HTML { return template.HTML(t.HTML()) },
		"math":      func(markup string) template.HTML { return template.HTML(markup) },
		"picture":   picture,
		"plain":     label.Plain,
		"summary":   check.Summary,
		"worst":     worst,
		"count":     count,
		"extension": func(file string) string { return strings.ToUpper(strings.TrimPrefix(path.Ext(file), ".")) },
	}).Parse(markup)
})

func render[T page | galleryPage](name string, view T) ([]byte, error) {
	t, err := templates()
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = t.ExecuteTemplate(&out, name, view)
	return out.Bytes(), err
}

// page is a report as the templates see it.
type page struct {
	Report
	Folder string
	// Causes and Accepted have the warnings of all its parts.
	Causes, Accepted []warning.Group
}

type galleryPage struct {
	Title           string
	Pages           []page
	Verdicts        []check.Verdict
	Figures, Tables int
	Causes          int // of warnings
}

// newPage gathers all of a report's warnings at its top, by cause.
func newPage(e Entry) page {
	p := page{Report: e.Report, Folder: e.Folder}
	p.Title = cmp.Or(p.Title, label.Literal(p.Name))
	shown := warning.From("", p.Warnings)
	var accepted []warning.Warning
	add := func(block string, unexpected, expected []string) {
		shown, accepted = append(shown, warning.From(block, unexpected)...), append(accepted, warning.From(block, expected)...)
	}
	for _, s := range p.Studies {
		add("study "+s.Name, s.Warnings, s.Accepted)
	}
	for _, f := range p.Figures {
		add("figure "+f.Name, f.Warnings, f.Accepted)
	}
	p.Causes, p.Accepted = warning.ByCause(shown), warning.ByCause(accepted)
	return p
}

// Link returns the address of one of the report's files, in which no character
// of a name can pass for a scheme, a query or a fragment.
func (p page) Link(file string) string {
	return (&url.URL{Path: "./" + path.Join(".", p.Folder, file)}).String()
}

// picture embeds an SVG file as an image, where it can run nothing.
func picture(svg []byte) template.URL {
	return template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg))
}

func worst(verdicts []check.Verdict) (status check.Status) {
	for _, v := range verdicts {
		status = max(status, v.Status)
	}
	return status
}

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}
