package pipeline

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"mcexp/pipeline/internal/experiment/folder"
	"mcexp/results"
)

// earlier writes the fixture's manifest as an earlier version would have, had
// it lacked two columns, given a warning and had other keys. With corrected,
// one of its estimates was another number. With tables, its CSV file is kept.
func earlier(t *testing.T, corrected, tables bool) (dir string) {
	p := quiet(t)
	must(t, p.Run(t.Context(), []string{"testdata/releases/fixture.hcl"}))
	m, err := folder.ReadManifest(filepath.Join(p.Out, "fixture"))
	must(t, err)
	narrow := func(data []byte) *results.Table {
		table, err := results.DecodeArrow(data)
		must(t, err)
		table.Columns = slices.DeleteFunc(table.Columns, func(c results.Column) bool { return c.Name == "cost" || c.Name == "std_error" })
		if corrected {
			table.Numbers("estimate")[0]++
		}
		return table
	}
	study := &m.Studies[0]
	study.Warnings = nil
	for i, point := range study.Points {
		content, _ := results.NewStore(p.Cache).Get(point.Key)
		table := narrow(content.Data)
		table.Warnings = []string{"an old warning"}
		data, err := results.EncodeArrow(table)
		must(t, err)
		study.Points[i].Key, study.Points[i].Digest = results.Sum(point.Key[:]), results.Sum(data)
		study.Warnings = append(study.Warnings, point.At+": an old warning")
	}
	whole, err := os.ReadFile(filepath.Join(p.Out, "fixture", "price.arrow"))
	must(t, err)
	csv := results.EncodeCSV(narrow(whole))
	m.Files = map[string]results.Digest{"price.csv": results.Sum(csv), "price.arrow": {}, "index.html": {}}
	m.Mcexp, m.Versions["paths"] = "0.0.1", 0

	dir = t.TempDir()
	data, err := results.EncodeManifest(m)
	must(t, errors.Join(err, os.WriteFile(filepath.Join(dir, folder.ManifestName), data, 0o666)))
	if tables {
		must(t, os.WriteFile(filepath.Join(dir, "price.csv"), csv, 0o666))
	}
	return dir
}

func TestVerifyEarlierManifests(t *testing.T) {
	for _, c := range []struct {
		corrected, tables bool
		want              []string
	}{
		{false, false, []string{"the numbers are reproduced", "mcexp 0.0.1"}},
		{false, true, []string{"the numbers are reproduced"}},
		{true, false, []string{"has other numbers", "the algorithm paths, version 0 → "}},
		{true, true, []string{"the algorithm paths, version 0 → ", "; estimate: "}},
	} {
		var out strings.Builder
		p := quiet(t)
		p.Stdout = &out
		err := p.Verify(t.Context(), []string{earlier(t, c.corrected, c.tables)}, "")
		if !c.corrected {
			must(t, err)
		}
		if errors.Is(err, ErrNotPassed) != c.corrected || slices.ContainsFunc(c.want, func(s string) bool { return !strings.Contains(out.String(), s) }) {
			t.Errorf("%+v: got %v and %s", c, err, &out)
		}
	}
}
