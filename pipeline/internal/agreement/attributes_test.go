package agreement

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"mcexp/pipeline/internal/language/lang"
	"mcexp/results"
)

// A reader is a method that is run for the sake of what it reads, not of accuracy.
type reader struct {
	name, scheme, estimator string
	// pairs says that it also tries each change on top of each discrete one, as
	// suits a method that has its own view of a model or payoff. A quick run does
	// so for payoffs, if the method is deterministic.
	pairs bool
}

const (
	few      = "paths = 128; steps = 8"
	fewPaths = "monte_carlo; " + few
	fewRules = "paths = 256; steps = 4; degree = 2"
)

var readers = []reader{
	{name: "monte_carlo", estimator: fewPaths, pairs: true},
	{name: "euler", scheme: "euler", estimator: fewPaths},
	{name: "milstein", scheme: "milstein", estimator: fewPaths},
	{name: "exact", scheme: "exact", estimator: fewPaths},
	{name: "runge_kutta", scheme: "runge_kutta", estimator: fewPaths},
	{name: "heun", scheme: "heun", estimator: fewPaths},
	{name: "predictor_corrector", scheme: "predictor_corrector", estimator: fewPaths},
	{name: "taylor", scheme: "taylor", estimator: fewPaths},
	{name: "second_order", scheme: "second_order", estimator: fewPaths},
	{name: "simplified_second_order", scheme: "simplified_second_order", estimator: fewPaths},
	{name: "quadratic_exponential", scheme: "quadratic_exponential", estimator: fewPaths},
	{name: "ninomiya_victoir", scheme: "ninomiya_victoir", estimator: fewPaths},
	{name: "implicit_square_root", scheme: "implicit_square_root", estimator: fewPaths},
	{name: "exact_square_root", scheme: "exact_square_root", estimator: fewPaths},
	{name: "formula", scheme: ownScheme, estimator: fewPaths},
	{name: "logarithm", scheme: `euler; transform = "log"`, estimator: fewPaths},
	{name: "jump_adapted", scheme: "jump_adapted", estimator: fewPaths},
	{name: "wiener_hopf", scheme: "wiener_hopf; roots = 8; truncation = 1", estimator: fewPaths, pairs: true},

	{name: "sobol", estimator: fewPaths + sobol + "; randomizations = 2"},
	{name: "parity", estimator: fewPaths + `; control "parity" { coefficient = 0.5 }`},
	{name: "geometric", estimator: fewPaths + `; control "geometric" { coefficient = 0.5 }`},
	{name: "levels", estimator: "levels; levels = 1; " + few},
	{name: "mlmc", estimator: "mlmc; epsilon = 100; max_level = 2; " + few},
	{name: "romberg", estimator: "romberg; " + few},
	{name: "pathwise", estimator: `greek; parameter = "maturity"; ` + few},
	{name: "likelihood_ratio", estimator: `greek; parameter = "maturity"; ` + few + likelihood},
	{name: "difference", estimator: `greek; parameter = "maturity"; bump = 0.05; ` + few + differences},

	{name: "closed_form", estimator: "closed_form", pairs: true},
	{name: "closed_form_greek", estimator: `closed_form; greek = "maturity"`},
	{name: "lewis", estimator: "lewis", pairs: true},
	{name: "cos", estimator: "cos; terms = 64"},
	{name: "carr_madan", estimator: "carr_madan; points = 256"},
	{name: "finite_difference", estimator: "finite_difference; steps = 24; space_steps = 60", pairs: true},
	{name: "wiener_hopf_surface", estimator: "wiener_hopf_surface; spots = [100]; maturities = [0.5]; levels = 1; epsilon = 100; roots = 8"},

	{name: "longstaff_schwartz", estimator: "longstaff_schwartz; " + fewRules, pairs: true},
	{name: "value_iteration", estimator: "value_iteration; " + fewRules},
	{name: "random_tree", estimator: "random_tree; branches = 2; trees = 12; steps = 4"},
	{name: "quantization", estimator: "quantization; points = 12; european_points = 0; grid_samples = 32; transition_samples = 16"},
}

const twoAssets = "black_scholes; spot = [100, 95]; rate = 0.05; volatility = [0.2, 0.3]; correlation = 0.4"

var onRates = []string{`european; strike = 0.04; maturity = 1`, `bermudan; strike = 0.04; maturity = 1; exercise_dates = 2`, "bond; maturity = 1"}

// partners has the payoffs that a model is tried with, and the models for a
// payoff, by type or else by family. A method takes the first that it accepts.
var partners = map[string][]string{
	"model": {
		`european; strike = 101; maturity = 1; right = "put"`,
		`bermudan; strike = 101; maturity = 1; right = "put"; exercise_dates = 2`,
		`barrier; strike = 101; maturity = 1; right = "put"; barrier = 130; knock = "up_and_out"`,
		"spread; strike = 0; maturity = 1",
	},
	"payoff": {
		"black_scholes; spot = 100; rate = 0.05; dividend = 0.1; volatility = 0.3",
		twoAssets,
		"heston; spot = 100; rate = 0.05; variance = 0.09; mean_reversion = 1; long_variance = 0.09; vol_of_variance = 0.3; correlation = -0.5",
	},
	"ornstein_uhlenbeck": onRates,
	"square_root":        onRates,
	"hull_white":         onRates,
	"libor":              {"caplet; strike = 0.045; maturity = 1.5", "bermudan; value = L4 - 0.05; maturity = 1.5; exercise_dates = 1"},
	"caplet":             {"libor; forwards = repeat(0.05, 5); tenor = 0.5; volatility = 0.2"},
	"best_of":            {twoAssets},
}

// examples returns the blocks that changes start from: those of
// testdata/examples.hcl, or for a type that has none there, the reference's.
func examples(t *testing.T, family, name string) (texts []string) {
	for _, path := range []string{"testdata/examples.hcl", "../language/reference/examples.hcl"} {
		for _, b := range readBlocks(t, path) {
			if b.Type() == family && typeOf(b) == name && !strings.Contains(textOf(b), "sweep.") {
				texts = append(texts, relabel(b))
			}
		}
		if texts != nil {
			break
		}
	}
	return texts
}

func TestEveryAttributeMatters(t *testing.T) {
	var used sync.Map // the indices of reasons
	var started, total int
	t.Run("types", func(t *testing.T) {
		for _, family := range lang.Families() {
			if partners[family.Name] == nil {
				continue
			}
			for _, declared := range family.Types {
				if declared.Name == "command" {
					continue // its attributes go to an outside program, and no method reads them
				}
				total++
				t.Run(declared.Name, func(t *testing.T) {
					started++
					t.Parallel()
					v := variation{t: t, family: family.Name, name: declared.Name, declaration: declared.Zero, used: &used}
					v.run()
				})
			}
		}
	})
	for i, r := range reasons {
		if _, ok := used.Load(i); !ok && started == total && !quick() {
			t.Errorf("nothing needs the reason %q; remove it", r.why)
		}
	}
}

// A variation tries the changes to one type.
type variation struct {
	t            *testing.T
	family, name string
	declaration  reflect.Type
	used         *sync.Map

	accepted map[string]bool     // attributes with a change that some method took
	ignored  map[string][]string // for each change that had no effect, the methods
}

func (v *variation) run() {
	v.accepted, v.ignored = map[string]bool{}, map[string][]string{}
	for _, text := range examples(v.t, v.family, v.name) {
		first := changes(v.t, text, v.declaration)
		for _, r := range readers {
			v.try(r, text, "", first)
		}
		for _, given := range first {
			if !given.discrete || quick() && (v.family == "model" || matches("treatment|logarithm", given.attribute)) {
				continue
			}
			second := slices.DeleteFunc(changes(v.t, given.text, v.declaration), func(c change) bool { return c.attribute == given.attribute && (c.discrete || c.value == given.value) })
			for _, r := range readers {
				if r.pairs && (!quick() || matches("closed_form|lewis|finite_difference", r.name)) {
					v.try(r, given.text, given.attribute+" = "+given.value, second)
				}
			}
		}
	}
	for _, name := range attributesOf(v.declaration, "") {
		if !v.accepted[name] {
			v.t.Errorf("no method accepts a change to %s; give it a value in samples, or an example in testdata/examples.hcl", name)
		}
	}
	for what, methods := range v.ignored {
		v.t.Errorf("IGNORED: %s, by %s", what, strings.Join(slices.Compact(methods), ", "))
	}
}

// try runs a block and its changes under one method.
func (v *variation) try(r reader, text, given string, all []change) {
	candidates := partners[v.name]
	if candidates == nil {
		candidates = partners[v.family]
	}
	for _, partner := range candidates {
		run := func(text string) *results.Table {
			s := study{header: "locals { intensity = 1.5 }\n", model: text, payoff: block("payoff", partner), scheme: r.scheme, estimator: r.estimator}
			if v.family == "payoff" {
				s.model, s.payoff = block("model", partner), text
			}
			table, _ := s.run(v.t)
			return table
		}
		before := run(text)
		if before == nil {
			continue
		}
		if given != "" && cell(before, "estimate", 1) == 0 {
			return // the first change has made the option worthless
		}
		for _, c := range all {
			after := run(c.text)
			if after == nil {
				continue
			}
			v.accepted[c.attribute] = true
			if same(before, after) && !v.explained(r.name, c) {
				what := fmt.Sprintf("%s = %s", c.attribute, c.value)
				if given != "" {
					what += " given " + given
				}
				v.ignored[what] = append(v.ignored[what], r.name)
			}
		}
		return
	}
}

// same reports whether two tables have one result, to rounding.
func same(a, b *results.Table) bool {
	near := func(x, y float64) bool { return math.Abs(x-y) <= 1e-12*math.Abs(x) }
	return slices.EqualFunc(a.Numbers("estimate"), b.Numbers("estimate"), near) && slices.EqualFunc(a.Numbers("mean"), b.Numbers("mean"), near)
}
