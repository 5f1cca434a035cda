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
	"slices"
	"strings"
	"sync"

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
}

type galleryPage struct {
	Title           string
	Pages           []page
	Verdicts        []check.Verdict
	Figures, Tables int
}

// newPage gathers all of a report's warnings at its top.
func newPage(e Entry) page {
	p := page{e.Report, e.Folder}
	p.Title = cmp.Or(p.Title, label.Literal(p.Name))
	p.Warnings = slices.Clone(p.Warnings)
	for _, s := range p.Studies {
		for _, w := range s.Warnings {
			p.Warnings = append(p.Warnings, "study "+s.Name+": "+w)
		}
	}
	for _, f := range p.Figures {
		for _, w := range f.Warnings {
			p.Warnings = append(p.Warnings, "figure "+f.Name+": "+w)
		}
	}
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
