package figures

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"mcexp/reports/figure"
)

var pictures = flag.String("pictures", "", "a folder for the pictures of the documented examples")

func TestDocumentedExamples(t *testing.T) {
	page, err := os.ReadFile("../../../docs/figures.md")
	if err != nil {
		t.Fatal(err)
	}
	source := ""
	for _, example := range regexp.MustCompile("(?s)```hcl\n(.*?)```").FindAllSubmatch(page, -1) {
		source += string(example[1])
	}
	all, diags := resolve(t, source)
	if len(all) == 0 {
		t.Fatal("no figures: ", diags)
	}
	for name, r := range all {
		if len(r.Warnings) > 0 {
			t.Errorf("%s: %q", name, r.Warnings)
		}
		for _, format := range figure.Formats {
			if format != figure.SVG && *pictures == "" {
				continue
			}
			data, err := figure.Render(r.Figure, format)
			if err == nil && *pictures != "" {
				err = os.WriteFile(filepath.Join(*pictures, name+"."+string(format)), data, 0o600)
			}
			if err != nil {
				t.Errorf("%s: %v", name, err)
			}
		}
	}
}
