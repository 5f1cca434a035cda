# Greeks of a call by three methods, against the Black-Scholes formulas.
#
#   mcexp run experiments/greeks.hcl

title   = "Greeks by three methods"
seed    = 1
include = ["black_scholes.hcl"]

variable "paths" { default = 4000000 }
profile "quick" { paths = 2000000 }

locals {
  greeks = [
    { name = "delta", parameter = "spot", order = 1 },
    { name = "gamma", parameter = "spot", order = 2 },
    { name = "vega", parameter = "volatility", order = 1 },
    { name = "rho", parameter = "rate", order = 1 },
  ]
}

estimator "greek" {
  parameter = sweep.greek.parameter
  order     = sweep.greek.order
  method    = sweep.method
  steps     = 1
  paths     = var.paths
}

estimator "closed_form" { greek = repeat(sweep.greek.parameter, sweep.greek.order) }

study "greeks" {
  model     = model.black_scholes
  payoff    = payoff.european
  scheme    = scheme.exact
  estimator = estimator.greek
  reference = estimator.closed_form
  sweep {
    greek  = local.greeks
    method = ["pathwise", "likelihood_ratio", "difference"]
  }
}

table "comparison" {
  from    = study.greeks
  caption = "Greeks of an at-the-money call, with standard errors."
  columns = [greek, reference, estimate]
  pivot   = method
}

check "agreement" {
  from               = study.greeks
  series             = greek
  value              = estimate
  near               = reference
  relative_tolerance = 0.0005 # a central difference's own error, at a bump of 1%
}
