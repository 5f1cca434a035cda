package figure

import (
	"bytes"
	"crypto/sha256"
	"encoding/xml"
	"errors"
	"fmt"
	"image/png"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
)

const hostile = `<b>&"R&D" 5% a_b #1 \input{x} ~^ $5`

// sample has most of what a flat figure can have.
func sample() Figure {
	steps := []float64{0.5, 0.25, 0.125, 0.0625}
	return Figure{Panels: []Panel{{
		Title: hostile,
		X:     Axis{Label: `$h_\ell$`, Log: true},
		Y:     Axis{Label: `$\sigma^2 \approx \mathbb{E}[\hat{Y}] \frac{1}{\sqrt{N}}$`, Log: true},
		Series: []Series{
			{Label: `$\varepsilon$ čŽ`, Style: Nth(0), X: steps, Y: []float64{2, 1, 0.5, 0.25}, Error: []float64{1, 0.3, 0.2, 0.3}},
			{Label: "Milstein", Style: Nth(1), X: steps, Y: []float64{1, 0.25, 0.0625, 0.0156}, Error: []float64{0.2, 0.05, 0.01, 0.01}, Band: true},
		},
		Slopes: []Slope{{Order: 2, Label: "slope 2"}},
		Rules:  []Rule{{At: 3, Label: "bound"}},
	}, {
		Series: []Series{{Kind: Heatmap, X: []float64{0, 1, 0, 1}, Y: []float64{0, 0, 1, 1}, Z: []float64{1, 2, 3, 4}}},
	}, {
		Series: []Series{{Kind: Surface, X: []float64{0, 1, 0, 1}, Y: []float64{0, 0, 1, 1}, Z: []float64{1, 2, 3, math.NaN()}}},
	}}}
}

func render(t testing.TB, f Figure, format Format) []byte {
	t.Helper()
	data, err := Render(f, format)
	if err != nil {
		t.Error(err)
	}
	return data
}

func TestRerunsGiveTheSameBytes(t *testing.T) {
	for _, format := range Formats {
		first := render(t, sample(), format)
		var group sync.WaitGroup
		for range 3 {
			group.Go(func() {
				if !bytes.Equal(render(t, sample(), format), first) {
					t.Errorf("%s differs between runs", format)
				}
			})
		}
		group.Wait()
	}
}

// Pictures are cached by Version, so it must change when they do.
func TestVersionFollowsThePicture(t *testing.T) {
	const want = "11 1b294c5ee11c7611"
	digest := sha256.Sum256(append(render(t, sample(), SVG), render(t, sample(), PGF)...))
	if got := fmt.Sprintf("%d %x", Version, digest[:8]); got != want {
		t.Errorf("version and digest are %q, not %q; if the picture changed, raise Version, and then record both here", got, want)
	}
}

func TestSVGKeepsTextAsText(t *testing.T) {
	var text strings.Builder
	for d := xml.NewDecoder(bytes.NewReader(render(t, sample(), SVG))); ; {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.CharData:
			text.Write(token)
		case xml.StartElement:
			if !strings.Contains("svg style rect path text", token.Name.Local) {
				t.Errorf("element %s", token.Name.Local)
			}
		}
	}
	if words := strings.Join(strings.Fields(text.String()), " "); !strings.Contains(words, hostile) {
		t.Errorf("the title is not in %q", words)
	}
}

func TestPNGHasTheAskedSize(t *testing.T) {
	f := Figure{Width: 144, Height: 108, Panels: []Panel{{Series: []Series{{X: []float64{1, 2}, Y: []float64{3, 4}}}}}}
	picture, err := png.Decode(bytes.NewReader(render(t, f, PNG)))
	if err != nil {
		t.Fatal(err)
	}
	if size := picture.Bounds().Size(); size.X != 600 || size.Y != 450 {
		t.Errorf("2 × 1.5 inches at 300 dpi gave %v", size)
	}
}

// tool runs a program in a folder, or skips the test if it is not installed.
func tool(t *testing.T, dir, name string, args ...string) string {
	t.Helper()
	if _, err := exec.LookPath(name); err != nil {
		t.Skipf("%s is not installed", name)
	}
	command := exec.CommandContext(t.Context(), name, args...)
	command.Dir = dir
	out, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", name, err, out)
	}
	return string(out)
}

func write(t *testing.T, dir, name string, data []byte) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(dir, name), data, 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestPDFEmbedsItsFonts(t *testing.T) {
	dir := t.TempDir()
	write(t, dir, "f.pdf", render(t, sample(), PDF))
	fonts := strings.Split(strings.TrimSpace(tool(t, dir, "pdffonts", "f.pdf")), "\n")[2:]
	if all := strings.Join(fonts, "\n"); len(fonts) != 2 || strings.Count(all, "yes yes yes") != 2 {
		t.Errorf("want two embedded subsets with Unicode maps:\n%s", all)
	}
	text := tool(t, dir, "pdftotext", "f.pdf", "-")
	for _, want := range []string{"ε", "σ", "čŽ", "−", `"R&D"`} {
		if !strings.Contains(text, want) {
			t.Errorf("%s is not in %q", want, text)
		}
	}
}

func TestPGFCompiles(t *testing.T) {
	dir := t.TempDir()
	write(t, dir, "f.pgf", render(t, sample(), PGF))
	write(t, dir, "d.tex", []byte(`\documentclass[12pt]{report}\usepackage{pgf,amssymb}\begin{document}\noindent\input{f.pgf}\end{document}`))
	log := tool(t, dir, "pdflatex", "-halt-on-error", "-interaction=nonstopmode", "d.tex")
	if strings.Contains(log, "Overfull") {
		t.Errorf("the default width does not fit:\n%s", log)
	}
	if text := tool(t, dir, "pdftotext", "d.pdf", "-"); !strings.Contains(text, `\input{x}`) || !strings.Contains(text, "5%") {
		t.Errorf("the title is not in %q", text)
	}
}

func TestMalformedFiguresAreErrors(t *testing.T) {
	one, panels := []float64{1}, func(s ...Series) []Panel { return []Panel{{Series: s}} }
	for name, f := range map[string]Figure{
		"no panels":     {},
		"huge":          {Width: 1e9, Panels: panels()},
		"NaN size":      {Height: math.NaN(), Panels: panels()},
		"short column":  {Panels: panels(Series{X: one})},
		"no ends":       {Panels: panels(Series{Kind: Segments, X: one, Y: one})},
		"flat in solid": {Panels: panels(Series{X: one, Y: one, Z: one}, Series{X: one, Y: one})},
	} {
		if _, err := Render(f, SVG); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

func BenchmarkRender(b *testing.B) {
	for _, format := range Formats {
		b.Run(string(format), func(b *testing.B) {
			for b.Loop() {
				render(b, sample(), format)
			}
		})
	}
}
