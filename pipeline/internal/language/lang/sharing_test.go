package lang

import (
	"io/fs"
	"reflect"
	"strings"
	"testing"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"mcexp/pipeline/internal/language/eval"
	"mcexp/results"
)

// beside gives a file some others to include, and every data block one table.
func beside(files map[string]string) Options {
	quotes := results.NewTable(results.Field{Name: "strike"})
	quotes.AppendNumbers(90)
	quotes.AppendNumbers(100)
	return Options{Inputs: Inputs{
		ReadIncluded: func(name string) ([]byte, error) {
			if text, ok := files[name]; ok {
				return []byte(text), nil
			}
			return nil, fs.ErrNotExist
		},
		ReadData: func(*hclsyntax.Block, *hcl.EvalContext) (*results.Table, hcl.Diagnostics) { return quotes, nil },
	}}
}

const system = `payoff "formula" {
  maturity = 1
  value    = 1
}
study "price" {
  model     = model.sde
  payoff    = payoff.formula
  estimator = estimator.monte_carlo
}
estimator "monte_carlo" {
  paths = 100
  steps = 4
}
model "sde" {
`

// However a point is written, it is the same stage, and so has the same key.
func TestShortFormsGiveThePointsOfLongOnes(t *testing.T) {
	o := beside(map[string]string{
		"lib/a.hcl": "include = [\"../b.hcl\"]\nlocals { rate = local.half * 2 }",
		"b.hcl":     "locals { half = 0.025 }",
	})
	twoStates := system + "state \"X1\" {\ninitial = 1\ndrift = X2 * X2\n}\nstate \"X2\" {\ninitial = 2\ndrift = X1 * X1\n}\n}"
	const square = "function \"square\" {\nparams = [x]\nresult = x * x\n}\n"
	for name, pair := range map[string][2]string{
		"include": {base, `include = ["lib/a.hcl", "b.hcl"]` + "\n" + string(edit(t, "0.05", "local.rate"))},
		"data":    {base, "data \"quotes\" {}\n" + string(edit(t, "[90, 100]", "data.quotes.strike"))},
		"recursion and further arguments": {base, "function \"total\" {\nparams = []\nvariadic_param = x\n" +
			"result = length(x) == 0 ? 0 : x[0] + total(slice(x, 1, length(x))...)\n}\n" + string(edit(t, "spot       = 100", "spot = total(60, 30, 10)"))},
		"a copy by its key":  {base, string(edit(t, "spot       = 100", "for_each = { a = 1, b = 100 }\nspot = each.value", "model.black_scholes", `model.black_scholes["b"]`))},
		"a copy by its name": {base, string(edit(t, "spot       = 100", "for_each = [1, 100]\nspot = each.key", "model.black_scholes", "model.black_scholes100"))},
		"states":             {twoStates, square + system + "state \"X\" {\nfor_each = [1, 2]\ninitial = each.value\ndrift = square(X[3 - each.key])\n}\n}"},
		"dynamic states": {twoStates, system + "dynamic \"state\" {\nfor_each = [1, 2]\niterator = i\nlabels = [\"X${i.key}\"]\n" +
			"content {\ninitial = i.value\ndrift = product([for each in [0, 0] : X[3 - i.key + each]])\n}\n}\n}"},
	} {
		long, short := mustLoad(t, []byte(pair[0]), o), mustLoad(t, []byte(pair[1]), o)
		if !reflect.DeepEqual(long.Studies[0].Points, short.Studies[0].Points) {
			t.Errorf("%s gives other points", name)
		}
	}
}

func TestCopiesKeepTheirOrderAndTheirOwnEdges(t *testing.T) {
	e := mustLoad(t, edit(t, "strike   = local.strike", "for_each = [110, 90.5]\nstrike = each.value + 0 * local.strike",
		"payoff    = payoff.european", "for_each = payoff.european\npayoff = payoff.european[each.key]"), Options{})
	if e.Studies[0].Name != "price110" || e.Studies[1].Name != "price_90_5" {
		t.Errorf("the studies are %s and %s", e.Studies[0].Name, e.Studies[1].Name)
	}
	var payoffs []string
	for _, r := range e.Reads(eval.Reference{Family: "study", Name: "price110"}) {
		if r.Family == "payoff" {
			payoffs = append(payoffs, r.Name)
		}
	}
	if !reflect.DeepEqual(payoffs, []string{"european110"}) {
		t.Errorf("study.price110 reads the payoffs %v", payoffs)
	}
}

func TestMistakesInSharing(t *testing.T) {
	o := beside(map[string]string{
		"twice.hcl": "\n\nlocals { strike = 1 }", "seed.hcl": "seed = 7", "typo.hcl": "locals { a = 2S }", "quick.hcl": `profile "quick" { paths = 1 }`,
	})
	function := func(params, result string) string {
		return "function \"f\" {\nparams = " + params + "\nresult = " + result + "\n}\n"
	}
	repeated := func(over string) string { return "scheme \"euler\" {\nfor_each = " + over + "\n}\n" }
	for added, want := range map[string]string{
		`include = ["twice.hcl"]`:                                "local.strike is already declared on line 3 of twice.hcl",
		`include = ["quick.hcl"]`:                                "already sets paths on line 1 of quick.hcl",
		`include = ["seed.hcl"]`:                                 "seed.hcl:1:8: warning: the seed of an included file does not apply",
		`include = ["typo.hcl"]`:                                 "typo.hcl:1:14: error",
		`include = ["f.hcl"]`:                                    "cycle: f.hcl → f.hcl",
		`include = ["quotes.csv"]`:                               "ends in .hcl",
		`include = [var.paths]`:                                  "cannot read variables",
		`include "a.hcl" {}`:                                     "is an attribute",
		function(`["x"]`, "1"):                                   "without quotes",
		function(`[x, x]`, "1"):                                  "a name of its own",
		function(`[x]`, "x") + "locals { a = f(1, 2) }":          "write f(x)",
		function(`[x]`, "f(x)") + "locals { a = f(1) }":          "within 100 other calls",
		function(`[x]`, "1 / x") + "locals { a = f(0) }":         "found in the call of f at f.hcl:5",
		"function \"exp\" {\nparams = []\nresult = 1\n}":         "exp cannot name a function",
		repeated("3"):                                            "cannot repeat a block over 3",
		repeated("[1, 1]"):                                       "would be named euler1",
		repeated("range(1e4)"):                                   "more than 5000 blocks",
		repeated("[sweep.strike]"):                               "must be known before any study runs",
		repeated("study.price.estimate"):                         "must be known before any study runs",
		repeated("scheme.euler"):                                 "there is a cycle",
		repeated("[1]") + "locals { a = scheme.euler[2] }":       "scheme.euler[1]",
		`locals { a = each.key }`:                                "only within a block that has for_each",
		`seed = study.price.paths[0]`:                            "cannot wait for a study",
		"table \"t\" {}\nlocals { a = table.t.x }":               "cannot be read as lists",
		"scheme \"heun\" {\ndynamic \"x\" { for_each = [1] }\n}": "incomplete",
	} {
		if got := render(Load("f.hcl", []byte(added+"\n"+base), o)); !strings.Contains(got, want) {
			t.Errorf("%s\ngives %swant %s", added, got, want)
		}
	}
}
