title   = "Put-call parity as a control variate: Heston Asian calls (Pagès, Figures 4 to 6)"
seed    = 1
include = ["parity.hcl"]

variable "paths" { default = 1000000 }
variable "reference_paths" { default = 100000000 }
profile "quick" {
  paths           = 200000
  reference_paths = 2000000
}

locals { steps = 32 }

model "heston" {
  spot            = 100
  rate            = 0.05
  variance        = 0.1
  mean_reversion  = 2
  long_variance   = 0.01
  vol_of_variance = 0.2
  correlation     = 0.5
}

payoff "asian" {
  strike   = sweep.strike
  maturity = 1
}

# Stepping the logarithm keeps the discounted price a martingale, so that
# parity holds on the grid too.
scheme "euler" { transform = "log" }

estimator "reference" {
  type  = "monte_carlo"
  paths = var.reference_paths
  steps = local.steps
}

study "calls" {
  model     = model.heston
  payoff    = payoff.asian
  scheme    = scheme.euler
  estimator = [estimator.crude, estimator.parity, estimator.adaptive]
  reference = estimator.reference
  sweep { strike = range(90, 121) }
}

figure "figure_4" {
  from    = study.calls
  caption = "Heston Asian calls ($x_0 = 100$, $v_0 = 0.1$, $k = 2$, $a = 0.01$, $\\vartheta = 0.2$, $\\rho = 0.5$, $T = 1$): the standard deviation of one sample. The original gives neither the rate nor the grid; here $r = 0.05$, with ${local.steps} Euler steps of the logarithm."
  x       = strike
  y       = sqrt(variance)
  x_label = "strike $K$"
  y_label = "standard deviation"
  y_min   = 0
  series  = estimator
  rename  = local.names
}

figure "figure_5" {
  from    = study.calls
  where   = estimator == "adaptive"
  caption = "The weight $1 - \\lambda_{\\min}$ of the crude call in the interpolated synthetic Asian call."
  x       = strike
  y       = 1 - coefficient
  x_label = "strike $K$"
  y_label = "$1 - \\lambda_{\\min}$"
}

figure "figure_6" {
  from    = study.calls
  caption = "The reference, from ${var.reference_paths} independent paths on the same grid, less the premium from ${var.paths} paths, with 95% intervals. All strikes and methods share those paths, so the curves are smooth."
  x       = strike
  y       = -error
  x_label = "strike $K$"
  y_label = "reference less premium"
  series  = estimator
  rename  = local.names
  errors  = "band"
  rule { y = 0 }
}

table "prices" {
  from    = study.calls
  where   = strike % 10 == 0
  caption = "Premiums at every tenth strike."
  columns = [strike, reference, estimate]
  pivot   = estimator
}

check "prices" {
  from       = study.calls
  series     = estimator
  value      = error
  near       = 0
  resolution = 0.15
}

check "adaptive_is_never_the_larger" {
  from   = study.calls
  where  = estimator != "adaptive"
  assert = variance > lookup(study.calls, variance, strike, estimator == "adaptive")
}

check "the_weight_rises_with_the_strike" {
  from   = study.calls
  where  = estimator == "adaptive"
  assert = coefficient > 0 && coefficient < coalesce(previous(coefficient), 1)
}
