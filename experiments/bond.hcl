# A bond under a square-root short rate. The integral of the rate is one more
# state, so a scheme keeps its weak order on this path-dependent price. See
# Glasserman, Monte Carlo Methods in Financial Engineering, §6.2.3.
#
#   mcexp run experiments/bond.hcl

title = "A bond under the Cox-Ingersoll-Ross model"
seed  = 1

variable "paths" { default = 1048576 }
profile "quick" { paths = 262144 }

model "square_root" {
  initial        = 0.04
  mean_reversion = 0.8
  long_mean      = 0.05
  volatility     = 0.15
}

payoff "bond" { maturity = 2 }

estimator "monte_carlo" {
  steps      = sweep.steps
  paths      = var.paths
  sequence   = "sobol"
  antithetic = true
}

study "price" {
  model     = model.square_root
  payoff    = payoff.bond
  scheme    = [scheme.euler, scheme.simplified_second_order]
  estimator = estimator.monte_carlo
  reference = estimator.closed_form
  sweep { steps = [6, 8, 12, 16, 24, 32] }
}

figure "bias" {
  from    = study.price
  x       = step
  y       = abs(error)
  series  = scheme
  rename  = { euler = "Euler", simplified_second_order = "second order" }
  log     = "xy"
  fit     = true
  x_label = "time step $h$"
  y_label = "absolute bias"
  caption = "Bias of a two-year bond against its closed form, 0.914329."
}

check "weak_order" {
  from      = study.price
  series    = scheme
  x         = step
  y         = error
  order     = scheme == "euler" ? 1 : 2
  tolerance = scheme == "euler" ? 0.15 : 0.25
}
