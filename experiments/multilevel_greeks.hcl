# Delta and vega of a call by multilevel Monte Carlo. A pathwise Greek of a call
# jumps at the strike, so its corrections fall more slowly than the price's. The
# expectation over the last step smooths it, and wins back half an order.
#
#   mcexp run experiments/multilevel_greeks.hcl

title = "Multilevel Greeks"
seed  = 1

variable "paths" { default = 8000000 }
profile "quick" { paths = 3000000 }

locals {
  greeks = [
    { name = "delta", parameter = "spot", epsilon = 0.001 },
    { name = "vega", parameter = "volatility", epsilon = 0.1 },
  ]
  treatments = ["grid", "conditional"]
}

model "black_scholes" {
  spot       = 100
  rate       = 0.05
  volatility = 0.2
}

payoff "european" {
  strike    = 100
  maturity  = 1
  treatment = sweep.treatment
}

estimator "levels" {
  levels = 7
  paths  = sweep.treatment == "grid" ? var.paths : var.paths / 10 # a jump needs more
  greek { parameter = sweep.greek.parameter }
}

estimator "mlmc" {
  epsilon = sweep.greek.epsilon
  greek { parameter = sweep.greek.parameter }
}

estimator "closed_form" { greek = sweep.greek.parameter }

accept_warnings = ["high kurtosis"] # the paths that end on two sides of the strike

study "rates" {
  model     = model.black_scholes
  payoff    = payoff.european
  scheme    = scheme.milstein
  estimator = estimator.levels
  sweep {
    greek     = local.greeks
    treatment = local.treatments
  }
}

study "greeks" {
  model      = model.black_scholes
  payoff     = payoff.european
  scheme     = scheme.milstein
  estimator  = estimator.mlmc
  reference  = estimator.closed_form
  replicates = 40
  sweep {
    greek     = local.greeks
    treatment = local.treatments
  }
}

table "accuracy" {
  from     = study.greeks
  caption  = "The root-mean-square error over 40 runs, in units of the epsilon asked for."
  group_by = [greek, treatment]
  columns  = [greek, treatment]
  column "error_over_epsilon" { value = sqrt(mean(error * error)) / { delta = 0.001, vega = 0.1 }[greek] }
  column "cost" { value = mean(cost) }
}

figure "variances" {
  from     = study.rates
  caption  = "The variance of the corrections of a pathwise Greek, with Milstein's scheme."
  where    = level > 0
  panel_by = greek
  x        = step
  y        = variance
  series   = treatment
  log      = "xy"
  fit      = level >= 4
  x_label  = "time step $h_\\ell$"
  y_label  = "variance $V_\\ell$"
}

# The limits are 1 and 3/2. Vega's jump at this strike is small, so its smoothed
# form stays near 2 on these levels, and the claim is one-sided.
check "variance_orders" {
  from     = study.rates
  where    = level >= 4
  series   = [greek, treatment]
  x        = step
  y        = variance
  at_least = { grid = 1, conditional = 1.5 }[treatment] - 0.3
}

check "epsilon_is_reached" {
  from    = table.accuracy
  value   = error_over_epsilon
  at_most = 1.25 # a root mean square of 40 runs is itself uncertain by 11%
}
