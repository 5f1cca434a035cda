package lang

import (
	"fmt"
	"strings"
	"testing"
)

const ownModel = `model "own" {
  type = "sde"
  rate = 0
  state "S" {
    initial   = 100
    drift     = 0
    diffusion = [V * S]
  }
  state "V" {
    initial   = 0.2
    drift     = 1 - W
    diffusion = [0]
  }
}
study`

// doubling declares locals each of which uses the one before it twice.
func doubling(first, pattern string, n int) string {
	src := "locals {\na0 = " + first + "\n"
	for i := range n {
		src += fmt.Sprintf("a%d = %s\n", i+1, strings.ReplaceAll(pattern, "@", fmt.Sprint("local.a", i)))
	}
	return src + "}\nstudy"
}

func TestOneMistakeGivesOneDiagnostic(t *testing.T) {
	for _, c := range []struct {
		edits []string
		line  int
		want  string
	}{
		{[]string{"= 0.2", "= 20"}, 7, "warning: volatility is 20"},
		{[]string{base, "# nothing"}, 0, "error: the file has no blocks"},
		{[]string{base[strings.Index(base, "study"):], ""}, 0, "warning: the file has no study"},
		{[]string{"= 0.2", "= 1/0"}, 7, "division by zero"},
		{[]string{"= 0.2", "= (0.2"}, 8, "error"},
		{[]string{"maturity = 1", "maturity = 95 - sweep.strike", "[90, 100]", "range(90, 1000)"}, 11, `found in study "price" at strike = 95`},
		{[]string{"maturity = 1", "maturity = [1, 2]"}, 11, "sweep { maturity = […] }"},
		{[]string{"var.paths", "paths"}, 14, "write var.paths"},
		{[]string{"var.paths", "var.path"}, 14, "did you mean paths?"},
		{[]string{"var.paths", "vars.paths"}, 14, "write var.paths"},
		{[]string{"var.paths", "local.paths"}, 14, "did you mean var.paths?"},
		{[]string{"{ default = 1000 }", "{}"}, 1, "pass --var paths="},
		{[]string{"paths = 100 ", "pats = 100 "}, 2, "did you mean paths?"},
		{[]string{"sweep.strike", "sweep.strik"}, 3, "did you mean sweep.strike?"},
		{[]string{"sweep.strike", "100"}, 23, `nothing in study "price" uses sweep.strike`},
		{[]string{"sweep.strike", "paths"}, 10, "write var.paths for paths"},
		{[]string{"{ strike = sweep.strike }", "{\nstrike = local.a\na = 2 * local.strike\n}"}, 5, "cycle: local.strike → local.a → local.strike"},
		{[]string{`model "black_scholes" {`, "model \"black_scholes\" {\ntype = \"Black_Scholes\""}, 5, "write black_scholes: letter case matters"},
		{[]string{`model "black_scholes"`, `Model "black_scholes"`}, 4, "write model: letter case matters"},
		{[]string{`model "black_scholes"`, `model "black_scholes" "bs"`}, 4, `type = "black_scholes"`},
		{[]string{`"european"`, `"call"`, ".european", ".call"}, 9, `unless it sets type = "…"`},
		{[]string{"scheme.euler", "scheme.Euler"}, 20, "write euler: letter case matters"},
		{[]string{"scheme.euler", `"euler"`}, 20, "write scheme.euler"},
		{[]string{"scheme.euler", "euler"}, 20, "write scheme.euler"},
		{[]string{"scheme.euler", "payoff.european"}, 20, "write scheme.name"},
		{[]string{"scheme.euler", "[]"}, 20, "empty"},
		{[]string{"= model.black_scholes", "= model.heston"}, 18, `declare the block, model "heston"`},
		{[]string{"  estimator = estimator.monte_carlo\n", ""}, 17, "needs estimator"},
		{[]string{"  model     = model.black_scholes\n", ""}, 17, "model"},
		{[]string{"sweep {", "reference = [1, 2]\nsweep {"}, 22, "must be a number or an estimator"},
		{[]string{"[90, 100]", "[]"}, 23, "no values"},
		{[]string{"[90, 100]", "90\nb = sweep.strike"}, 24, "cannot depend on another axis"},
		{[]string{"[90, 100]", "90\nwhere = false"}, 24, "no point"},
		{[]string{"strike = [90, 100]", "zip {\nstrike = [1, 2]\nb = [1]\n}"}, 25, "give it 2"},
		{[]string{"[90, 100]", "range(1e4)\nb = range(1e4)"}, 17, "100000000 points"},
		{[]string{`"price"`, `"../price"`}, 17, `write "price"`},
		{[]string{`"price"`, `"NUL"`}, 17, "Windows"},
		{[]string{"study", "figure \"a\" {}\nfigure \"A\" {}\nstudy"}, 18, "already declared on line 17"},
		{[]string{"study", "figure \"a\" { x = sweep.strike }\nstudy"}, 17, "write strike"},
		{[]string{"study", "figure \"a\" { x = local.strike }\nstudy"}, 17, "depends on a sweep"},
		{[]string{"study", "check \"a\" { near = var.missing }\nstudy"}, 17, `variable "missing"`},
		{[]string{"study", "model \"unused\" { type = \"heston\" }\nstudy"}, 17, "needs spot"},
		{[]string{"study", ownModel, "= model.black_scholes", "= model.own"}, 27, `unknown name "W"`},
		{[]string{`"european" {`, "\"european\" {\ntype = \"formula\"", "strike   = local.strike", "value = S - strike"}, 11, "write local.strike"},
		{[]string{"study", doubling("1", "[@, @]", 60)}, 35, "more than 200000 elements"},
		{[]string{"study", doubling(`"ab"`, `"${@}${@}"`, 60)}, 38, "longer than"},
		{[]string{"study", doubling("2", "@ * @", 60)}, 28, "infinite"},
		{[]string{"study", doubling("S", "sum([for i in range(3e4) : sin(@ + i)])", 1), `"european" {`, "\"european\" {\ntype = \"formula\"", "strike   = local.strike", "value = local.a1"}, 11, "the limit is 20000"},
	} {
		e, diags := Load("f.hcl", edit(t, c.edits...), Options{})
		if got := render(e, diags); len(diags) != 1 || diags[0].Subject.Start.Line != c.line || !strings.Contains(got, c.want) {
			t.Errorf("%.60q: want %q on line %d, got\n%s", c.edits, c.want, c.line, got)
		}
	}
}

func TestMistakesAreReportedTogetherInOrder(t *testing.T) {
	e, diags := Load("f.hcl", edit(t, "steps", "step", "= 0.2", "= -0.2"), Options{Vars: map[string]string{"paths": "many"}})
	got := render(e, diags)
	for _, want := range []string{"--var paths:1:1: error: unknown name many", "f.hcl:7:16: error: volatility must be", "    7 |   volatility = -0.2\n      |                ^^^^\n", "did you mean steps?"} {
		_, rest, found := strings.Cut(got, want)
		if !found {
			t.Fatalf("want %q in\n%s", want, got)
		}
		got = rest
	}
}

// FuzzLoad checks that nothing panics, that every error has a place, and that
// formatting keeps a file's meaning.
func FuzzLoad(f *testing.F) {
	f.Add([]byte(base))
	f.Add(edit(f, "study", ownModel, "[90, 100]", "[for i, k in {a = 1} : -k > 0 ? 1 : length(range(3)) % 2]"))
	f.Add(edit(f, "0.05", "(S−K)^.5 * 5% + 0,05 + 1_000", `"price"`, "“price”", "study", "title = \"$\\tau ${format(\"%d\", 1)}\"\nstudy"))
	f.Fuzz(func(t *testing.T, src []byte) {
		e, diags := Load("f.hcl", src, Options{Profile: "quick"})
		text := render(e, diags)
		for _, d := range diags {
			if d.Subject == nil || d.Subject.Filename != "f.hcl" {
				t.Fatalf("no place for\n%s", text)
			}
		}
		if diags.HasErrors() {
			return
		}
		formatted, _ := Format("f.hcl", e.Source)
		again, diags := Load("f.hcl", formatted, Options{Profile: "quick"})
		if diags.HasErrors() || again.Title != e.Title || len(again.Studies) != len(e.Studies) {
			t.Fatalf("formatting changed the file:\n%s\n%s", formatted, render(again, diags))
		}
	})
}
