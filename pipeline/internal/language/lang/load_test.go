package lang

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/hashicorp/hcl/v2"
	"golang.org/x/text/encoding/unicode"

	"mcexp/numerics/payoff"
	"mcexp/results"
)

// base is a sound experiment, which tests change by replacing text.
const base = `variable "paths" { default = 1000 }
profile "quick" { paths = 100 }
locals { strike = sweep.strike }
model "black_scholes" {
  spot       = 100
  rate       = 0.05
  volatility = 0.2
}
payoff "european" {
  strike   = local.strike
  maturity = 1
}
estimator "monte_carlo" {
  paths = var.paths
  steps = 4
}
study "price" {
  model     = model.black_scholes
  payoff    = payoff.european
  scheme    = scheme.euler
  estimator = estimator.monte_carlo
  sweep {
    strike = [90, 100]
  }
}
`

func edit(t testing.TB, pairs ...string) []byte {
	t.Helper()
	src := base
	for pair := range slices.Chunk(pairs, 2) {
		if !strings.Contains(src, pair[0]) {
			t.Fatalf("nothing to replace for %q", pair[0])
		}
		src = strings.Replace(src, pair[0], pair[1], 1)
	}
	return []byte(src)
}

func render(e *Experiment, diags hcl.Diagnostics) string {
	var b strings.Builder
	_ = WriteDiagnostics(&b, e.Files, diags, false)
	return b.String()
}

func mustLoad(t testing.TB, src []byte, o Options) *Experiment {
	t.Helper()
	e, diags := Load("f.hcl", src, o)
	if len(diags) > 0 {
		t.Fatal(render(e, diags))
	}
	return e
}

func TestGrids(t *testing.T) {
	const sweep = "strike = [90, 100]"
	for name, c := range map[string]struct {
		edits []string
		want  []string
	}{
		"a list is an axis, and the last changes fastest": {
			[]string{"scheme.euler", "[scheme.euler, scheme.milstein]"},
			[]string{"scheme = euler, strike = 90", "scheme = euler, strike = 100", "scheme = milstein, strike = 90", "scheme = milstein, strike = 100"},
		},
		"zipped blocks and labels": {
			[]string{"scheme.euler", "sweep.scheme", sweep, "zip {\nstrike = [90, 92.5]\nscheme = [scheme.euler, scheme.exact]\nflag = [true, null]\nlist = [[1, 2], null]\n}"},
			[]string{"strike = 90, scheme = euler, flag = true, list = [1, 2]", "strike = 92.5, scheme = exact, flag = null, list = none"},
		},
		"replicates": {
			[]string{"sweep {", "replicates = 2\nsweep {", sweep, "strike = 90"},
			[]string{"strike = 90, replicate = 0", "strike = 90, replicate = 1"},
		},
		"a filter": {
			[]string{sweep, "strike = range(90, 94)\nwhere = sweep.strike % 2 == 1"},
			[]string{"strike = 91", "strike = 93"},
		},
		"objects": {
			[]string{"sweep.strike", "sweep.case.k", sweep, `case = [{name = "low", k = 90}, {k = 100}]`},
			[]string{"case = low", "case = {k = 100}"},
		},
	} {
		study := mustLoad(t, edit(t, c.edits...), Options{}).Studies[0]
		var got []string
		for i := range study.Points {
			got = append(got, study.Label(i))
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q", name, got)
		}
	}
}

// A block is remembered by the axes that it read, which may differ between points.
func TestEachPointGetsItsOwnValues(t *testing.T) {
	study := mustLoad(t, edit(t,
		"sweep.strike", "sweep.first ? sweep.a : sweep.b",
		"strike = [90, 100]", "a = [1, 2, 3]\nfirst = [true, false]\nb = [10, 20]",
		"sweep {", "replicates = 2\nsweep {",
	), Options{Seed: new(uint64(7))}).Studies[0]
	if len(study.Points) != 24 {
		t.Fatalf("%d points", len(study.Points))
	}
	for i, p := range study.Points {
		c, problem := p.Coordinates, p.Stage.Problem
		want := c[2].Number
		if c[1].Number != 0 {
			want = c[0].Number
		}
		if got := problem.Payoff.(payoff.European).Strike; got != want || problem.Replicate != int(c[3].Number) || problem.Seed != 7 {
			t.Errorf("%s: strike %g, %+v", study.Label(i), got, problem)
		}
	}
}

func TestTableHasTheUnionOfColumnsAndAxesWin(t *testing.T) {
	study := mustLoad(t, edit(t,
		"steps = 4", "steps = sweep.steps", "strike = [90, 100]", "strike = 90\nsteps = 8",
		"= estimator.monte_carlo", "= [estimator.monte_carlo, estimator.levels]",
		"study", "estimator \"levels\" {\nlevels = 1\npaths = 100\n}\nstudy",
	), Options{}).Studies[0]
	first := results.NewTable(results.Field{Name: "estimate"}, results.Field{Name: "steps"})
	first.AppendNumbers(5, -1)
	second := results.NewTable(results.Field{Name: "level"})
	second.AppendNumbers(0)
	second.AppendNumbers(1)
	second.Warnf("high kurtosis")
	table := study.Table([]*results.Table{first, second})
	got := fmt.Sprint(table.Column("estimator").Texts, table.Numbers("steps"), table.Numbers("estimate"), table.Numbers("level"), table.Warnings)
	want := fmt.Sprint("[monte_carlo levels levels] [8 8 8] ", []float64{5, math.NaN(), math.NaN()}, " [NaN 0 1] [estimator = levels, strike = 90, steps = 8: high kurtosis]")
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestVariables(t *testing.T) {
	src := []byte(base + "variable \"right\" { default = \"call\" }\nvariable \"half\" { default = [var.paths / 2, scheme.euler] }\n")
	for want, o := range map[string]Options{
		`1000 "call" [500, scheme.euler]`:       {},
		`100 "call" [50, scheme.euler]`:         {Profile: "quick"},
		`1000000 "p ${" [500000, scheme.euler]`: {Profile: "quick", Vars: map[string]string{"paths": "1e6", "right": "p ${", "other": "ignored"}},
	} {
		e := mustLoad(t, src, o)
		values, again := []string{}, Options{Vars: map[string]string{}}
		for _, v := range e.Variables {
			values, again.Vars[v.Name] = append(values, v.Value), v.Value
		}
		if got := strings.Join(values, " "); got != strings.ReplaceAll(want, "${", "$${") {
			t.Errorf("%+v: got %s, want %s", o, got, want)
		}
		if back := mustLoad(t, src, again); !reflect.DeepEqual(back.Variables, e.Variables) {
			t.Errorf("%v reads back as %v", e.Variables, back.Variables)
		}
	}
}

func TestAnOptionNeedsOneFileThatDeclaresIt(t *testing.T) {
	with, without := mustLoad(t, []byte(base), Options{}), mustLoad(t, []byte(`value "v" { value = 1 }`), Options{})
	if err := (Options{Profile: "quick", Vars: map[string]string{"paths": "5"}}).Unused(without, with); err != nil {
		t.Error(err)
	}
	for want, o := range map[string]Options{"did you mean quick": {Profile: "quik"}, "did you mean paths": {Vars: map[string]string{"path": "5"}}} {
		if err := o.Unused(without, with); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestHowAFileIsSavedChangesNothing(t *testing.T) {
	want := mustLoad(t, []byte(base), Options{}).Studies[0].Points
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(base)
	formatted, _ := Format("f.hcl", []byte(strings.ReplaceAll(base, "  ", "\t")))
	for _, src := range []string{"\uFEFF" + base, utf16, "# Pag\xe8s\n" + base, strings.ReplaceAll(base, "\n", "\r\n"), strings.ReplaceAll(base, " ", "\u00a0"), string(formatted)} {
		if got := mustLoad(t, []byte(src), Options{}).Studies[0].Points; !reflect.DeepEqual(got, want) {
			t.Errorf("%.30q gives other points", src)
		}
	}
	if string(formatted) != base {
		t.Errorf("formatted:\n%s", formatted)
	}
}

func BenchmarkSweep(b *testing.B) {
	for _, n := range []int{10_000, 100_000} {
		src := edit(b, "[90, 100]", fmt.Sprintf("linspace(50, 150, %d)", n))
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				mustLoad(b, src, Options{})
			}
		})
	}
}
