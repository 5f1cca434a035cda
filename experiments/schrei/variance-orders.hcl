# Schrei, The Multilevel Monte Carlo Method and the Wiener-Hopf Factorisation
# (2014), Table 5.1, with the estimators of §5.6.

title = "Variance orders of multilevel estimators"
seed  = 1

variable "paths" { default = 100000 }
profile "quick" { paths = 30000 }

locals {
  # Each ladder starts where the leading term has taken over. A discontinuous
  # payoff's variance comes from a few paths, so it gets more of them.
  cases = [
    { name = "european euler", payoff = payoff.european, scheme = scheme.euler, steps = 16, paths = 1 },
    { name = "european milstein", payoff = payoff.european, scheme = scheme.milstein, steps = 16, paths = 1 },
    { name = "asian euler", payoff = payoff.asian, scheme = scheme.euler, steps = 256, paths = 0.2 },
    { name = "asian milstein", payoff = payoff.bridged_asian, scheme = scheme.milstein, steps = 32, paths = 1 },
    { name = "lookback euler", payoff = payoff.shifted_lookback, scheme = scheme.euler, steps = 16, paths = 1 },
    { name = "lookback milstein", payoff = payoff.lookback, scheme = scheme.milstein, steps = 32, paths = 1 },
    { name = "barrier euler", payoff = payoff.grid_barrier, scheme = scheme.euler, steps = 16, paths = 10 },
    { name = "barrier milstein", payoff = payoff.barrier, scheme = scheme.milstein, steps = 16, paths = 20 },
    { name = "digital euler", payoff = payoff.grid_digital, scheme = scheme.euler, steps = 16, paths = 10 },
    { name = "digital milstein", payoff = payoff.digital, scheme = scheme.milstein, steps = 16, paths = 10 },
  ]
  payoff = { for c in local.cases : c.name => split(" ", c.name)[0] }
  scheme = { for c in local.cases : c.name => split(" ", c.name)[1] }
  theory = {
    euler    = { european = 1, asian = 1, lookback = 1, barrier = 0.5, digital = 0.5 }
    milstein = { european = 2, asian = 2, lookback = 2, barrier = 1.5, digital = 1.5 }
  }
  names = {
    european = "European", asian = "Asian", lookback = "lookback", barrier = "barrier", digital = "digital",
    euler = "Euler", milstein = "Milstein"
  }
}

model "black_scholes" {
  spot       = 100
  rate       = 0.05
  volatility = 0.2
}

payoff "european" {
  strike   = 100
  maturity = 1
}

payoff "asian" {
  strike   = 100
  maturity = 1
}

payoff "bridged_asian" {
  type      = "asian"
  strike    = 100
  maturity  = 1
  treatment = "bridge"
}

payoff "shifted_lookback" {
  type      = "lookback"
  maturity  = 1
  treatment = "shift"
}

payoff "lookback" {
  maturity = 1
}

payoff "grid_barrier" {
  type      = "barrier"
  strike    = 100
  maturity  = 1
  barrier   = 85
  knock     = "down_and_out"
  treatment = "grid"
}

payoff "barrier" {
  strike   = 100
  maturity = 1
  barrier  = 85
  knock    = "down_and_out"
}

payoff "grid_digital" {
  type      = "digital"
  strike    = 100
  maturity  = 1
  treatment = "grid"
}

payoff "digital" {
  strike   = 100
  maturity = 1
}

estimator "levels" {
  steps  = sweep.case.steps
  levels = 5
  paths  = sweep.case.paths * var.paths
}

study "rates" {
  model     = model.black_scholes
  payoff    = sweep.case.payoff
  scheme    = sweep.case.scheme
  estimator = estimator.levels
  sweep {
    case = local.cases
  }
}

table "table_5_1" {
  from    = study.rates
  where   = level > 0
  caption = "The order $\\beta$ in $V_\\ell = O(h_\\ell^\\beta)$, fitted to five levels, with its 95% interval. Black-Scholes with $S_0 = K = 100$, $r = 0.05$, $\\sigma = 0.2$, $T = 1$ and a down-and-out barrier at 85; the thesis gives no parameters."
  pivot   = local.names[local.scheme[case]]
  spread  = [measured, theory]

  column "option" { value = local.names[local.payoff[case]] }
  column "measured" {
    value       = order(step, variance)
    uncertainty = "interval"
  }
  column "theory" { value = local.theory[local.scheme[case]][local.payoff[case]] }
}

figure "variances" {
  from     = study.rates
  where    = level > 0
  panel_by = local.scheme[case]
  series   = local.payoff[case]
  rename   = local.names
  x        = step
  y        = variance
  log      = "xy"
  x_label  = "time step $h_\\ell$"
  y_label  = "variance $V_\\ell$"
  caption  = "The variances behind the fitted orders, with 95% intervals."
}

check "orders" {
  from      = study.rates
  where     = level > 0
  series    = case
  x         = step
  y         = variance
  order     = local.theory[local.scheme[case]][local.payoff[case]]
  tolerance = 0.15
}

check "telescoping" {
  from   = study.rates
  where  = level > 0
  assert = consistency < 1
}
