package experiment

import (
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strconv"

	"mcexp/pipeline/internal/experiment/folder"
	"mcexp/reports/figure"
	"mcexp/reports/html"
	"mcexp/results"
)

// page returns what a whole report's page shows.
func (r *Report) page(m *results.Manifest) html.Report {
	page := html.Report{
		Name: path.Base(r.Name), Title: r.Title, Verdicts: r.Verdicts, Files: []string{folder.ManifestName}, Source: string(r.Source),
		Parameters: []html.Fact{{Name: "seed", Value: strconv.FormatUint(r.Seed, 10)}},
		Provenance: []html.Fact{{Name: "mcexp", Value: m.Mcexp}, {Name: "source", Value: results.Sum(r.Source).String(), Help: "SHA-256"}},
	}
	if r.Profile != "" {
		page.Parameters = append(page.Parameters, html.Fact{Name: "profile", Value: r.Profile})
	}
	for _, v := range r.Variables {
		page.Parameters = append(page.Parameters, html.Fact{Name: "var." + v.Name, Value: v.Value, Help: v.Description})
	}
	for _, name := range slices.Sorted(maps.Keys(r.Included)) {
		page.Source += "\n# ---- " + name + " ----\n\n" + string(r.Included[name])
		page.Provenance = append(page.Provenance, html.Fact{Name: name, Value: results.Sum(r.Included[name]).String(), Help: "SHA-256"})
	}
	for _, f := range r.outputs.DataFiles {
		page.Provenance = append(page.Provenance, html.Fact{Name: "data." + f.Name, Value: f.Digest.String(), Help: "SHA-256 of " + f.Path})
	}
	for _, kind := range slices.Sorted(maps.Keys(m.Versions)) {
		page.Provenance = append(page.Provenance, html.Fact{Name: kind, Value: "version " + strconv.Itoa(m.Versions[kind])})
	}
	for _, st := range r.Wanted {
		t := r.tables[studyRef(st.Name)]
		shown, accepted := r.sortWarnings(t.Warnings, st.AcceptWarnings)
		page.Studies = append(page.Studies, html.Study{Name: st.Name, Rows: t.Rows(), Warnings: shown, Accepted: accepted, Files: studyFiles(st.Name)})
	}
	for _, item := range r.evaluated {
		if item.MathML != nil {
			page.Equations = append(page.Equations, html.Equations{Name: item.Name, MathML: item.MathML, Files: item.Item.Files})
		}
		if item.Table != nil {
			page.Tables = append(page.Tables, html.Table{Table: item.Table, Files: item.Item.Files})
		}
	}
	for _, d := range r.drawings {
		shown, accepted := r.sortWarnings(d.Warnings, nil)
		page.Figures = append(page.Figures, html.Figure{
			Name: d.Name, Caption: d.Caption, SVG: d.images[figure.SVG], Notes: d.Notes, Warnings: shown, Accepted: accepted, Files: imageFiles(d.Name),
		})
	}
	return page
}

// WriteGallery writes the page that links the reports.
func (p *Settings) WriteGallery(reports []*Report) error {
	gallery := html.Gallery{Title: "Experiments"}
	for _, r := range reports {
		gallery.Entries = append(gallery.Entries, html.Entry{Folder: r.Name, Report: r.page(&results.Manifest{})})
	}
	page, err := gallery.Render()
	if err != nil {
		return err
	}
	return outputError(folder.Write(filepath.Join(p.Out, PageName), page, folder.PageMark))
}
