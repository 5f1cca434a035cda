package figures

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"mcexp/reports/figure"
	"mcexp/reports/label"
)

var pictures = flag.String("pictures", "", "a folder for the pictures of the documented examples")

func TestDocumentedExamples(t *testing.T) {
	page, err := os.ReadFile("../../../../docs/figures.md")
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

func TestDocumentedCommandsCanBeDrawn(t *testing.T) {
	page, err := os.ReadFile("../../../../docs/figures.md")
	if err != nil {
		t.Fatal(err)
	}
	_, section, _ := strings.Cut(string(page), "| Kind | Commands |")
	section, _, _ = strings.Cut(section, "\n\n")
	commands := regexp.MustCompile(`\\([A-Za-z]+|.)`).FindAllString(section, -1)
	if len(commands) < 80 {
		t.Fatalf("only %d commands", len(commands))
	}
	for _, command := range commands {
		text := "$" + command + "{A}{B}$"
		if _, warnings := (figure.Panel{Title: text}).Omissions(); label.Check(text) != nil || warnings != nil {
			t.Errorf("%s: %v %q", text, label.Check(text), warnings)
		}
	}
}
