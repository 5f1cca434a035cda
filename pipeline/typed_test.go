package pipeline_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestMistakesInATypedScheme(t *testing.T) {
	const file = `
model "heston" {
  spot            = 1
  rate            = 0
  variance        = 0.04
  mean_reversion  = 1
  long_variance   = 0.09
  vol_of_variance = 0.2
  correlation     = -0.5
}
model "black_scholes" {
  spot       = 1
  rate       = 0
  volatility = 0.2
}
model "merton" {
  spot           = 1
  rate           = 0
  volatility     = 0.2
  intensity      = 1
  jump_mean      = 0
  jump_deviation = 0.1
}
payoff "european" {
  strike   = 1
  maturity = 1
}
estimator "price" {
  type  = "monte_carlo"
  steps = 2
  paths = 256
}
estimator "vega" {
  type      = "greek"
  parameter = "volatility"
  steps     = 2
  paths     = 256
}
study "s" {
  model     = model.%s
  estimator = estimator.%s
  payoff    = payoff.european
  scheme    = scheme.%s
}
scheme "%[3]s" {
  %s
}
`
	const euler = "next = x + h * drift(x) + diffusion(x, dW)"
	for _, c := range []struct{ model, estimator, kind, body, want string }{
		{"heston", "price", "formula", "next = x + dt * drift(x)", "write h"},
		{"heston", "price", "formula", "next = x + h * drift(x)", "leaves out Brownian motion 1"},
		{"heston", "price", "formula", `state "S" { next = S + dW[1] }`, "leaves out the model's state V"},
		{"heston", "price", "formula", euler + "\nstate \"v\" { next = 1 }", `did you mean "V"`},
		{"heston", "price", "formula", euler + " * dW[0]", "count from 1 to 2"},
		{"heston", "price", "formula", "next = x + diffusion(x)", "write diffusion(y, w, time?)"},
		{"heston", "price", "formula", "next = x + diffusion(x, dW[1])", "each Brownian motion"},
		{"heston", "price", "formula", euler + " + h * drfit(x)", "did you mean drift?"},
		{"heston", "price", "formula", "state \"S\" { next = next(V) }\nstate \"V\" { next = next(S) }", "depends on itself"},
		{"heston", "price", "formula", "solve \"y\" { equals = x + L0(y) }\nnext = y", "not on the result of solve"},
		{"heston", "price", "formula", "solve \"y\" { equals = z }\nsolve \"z\" { equals = y }\nnext = y", "depend on each other"},
		{"heston", "price", "formula", euler + "\nstate \"V\" { next = V }", "never moves state"},
		{"merton", "price", "formula", euler, "leaves out the jumps"},
		{"black_scholes", "price", "formula", "solve \"y\" { equals = x + dW + y * y + 9 }\nnext = y", "no solution for \"y\" on a path in step 1 of 2"},
		{"black_scholes", "price", "formula", "next = exp(exp(99 * x + dW))", "count_diverged = true"},
		{"black_scholes", "vega", "formula", "next = x * (1 + 0.2 * dW)", "does not move with the Greek's parameter"},
		{"black_scholes", "vega", "formula", "next = x * exp(0.2 * dW - volatility * volatility * h / 2)", "does not move with the Greek's parameter"},
		{"black_scholes", "vega", "formula", euler + " + (x > 1 ? h * h : 0)", "would miss the jump"},
		{"black_scholes", "price", "solution", "value = x0 * exp(volatility * W)", "does not solve"},
		{"black_scholes", "vega", "solution", "value = x0 * exp(0.2 * W - 0.02 * t)", "does not solve"},
	} {
		path := filepath.Join(t.TempDir(), "mistake.hcl")
		if err := os.WriteFile(path, fmt.Appendf(nil, file, c.model, c.estimator, c.kind, c.body), 0o644); err != nil {
			t.Fatal(err)
		}
		if printed, err := runSchemes(t, path); err == nil || !strings.Contains(printed+err.Error(), c.want) {
			t.Errorf("%s\nwant %q, got %v\n%s", c.body, c.want, err, printed)
		}
	}
}
