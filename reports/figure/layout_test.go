package figure

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"mcexp/reports/figure/internal/geom"
	"mcexp/reports/figure/internal/typeset"
)

func oneOf[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

// awkward returns a column that is constant, tiny, huge, missing or mixed.
func awkward(r *rand.Rand, n int) []float64 {
	special := []float64{0, 1, -1, 2, 0.1, 1 + 1e-15, 1 + 1e-12, 5e-324, 1e-300, 1e299, -1e300, math.MaxFloat64, math.Inf(1), math.Inf(-1), math.NaN()}
	pool := []float64{oneOf(r, special...), oneOf(r, special...), oneOf(r, special...), r.NormFloat64()}[:1+r.IntN(4)]
	values := make([]float64, n)
	for i := range values {
		values[i] = oneOf(r, pool...)
	}
	return values
}

func awkwardPanel(r *rand.Rand) Panel {
	axis := func() Axis {
		return Axis{
			Label: oneOf(r, "", "$x^2$", "a label of several words"), Log: r.IntN(2) == 0, Base: oneOf(r, 0, 2, 10),
			Limits: oneOf(r, nil, nil, awkward(r, 2)), Ticks: oneOf(r, nil, nil, awkward(r, 3)), Shared: r.IntN(4) == 0,
		}
	}
	p := Panel{
		X: axis(), Y: axis(), Z: axis(), EqualAspect: r.IntN(4) == 0,
		View:   oneOf(r, nil, &View{90 * float64(r.IntN(4)), 45 * float64(r.IntN(3))}),
		Slopes: []Slope{{Order: oneOf(r, 0, 1, -1000.0), Label: "slope"}},
		Rules:  []Rule{{Vertical: r.IntN(2) == 0, At: awkward(r, 1)[0], Label: "rule"}},
		Notes:  []Note{{X: awkward(r, 1)[0], Y: awkward(r, 1)[0], Text: "note"}},
	}
	solid := r.IntN(4) == 0
	for i := range r.IntN(4) {
		n := r.IntN(6)
		s := Series{
			Kind: Kind(r.IntN(int(Surface))), Label: oneOf(r, "", "a", "b"), Style: Nth(i), Band: r.IntN(2) == 0,
			X: awkward(r, n), Y: awkward(r, n), XEnd: awkward(r, n), YEnd: awkward(r, n), Error: oneOf(r, nil, awkward(r, n)),
		}
		if solid {
			s.Kind = oneOf(r, Line, Points, Surface, Wireframe)
		}
		if solid || s.Kind == Heatmap {
			s.Z = awkward(r, n)
		}
		p.Series = append(p.Series, s)
	}
	return p
}

func TestAwkwardDataAreDrawn(t *testing.T) {
	for seed := range uint64(600) {
		r := rand.New(rand.NewPCG(seed, 0))
		f := Figure{Width: oneOf(r, 0, 90.0), Panels: []Panel{awkwardPanel(r), awkwardPanel(r)}[:1+r.IntN(2)]}
		pgf, err := Render(f, PGF)
		if err != nil || bytes.Contains(pgf, []byte("NaN")) || bytes.Contains(pgf, []byte("Inf")) {
			t.Fatalf("seed %d: error %v, or a number that is not finite, from %+v", seed, err, f)
		}
		f.Panels[0].Omissions()
	}
}

// The legend's box is read back from the SVG, and the lines are sampled from
// the data, so this does not lean on the renderer's own collision test.
func TestLegendsCoverNoData(t *testing.T) {
	inside, outside := 0, 0
	for seed := range uint64(150) {
		r := rand.New(rand.NewPCG(seed, 1))
		panel := Panel{Y: Axis{Limits: oneOf(r, nil, []float64{0, 1})}, Legend: oneOf(r, "", TopLeft, BottomRight)}
		for i := range 1 + r.IntN(5) {
			s := Series{Label: strings.Repeat("m", i+1), Style: Nth(i)}
			for k := range 6 {
				s.X, s.Y = append(s.X, float64(k)), append(s.Y, r.Float64())
			}
			panel.Series = append(panel.Series, s)
		}
		g := layOut(Figure{Panels: []Panel{panel}}, lettering{family: typeset.Serif, size: 9})
		p, c := g.plots[0], g.canvas()
		box, found := legendBox(t, c.SVG(), c.Height)
		if !found {
			outside++
			continue
		}
		inside++
		for _, s := range panel.Series {
			path := p.path(s.X, s.Y)
			for at := 0.0; at < 5; at += 0.01 {
				if q := path[int(at)].Toward(path[int(at)+1], at-math.Floor(at)); box.Has(q) {
					t.Fatalf("seed %d: the legend %v covers %v", seed, box, q)
				}
			}
		}
	}
	if inside < 30 || outside < 10 {
		t.Errorf("%d legends inside and %d outside do not test both ways", inside, outside)
	}
}

func legendBox(t *testing.T, svg []byte, height float64) (geom.Rect, bool) {
	_, rest, found := bytes.Cut(svg, []byte(`stroke="#cccccc" stroke-width="0.4" d="M`))
	var v [6]float64
	if _, err := fmt.Sscan(string(rest), &v[0], &v[1], &v[2], &v[3], &v[4], &v[5]); found && err != nil {
		t.Fatal(err)
	}
	return geom.Rect{Min: geom.Pt(v[0], height-v[1]), Max: geom.Pt(v[4], height-v[5])}, found
}

func TestEqualAspect(t *testing.T) {
	panel := Panel{EqualAspect: true, Series: []Series{{Kind: Points, X: []float64{0, 7}, Y: []float64{-1, 2}}}}
	p := layOut(Figure{Height: 300, Panels: []Panel{panel}}, lettering{family: typeset.Serif, size: 9}).plots[0]
	if unit := p.at(1, 1).Sub(p.at(0, 0)); math.Abs(unit.X/unit.Y-1) > 1e-9 {
		t.Errorf("a unit square is %v", unit)
	}
}

func TestEveryCategoryIsNamed(t *testing.T) {
	names := strings.Fields("antithetic stratification importance_sampling control_variate latin_hypercube sobol halton")
	svg := render(t, Figure{Width: 180, Panels: []Panel{{X: Axis{Categories: names}}}}, SVG)
	for _, name := range names {
		if !bytes.Contains(svg, []byte(">"+name+"<")) {
			t.Errorf("%s is not drawn", name)
		}
	}
}

func TestShortSweepsAreTheirOwnTicks(t *testing.T) {
	months := []float64{3, 6, 9, 12}
	p := layOut(Figure{Panels: []Panel{{Series: []Series{{X: months, Y: months}}}}}, lettering{family: typeset.Serif, size: 9}).plots[0]
	if got := p.x.tickLabels(); !slices.Equal(got, []string{"$3$", "$6$", "$9$", "$12$"}) {
		t.Errorf("%q", got)
	}
}

func TestOmissions(t *testing.T) {
	p := Panel{Title: "漢", X: Axis{Limits: []float64{0, 5}}, Y: Axis{Log: true}, Rules: []Rule{{At: 0}}, Series: []Series{
		{Label: "$V_1$", X: []float64{1, 2, 3, 4, 5, 6}, Y: []float64{math.NaN(), 0, -1, math.Inf(1), 1, 1}},
		{Label: "empty", X: []float64{1}, Y: []float64{math.NaN()}},
	}}
	notes, warnings := p.Omissions()
	if want := []string{"left out 1 of 6 points of “V₁”: no value", "left out 1 of 6 points of “V₁”: beyond the limits"}; !slices.Equal(notes, want) {
		t.Errorf("notes %q", notes)
	}
	if want := []string{
		"left out 1 of 6 points of “V₁”: infinite, or too large to draw",
		"left out 2 of 6 points of “V₁”: zero or negative on a log axis",
		"left out 1 of 1 points of “empty”: no value",
		"left out 1 of 1 rules and notes: off the axes",
		`the embedded fonts lack "漢", which PNG and PDF show as boxes`,
	}; !slices.Equal(warnings, want) {
		t.Errorf("warnings %q", warnings)
	}
}
