package figures

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"mcexp/reports/figure"
)

// lines turns a body with semicolons for line ends into a figure block.
func lines(body string) string {
	return "figure \"f\" {\n" + strings.NewReplacer(";", "\n", "{ ", "{\n", " }", "\n}").Replace(body) + "\n}\n"
}

func drawn(t *testing.T, body string) *Resolved {
	t.Helper()
	all, diags := resolve(t, lines(body))
	if diags.HasErrors() {
		t.Fatal(diags)
	}
	if _, err := figure.Render(all["f"].Figure, figure.SVG); err != nil {
		t.Fatal(err)
	}
	return all["f"]
}

func legend(p figure.Panel) (labels []string) {
	for _, s := range p.Series {
		if s.Label != "" && !s.Unlisted && !slices.Contains(labels, s.Label) {
			labels = append(labels, s.Label)
		}
	}
	return labels
}

const rates = "from = study.rates; x = step; "

func TestLinesAreSortedAndCarryIntervals(t *testing.T) {
	p := drawn(t, rates+`y = 2 * variance; series = scheme; log = "xy"`).Figure.Panels[0]
	s := p.Series[1]
	if !slices.Equal(legend(p), []string{"euler", "milstein"}) || !slices.IsSorted(s.X) || !p.X.Log || !p.Y.Log {
		t.Errorf("%+v", p)
	}
	if s.Y[7] != 6 || math.Abs(s.Error[7]-1.96*0.06) > 1e-5 {
		t.Errorf("at step 1, %v ± %v; want 6 ± 1.96 × 0.06", s.Y[7], s.Error[7])
	}
	if a, b := p.Series[0].Style, s.Style; a.Colour == b.Colour || a.Dash == b.Dash || a.Marker == b.Marker {
		t.Errorf("%+v and %+v look alike", a, b)
	}
}

func TestConditionsAddUpUntilANewSource(t *testing.T) {
	f := drawn(t, `from = study.rates; where = scheme == "euler"; x = level;
		panel { where = level > 2; layer { where = level < 5; y = mean } };
		panel { from = study.allocation; where = epsilon == 0.05; y = paths }`).Figure
	if a, b := f.Panels[0].Series[0].X, f.Panels[1].Series[0].X; !slices.Equal(a, []float64{3, 4}) || !slices.Equal(b, []float64{0, 1, 2}) {
		t.Errorf("levels %v and %v", a, b)
	}
}

func TestSeriesKeepTheirLookAcrossPanels(t *testing.T) {
	f := drawn(t, rates+`y = variance; series = scheme; panel {}; panel { where = scheme == "milstein" }`).Figure
	if a, b := f.Panels[0].Series[1], f.Panels[1].Series[0]; a.Label != b.Label || a.Style != b.Style {
		t.Errorf("%+v became %+v", a.Style, b.Style)
	}
}

func TestPanelForEachValue(t *testing.T) {
	f := drawn(t, `panel_by = scheme; x = level; layer { from = study.rates; y = mean };
		layer { from = study.allocation; where = epsilon == 0.05; y = paths }; rule { y = min(variance) }`).Figure
	for i, title := range []string{"(a) euler", "(b) milstein"} {
		p := f.Panels[i]
		if p.Title != title || len(p.Series) != 2 || len(p.Series[0].X) != 8 || p.Rules[0].At != 3*math.Pow(128, float64(-1-i)) {
			t.Errorf("%+v", p)
		}
	}
}

func TestFittedSlopes(t *testing.T) {
	for body, want := range map[string]string{
		`x = step; log = "xy"`:             "slope $2.00$",
		`x = level; log = "y"; y_base = 2`: "slope $-2.00$",
		`x = 1000 * level; log = "y"`:      "slope $0.00$",
		`x = level; log = "y"`:             "slope $-0.60$",
	} {
		r := drawn(t, `from = study.rates; where = scheme == "milstein"; y = variance; fit = level >= 3; `+body)
		if got := legend(r.Figure.Panels[0]); !slices.Equal(got, []string{want}) || !strings.Contains(r.Notes[1], "5 of 8 points") {
			t.Errorf("%s: %q, %q", body, got, r.Notes)
		}
	}
}

func TestHistogramIsADensityOfTheWholeSample(t *testing.T) {
	for limits, want := range map[string]float64{"": 1, "x_min = -1; x_max = 1": math.Erf(1 / math.Sqrt2)} {
		s := drawn(t, `from = study.normals; type = "histogram"; x = x; `+limits).Figure.Panels[0].Series[0]
		area := 0.0
		for i := range s.X {
			area += s.Y[i] * (s.XEnd[i] - s.X[i])
		}
		if math.Abs(area-want) > 1e-9+4*math.Sqrt(want*(1-want)/10000) {
			t.Errorf("%q: area %v, want %v", limits, area, want)
		}
	}
	s := drawn(t, `from = study.rates; type = "histogram"; x = level; density = false`).Figure.Panels[0].Series[0]
	if s.X[0] != -0.5 || !slices.Equal(s.Y, slices.Repeat([]float64{2}, 8)) {
		t.Errorf("whole numbers: %+v", s)
	}
}

func TestHighlightsAndBars(t *testing.T) {
	p := drawn(t, `from = study.rates; where = scheme == "euler"; x = level; y = mean; highlight = level % 4 >= 2`).Figure.Panels[0]
	if len(p.Series) != 3 || !slices.Equal(p.Series[1].X, []float64{2, 3}) || !slices.Equal(p.Series[2].X, []float64{6, 7}) {
		t.Errorf("%+v", p.Series)
	}
	p = drawn(t, `from = study.rates; where = level < 2; type = "bars"; x = scheme; y = mean; series = level`).Figure.Panels[0]
	if a, b := p.Series[0], p.Series[1]; !slices.Equal(p.X.Categories, []string{"euler", "milstein"}) || a.XEnd[0] > b.X[0] || b.XEnd[0] >= a.X[1] {
		t.Errorf("%+v", p)
	}
}

func TestLongLegendsAreShortened(t *testing.T) {
	p := drawn(t, rates+`y = [mean, variance]; series = scheme`).Figure.Panels[0]
	if got := legend(p); !slices.Equal(got, []string{"euler", "milstein", "mean", "variance"}) {
		t.Errorf("%q", got)
	}
	p = drawn(t, `from = study.grid; x = spot; y = estimate; series = maturity`).Figure.Panels[0]
	if got := legend(p); len(got) != 6 || got[0] != "maturity = $0.005$" || got[5] != "maturity = $1$" {
		t.Errorf("%q", got)
	}
}

func TestCaptionIsNotInThePicture(t *testing.T) {
	a, b := drawn(t, rates+`y = mean; series = scheme; caption = "a"`), drawn(t, rates+`y = mean; series = scheme; caption = "b"`)
	if !reflect.DeepEqual(a.Figure, b.Figure) {
		t.Error("a new caption would draw the picture again")
	}
}

func TestWarnings(t *testing.T) {
	for body, want := range map[string]string{
		rates + `y = mean`: "16 rows but 8 values of x",
		rates + `y = -mean; series = scheme; log = "y"`:                       "zero or negative on a log axis",
		rates + `y = mean; series = scheme; log = "xy"; fit = level == 1`:     "needs two points",
		rates + `y = level; z = mean; type = "heatmap"`:                       "same x and y",
		rates + `type = "histogram"; x_min = 5`:                               "leaves out 16 of 16",
		`from = study.grid; x = maturity; y = estimate; series = "s ${spot}"`: "names only 16 of 40",
	} {
		if got := drawn(t, body).Warnings; len(got) == 0 || !strings.Contains(got[0], want) {
			t.Errorf("%s: %q, want %q", body, got, want)
		}
	}
}

func TestMistakes(t *testing.T) {
	const mean = rates + "y = mean; " // lines 2 to 4
	for _, c := range []struct {
		body string
		line int
		want string
	}{
		{"x = step; y = mean", 1, "needs from"},
		{rates + "y = varience", 4, "variance"},
		{rates + "y = scheme", 4, "text"},
		{rates + "y = []", 4, "empty"},
		{mean + `type = "surface"`, 1, "needs z"},
		{mean + "bins = 3", 5, "goes with histogram"},
		{mean + "fit = true", 5, "logarithmic y axis"},
		{mean + `label = ["a", "b"]`, 5, "2 labels"},
		{mean + `colour = "vermillion"`, 5, "vermilion"},
		{mean + `x_label = "$\\alhpa$"`, 5, `unknown command \alhpa`},
		{mean + `x_label = "$\tau$"`, 5, "double each backslash"},
		{mean + `log = "y"; y_min = 0`, 6, "not positive"},
		{mean + "x_min = 2; x_max = 1", 6, "not above"},
		{mean + "view = [0]", 5, "azimuth"},
		{mean + "rename = 3", 5, "label for each value"},
		{mean + "panel_by = schema", 5, "scheme"},
		{mean + "rule {}", 5, "no position"},
		{mean + "layer { y = variance }", 4, "never drawn"},
		{mean + "layer {}; layer { z = level }", 6, "z axis"},
		{mean + "layer {}; layer { x = scheme }", 7, "text in one layer"},
		{mean + "panel { where = level > 99 }", 6, "no row"},
		{"from = study.grid; x = spot; y = estimate; panel_by = maturity", 5, "200 panels"},
		{"from = study.normals; x = x; y = y; series = x", 5, "10000 series"},
		{`from = study.normals; x = x; y = y; z = x; type = "heatmap"`, 6, "coarser grid"},
		{"from = study.normals; x = x; y = y; rule { y = y }", 5, "at most 200 rules"},
	} {
		_, diags := resolve(t, lines(c.body))
		if len(diags) != 1 || diags[0].Subject.Start.Line != c.line || !strings.Contains(diags[0].Error(), c.want) {
			t.Errorf("%s: %v; want %q on line %d", c.body, diags, c.want, c.line)
		}
	}
}
