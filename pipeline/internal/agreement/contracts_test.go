package agreement

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"testing"

	"mcexp/stages"
)

// sameNumbers are methods under which two spellings see the same random numbers.
var sameNumbers = []method{
	{name: "default scheme", estimator: "monte_carlo; paths = 512; steps = 8"},
	{name: "milstein", scheme: "milstein; drop_levy_areas = true", estimator: "monte_carlo; paths = 512; steps = 8" + sobol},
	{name: "jump_adapted", scheme: "jump_adapted", estimator: "monte_carlo; paths = 512; steps = 8"},
	{name: "longstaff_schwartz", estimator: "longstaff_schwartz; paths = 512; steps = 8; degree = 2"},
}

const usualModels = "black_scholes|two_assets|heston|merton|varying_rate|cash_dividend"

// writtenFor has the models of the contracts that do not suit the usual ones.
var writtenFor = map[string]string{
	"caplet": "libor", "spread": "two_assets", "best_of": "two_assets", "basket": "two_assets",
	"grid_parisian": "black_scholes|heston", // jumps and events add grid points
}

// A spelling named NAME_as_contract gives the value of NAME path by path.
func TestContractsGiveTheBuiltInValues(t *testing.T) {
	models := readGenerators(t, "testdata/models.hcl")
	// The rule of a swing is found in another way, so TestMethodsAgree compares it.
	written := map[string]bool{"contract": true, "swing": true}
	for _, payoff := range readGenerators(t, "testdata/payoffs.hcl") {
		i := slices.IndexFunc(payoff.spellings, func(s spelling) bool { return strings.HasSuffix(s.name, "_as_contract") })
		if i < 0 {
			continue
		}
		for _, model := range models {
			if !matches(cmp.Or(writtenFor[payoff.name], usualModels), model.name) {
				continue
			}
			p := draw(source(model.name, payoff.name), model, payoff)
			for _, m := range sameNumbers {
				builtIn, contract := attempt{&m, model.spellings[0], payoff.spellings[0]}, attempt{&m, model.spellings[0], payoff.spellings[i]}
				want, _ := builtIn.study(p).run(t)
				if want == nil {
					continue
				}
				got, refusal := contract.study(p).run(t)
				if got == nil {
					t.Errorf("%s refuses: %s\n%s", contract, refusal, contract.study(p))
					continue
				}
				a, b := cell(got, "estimate", math.NaN()), cell(want, "estimate", math.NaN())
				if !(math.Abs(a-b) <= 1e-10*math.Abs(b)) {
					t.Errorf("%s gives %v, and the built-in %v\n%s", contract, a, b, contract.study(p))
				}
				if b != 0 {
					written[typeOf(parseBlocks(t, builtIn.payoff.text)[0])] = true
				}
			}
		}
	}
	for _, declared := range stages.Payoffs {
		if !written[declared.Name] {
			t.Errorf("no %s payoff in testdata/payoffs.hcl is also written as a contract", declared.Name)
		}
	}
}
