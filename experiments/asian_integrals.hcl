# How to integrate a path. Sampling each step's integral of the Brownian motion
# raises the strong order of an Asian payoff from 1 to 3/2. See Pagès,
# Introduction to Numerical Methods in Probability for Finance, §3.7.3.
#
#   mcexp run experiments/asian_integrals.hcl

title   = "An Asian scheme of order 3/2"
seed    = 1
include = ["black_scholes.hcl"]

variable "paths" { default = 50000 }
profile "quick" { paths = 20000 }

payoff "asian" {
  strike    = 100
  maturity  = 1
  treatment = sweep.treatment
}

estimator "strong_error" {
  distance = "payoff"
  steps    = sweep.steps
  paths    = var.paths
}

study "error" {
  model     = model.black_scholes
  payoff    = payoff.asian
  scheme    = scheme.exact
  estimator = estimator.strong_error
  sweep {
    treatment = ["trapezoid", "taylor", "bridge"]
    steps     = [4, 8, 16, 32, 64]
  }
}

figure "strong_error" {
  from    = study.error
  x       = step
  y       = estimate
  series  = treatment
  rename  = { trapezoid = "trapezoid rule", taylor = "Itô-Taylor", bridge = "Brownian bridge" }
  log     = "xy"
  fit     = true
  x_label = "time step $h$"
  y_label = "root-mean-square error of the payoff"
  caption = "Strong error of an Asian call on exact Black-Scholes paths, against a grid with 16 times the steps."
}

check "strong_order" {
  from      = study.error
  series    = treatment
  x         = step
  y         = estimate
  order     = treatment == "trapezoid" ? 1 : 1.5
  tolerance = 0.1
}
