package figure

import (
	"strings"
	"testing"

	"mcexp/reports/figure/internal/typeset"
	"mcexp/reports/internal/latextest"
)

func titled(title string) Figure {
	return Figure{Panels: []Panel{{Title: title, Series: []Series{{X: []float64{1, 2}, Y: []float64{10, 40}}}}}}
}

func TestNoScriptIsLostInSilence(t *testing.T) {
	for title, want := range map[string]string{
		"Błąd «x» Ошибка Σφάλμα Le\u0301vy": "",
		"שגיאה":  "reversed",
		"خطأ":    "reversed",
		"त्रुटि": "boxes",
		"오차":     "boxes",
	} {
		_, warnings := titled(title).Panels[0].Omissions()
		if got := strings.Join(warnings, "\n"); !strings.Contains(got, want) || (got == "") != (want == "") {
			t.Errorf("%s: got %q, want %q", title, got, want)
		}
	}
}

func TestAnAbsentCharacterLeavesABox(t *testing.T) {
	for _, family := range []*typeset.Family{typeset.Serif, typeset.Sans} {
		if runs := family.Set("誤", 9).Runs; len(runs) != 1 || len(runs[0].Outlines()) != 2 {
			t.Errorf("%s has no outer and inner contour for it", family.Upright.Name)
		}
	}
}

func TestPGFStatesWhatItNeeds(t *testing.T) {
	for _, engine := range latextest.Engines {
		t.Run(engine, func(t *testing.T) {
			t.Parallel()
			file := string(render(t, titled(`Błąd «mean» $\mathbb{E}$`), PGF))
			r := latextest.Compile(t, engine, `\usepackage{pgf,lmodern}`+latextest.Stated(engine, file), file)
			if !strings.Contains(r.Text, "«mean»") || !strings.Contains(r.Text, "40") {
				t.Errorf("%s\n%s", r.Text, r.Log)
			}
		})
	}
}
