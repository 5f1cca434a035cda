package agreement

import (
	"regexp"
	"strings"
)

// A reason says why some attributes cannot matter to some methods.
type reason struct {
	// types, attributes and methods are regular expressions for whole names.
	types, attributes, methods string
	// given is a regular expression that the changed block contains, once its spaces are removed.
	given string
	why   string
}

const all = ".*"

const (
	fourier = "lewis|cos|carr_madan"
	// gridless methods take no time steps along a path.
	gridless = "closed_form.*|" + fourier + "|finite_difference|wiener_hopf.*"
	// logarithmic methods step the logarithm of a Black-Scholes or Heston price.
	logarithmic = "monte_carlo|exact|quadratic_exponential|.*_square_root|logarithm|jump_adapted|sobol|levels|mlmc|romberg|pathwise|likelihood_ratio|difference"
)

var reasons = []reason{
	{"heston|bates|square_root", "boundary", gridless + "|quadratic_exponential|.*_square_root", "", "the method never makes the variance negative"},
	{all, "cutoff|small_jumps", gridless, "", "the method has the small jumps exactly"},
	{"variance_gamma", "method", fourier + "|jump_adapted", "", "the method samples no increments of the process on a grid"},
	{all, "dividend", all, `drift=`, "the dividend only sets the default of drift"},
	{"sde", "correlation", all, `diffusion=\[(sigma|0.2)\*S\]`, "one Brownian motion has nothing to be correlated with"},
	{"ornstein_uhlenbeck|square_root", "event|initial|long_mean|mean_reversion|volatility", "closed_form", `rate=`, "the closed form is of a bond, which reads a constant rate alone"},
	{all, "spot", "wiener_hopf_surface", "", "the estimator's spots replace it"},
	{"bond", "maturity", "wiener_hopf_surface", "", "the estimator's maturities replace it"},

	{all, "(event.)?treatment|logarithm", gridless, "", "the method has no grid points to look between"},
	{all, "treatment|logarithm", all, `monitoring_(dates|times)=`, "a payoff with dates looks at nothing between them"},
	{all, "logarithm", logarithmic, "", "the scheme steps the logarithm, so the treatment applies to it anyway"},
	{"formula", "treatment|logarithm|monitoring_.*", all, `value=max\(S-100,0\)`, "the formula reads only the end of the path"},
	{"barrier|american|bermudan", "barrier|rebate|treatment", all, `(barrier=[^a-z]*130.*knock="down|barrier=[^a-z]*90.*knock="up)_and_in"`, "the spot is past the barrier, so the option has knocked in"},
	{"american", "rebate", all, `knock="down_and_out".*right="put"`, "the holder exercises just before the hit, for more than the rebate"},
	{"lookback", "extreme_so_far", all, `right="call"|strike=`, "the spot is below the minimum so far"},
	{"contract", "treatment", all, `above=[^a-z]*125`, "the contract reads no extreme"},
	{"contract", "event.treatment", all, `treatment="(survival|bridge)"`, "the first is the default, and gives way to the second since the contract goes on"},
	{"contract", "event.set|memory.initial|treatment", all, `stop=true`, "the contract stops before it reads its memory or an extreme"},
	{"contract", "maturity", all, `maturity=1.2`, "nothing happens after the last event"},
	{"digital", "treatment", all, `treatment="conditional"`, "it is the default"},
	{"european|digital", "treatment", "jump_adapted", "", "the last step may hold a jump, so the final price is used; the mean is the same"},
}

// explained reports whether a reason covers a change that had no effect.
func (v *variation) explained(method string, c change) bool {
	for i, r := range reasons {
		if matches(r.types, v.name) && matches(r.attributes, c.attribute) && matches(r.methods, method) &&
			regexp.MustCompile(r.given).MatchString(strings.Join(strings.Fields(c.text), "")) {
			v.used.Store(i, true)
			return true
		}
	}
	return false
}
