package html

import (
	"fmt"
	"strings"
	"testing"

	"mcexp/reports/check"
)

func TestTextStaysText(t *testing.T) {
	const markup = `"></pre></title><script>`
	texts := []string{markup}
	r := Report{
		Name: markup, Errors: texts, Warnings: texts, Source: markup, Files: []string{"javascript:x", "a#b?.csv"},
		Verdicts:   []check.Verdict{{Name: markup, Status: check.Fail, Claim: markup, Finding: markup, Notes: texts}},
		Figures:    []Figure{{Name: markup, Caption: markup + " $x^2$", SVG: []byte(markup), Notes: texts, Warnings: []string{"lost"}, Files: texts}},
		Studies:    []Study{{Name: "rates", Warnings: []string{"noisy"}, Files: texts}},
		Parameters: []Fact{{markup, markup, markup}},
	}
	for _, c := range []struct {
		render func() ([]byte, error)
		want   []string
	}{
		{r.Render, []string{`href="./javascript:x"`, `href="./a%23b%3F.csv"`}},
		{Gallery{markup, []Entry{{"a b/c", r}}}.Render, []string{`href="./a%20b/c/index.html"`}},
	} {
		page, err := c.render()
		if err != nil || strings.Contains(string(page), "<script") {
			t.Fatalf("%v\n%s", err, page)
		}
		for _, want := range append(c.want, "<i>x</i><sup>2</sup>", "study rates: noisy", ": lost", "3 warnings", `class="badge fail"`) {
			if !strings.Contains(string(page), want) {
				t.Errorf("%s is not in:\n%s", want, page)
			}
		}
	}
}

func TestGalleryOpensOnFigures(t *testing.T) {
	noisy := Report{Name: "noisy", Studies: []Study{{Name: "s", Accepted: []string{"foreseen"}}}}
	for i := range 500 {
		noisy.Studies[0].Warnings = append(noisy.Studies[0].Warnings, fmt.Sprintf("n = %d: kurtosis %d", i, 100+i))
	}
	drawn := Report{Name: "drawn", Figures: []Figure{{Name: "f"}}}
	gallery, err := Gallery{"All", []Entry{{"noisy", noisy}, {"drawn", drawn}}}.Render()
	_, body, _ := strings.Cut(string(gallery), "<body")
	above, below, _ := strings.Cut(body, "<img")
	if err != nil || strings.Contains(above, "noisy") || !strings.Contains(below, ">1 warning<") ||
		!strings.Contains(below, "kurtosis 100 (and 499 more like it)") || strings.Contains(below, "foreseen") {
		t.Errorf("%v\n%s", err, body)
	}
	page, err := noisy.Render()
	for _, want := range []string{"n = 499: kurtosis 599", "1 accepted warning", "study s: foreseen"} {
		if !strings.Contains(string(page), want) {
			t.Errorf("%s is not on the experiment's page: %v", want, err)
		}
	}
}
