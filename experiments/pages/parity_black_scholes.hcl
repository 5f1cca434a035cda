title   = "Put-call parity as a control variate: Black-Scholes calls (Pagès, Figures 1 to 3)"
seed    = 1
include = ["parity.hcl"]

variable "paths" { default = 1000000 }
profile "quick" { paths = 200000 }

locals {
  steps   = 1
  forward = 100 * exp(0.05)
}

model "black_scholes" {
  spot       = 100
  rate       = 0.05
  volatility = 0.2
}

payoff "european" {
  strike   = sweep.strike
  maturity = 1
}

study "calls" {
  model     = model.black_scholes
  payoff    = payoff.european
  estimator = [estimator.crude, estimator.parity, estimator.adaptive]
  reference = estimator.closed_form
  sweep { strike = range(90, 121) }
}

# The best coefficient is Cov(call, S)/Var(S), which lognormal moments give.
table "coefficients" {
  from    = study.calls
  where   = estimator == "adaptive"
  caption = "The adaptive coefficient $\\lambda$, beside the exact $\\lambda_{\\min}$."
  columns = [strike, coefficient]
  column "exact" {
    value = (
      exp(0.04) * norm_cdf(log(local.forward / strike) / 0.2 + 0.3)
      -strike / local.forward * norm_cdf(log(local.forward / strike) / 0.2 + 0.1)
      -reference / 100
    ) / (exp(0.04) - 1)
  }
}

figure "figure_1" {
  from    = study.calls
  caption = "Black-Scholes calls ($x_0 = 100$, $r = 0.05$, $\\sigma = 0.2$, $T = 1$): the exact price less the Monte Carlo premium from ${var.paths} paths, with 95% intervals. All strikes and methods share those paths, so the curves are smooth."
  x       = strike
  y       = -error
  x_label = "strike $K$"
  y_label = "reference less premium"
  series  = estimator
  rename  = local.names
  errors  = "band"
  rule { y = 0 }
}

figure "figure_2" {
  from    = table.coefficients
  caption = "The weight $1 - \\lambda_{\\min}$ of the crude call in the interpolated synthetic call."
  x       = strike
  x_label = "strike $K$"
  y_label = "$1 - \\lambda_{\\min}$"
  layer {
    y      = 1 - exact
    label  = "exact"
    marker = "none"
  }
  layer {
    type  = "points"
    y     = 1 - coefficient
    label = "adaptive estimate"
  }
}

figure "figure_3" {
  from    = study.calls
  caption = "The standard deviation of one sample. That of the premium is ${sqrt(var.paths)} times smaller."
  x       = strike
  y       = sqrt(variance)
  x_label = "strike $K$"
  y_label = "standard deviation"
  y_min   = 0
  series  = estimator
  rename  = local.names
}

check "prices" {
  from   = study.calls
  series = estimator
  value  = error
  near   = 0
}

check "adaptive_is_never_the_larger" {
  from   = study.calls
  where  = estimator != "adaptive"
  assert = variance > lookup(study.calls, variance, strike, estimator == "adaptive")
}

# A regression coefficient's standard error is at most about 0.5/√paths here.
check "coefficients" {
  from      = table.coefficients
  value     = coefficient
  near      = exact
  tolerance = 2 / sqrt(var.paths)
}

# The exercise of §2.3.4, where the text has 0.825.

model "exercise" {
  type       = "black_scholes"
  spot       = 100
  rate       = 0
  volatility = 0.3
}

study "exercise" {
  model     = model.exercise
  payoff    = payoff.european
  estimator = estimator.adaptive
  sweep { strike = [80, 150] }
}

table "exercise" {
  from    = study.exercise
  caption = "The exercise of §2.3.4: $r = 0$ and $\\sigma = 0.3$. The text has $\\lambda_{\\min} = 0.825$ at $K = 80$, and the price 1.49 at $K = 150$."
  columns = [strike, estimate, coefficient, variance_ratio]
}

check "exercise" {
  from      = study.exercise
  where     = strike == 80
  value     = coefficient
  near      = 0.8513
  tolerance = 2 / sqrt(var.paths)
}
