package decode

import (
	"slices"
	"strings"

	"mcexp/internal/spec"
)

// symbols maps the notation of textbooks to the attributes it may stand for.
var symbols = map[string][]string{
	"s": {"spot"}, "s0": {"spot", "initial"}, "x0": {"initial"}, "v0": {"variance"},
	"k": {"strike"}, "t": {"maturity"}, "expiry": {"maturity"}, "r": {"rate"}, "q": {"dividend"},
	"sigma": {"volatility", "diffusion", "vol_of_variance"}, "vol": {"volatility"}, "mu": {"drift"},
	"kappa": {"mean_reversion"}, "theta": {"long_variance"}, "xi": {"vol_of_variance"}, "rho": {"correlation"},
	"eps": {"epsilon"}, "samples": {"paths"}, "value": {"default"},
}

// meaning returns the attribute that an unknown name was probably meant for.
func meaning(name string, attributes []string) string {
	name = strings.ToLower(name)
	for _, a := range append([]string{name}, symbols[name]...) {
		if slices.Contains(attributes, a) {
			return a
		}
	}
	return spec.Nearest(name, attributes)
}
