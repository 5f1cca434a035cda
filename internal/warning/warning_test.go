package warning

import (
	"slices"
	"testing"
)

func TestWarningsAreGroupedByCause(t *testing.T) {
	all := slices.Concat(
		From("study.a", []string{
			"scheme = euler, n = 4: high kurtosis on level 2 (127): add paths",
			"scheme = euler, n = 4: the bias is about -1.5e-05, above epsilon/√2",
			"scheme = milstein, n = 8: high kurtosis on level 6 (183), 7 (156): add paths",
			"scheme = exact, n = 8: the bias is about +Inf, above epsilon/√2",
			"scheme = exact, n = 8: reference: the bias is about 3, above epsilon/√2",
		}),
		From("study.b", []string{"high kurtosis on level 3 (999): add paths", "high kurtosis on level 3 (999): add steps"}),
		From("figure.f", []string{`panel (a): "Euler" lost 3 of 9 points`, `panel (b): "Taylor" lost 1 of 9 points`}),
	)
	var got []string
	for _, g := range ByCause(all) {
		got = append(got, g.String())
	}
	want := []string{
		"study.a: scheme = euler, n = 4: high kurtosis on level 2 (127): add paths (and 2 more like it, in study.a, study.b)",
		"study.a: scheme = euler, n = 4: the bias is about -1.5e-05, above epsilon/√2 (and 1 more like it)",
		"study.a: scheme = exact, n = 8: reference: the bias is about 3, above epsilon/√2",
		"study.b: high kurtosis on level 3 (999): add steps",
		`figure.f: panel (a): "Euler" lost 3 of 9 points (and 1 more like it)`,
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
