package scale

import (
	"strings"
	"testing"

	"mcexp/reports/label"
)

func labels(ticks []Tick) string {
	var texts []string
	for _, tick := range ticks {
		if tick.Label != "" {
			texts = append(texts, label.Plain(tick.Label))
		}
	}
	return strings.Join(texts, " ")
}

func TestTicks(t *testing.T) {
	for _, c := range []struct {
		scale  Scale
		lo, hi float64
		want   string
	}{
		{Scale{}, -0.3, 0.3, "−0.2 0.0 0.2"},
		{Scale{}, 5.76301, 5.76305, "5.76301 5.76302 5.76303 5.76304 5.76305"},
		{Scale{}, 0, 3e-7, "0 10⁻⁷ 2×10⁻⁷ 3×10⁻⁷"},
		{Scale{Integers: true}, 0, 2, "0 1 2"},
		{Scale{}, 5, 5, "4.6 4.8 5.0 5.2 5.4"},
		{Scale{Log: true}, 1e-3, 1, "10⁻³ 10⁻² 10⁻¹ 10⁰"},
		{Scale{Log: true}, 1e-16, 1, "10⁻¹⁵ 10⁻¹² 10⁻⁹ 10⁻⁶ 10⁻³ 10⁰"},
		{Scale{Log: true}, 0.002, 0.05, "0.002 0.005 0.01 0.02 0.05"},
		{Scale{Log: true}, 0.06, 0.35, "0.07 0.1 0.2 0.3"},
		{Scale{Log: true}, 5e-5, 1e-3, "5×10⁻⁵ 10⁻⁴ 2×10⁻⁴ 5×10⁻⁴ 10⁻³"},
		{Scale{Log: true}, 60, 64, "60 61 62 63 64"},
		{Scale{Log: true, Binary: true}, 0.125, 1, "2⁻³ 2⁻² 2⁻¹ 2⁰"},
		{Scale{Log: true, Binary: true}, 4, 32, "4 8 16 32"},
	} {
		var e Extent
		e.Add(c.scale.Coordinate(c.lo))
		e.Add(c.scale.Coordinate(c.hi))
		c.scale.Fit(e, 0, 0, nil)
		if got := labels(c.scale.Ticks(6)); got != c.want {
			t.Errorf("%g to %g: %s, want %s", c.lo, c.hi, got, c.want)
		}
	}
}

func TestGivenTicksAreShort(t *testing.T) {
	tenth := 0.1
	if got := labels(Scale{Hi: 1}.Marked([]float64{2.0 / 3, tenth + 0.2, 7})); got != "0.300 0.667" {
		t.Error(got)
	}
}
