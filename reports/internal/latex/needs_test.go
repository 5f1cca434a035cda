package latex

import (
	"strings"
	"testing"

	"mcexp/reports/internal/latextest"
	"mcexp/reports/label"
)

func TestWhatIsStatedIsEnough(t *testing.T) {
	for name, c := range map[string]struct {
		text, comment string
		engines       []string
	}{
		"no package": {inAnyEncoding + " σ² ≤ ½", "", latextest.Engines},
		"T1":         {inT1AndT2A + inT1Only + ` $\mathbb{E}$ ℝ`, "amssymb.\n% Needs \\usepackage[T1]{fontenc}", latextest.Engines},
		"T2A":        {inAnyEncoding + inT1AndT2A + inT2AOnly, "[T2A]", []string{"pdflatex"}},
	} {
		source := label.LaTeX(c.text)
		needs := NeedsOf(source)
		if got := needs.Comment(); !strings.Contains(got, c.comment) || (got == "") != (c.comment == "") || needs.Warnings() != nil {
			t.Errorf("%s: %s%v", name, got, needs.Warnings())
		}
		for _, engine := range c.engines {
			t.Run(name+"/"+engine, func(t *testing.T) {
				t.Parallel()
				if r := latextest.Compile(t, engine, latextest.Stated(engine, needs.Comment())+`\tracinglostchars=3`, source); r.Failed {
					t.Error(r.Log)
				}
			})
		}
	}
}

func TestOtherScriptsAreWarnedOf(t *testing.T) {
	for text, want := range map[string]string{"漢字": `"漢字"`, "Ελλάς": `"Ελάς"`, "Жþ": `"þ"`} {
		needs := NeedsOf(label.LaTeX(text))
		if got := needs.Warnings(); len(got) != 1 || !strings.Contains(got[0], want) || !strings.Contains(needs.Comment(), "a main font") {
			t.Errorf("%s: %v", text, got)
		}
	}
}
