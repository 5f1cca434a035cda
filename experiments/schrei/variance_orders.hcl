# Schrei, The Multilevel Monte Carlo Method and the Wiener-Hopf Factorisation
# (2014), Table 5.1, with the estimators of §5.6.

title = "Variance orders of multilevel estimators"
seed  = 1

variable "paths" { default = 100000 }
profile "quick" { paths = 30000 }

locals {
  # Each ladder starts where the leading term has taken over. A discontinuous
  # payoff's variance comes from a few paths, so it gets more of them.
  # A treatment of null is the payoff's default.
  cases = {
    euler = {
      european = { payoff = payoff.european, steps = 16, paths = 1 }
      asian    = { payoff = payoff.asian, treatment = null, steps = 256, paths = 0.2 }
      lookback = { payoff = payoff.lookback, treatment = "shift", steps = 16, paths = 1 }
      barrier  = { payoff = payoff.barrier, treatment = "grid", steps = 128, paths = 5 }
      digital  = { payoff = payoff.digital, treatment = "grid", steps = 16, paths = 10 }
    }
    milstein = {
      european = { payoff = payoff.european, steps = 16, paths = 1 }
      asian    = { payoff = payoff.asian, treatment = "bridge", steps = 32, paths = 1 }
      lookback = { payoff = payoff.lookback, treatment = null, steps = 32, paths = 1 }
      barrier  = { payoff = payoff.barrier, treatment = null, steps = 32, paths = 50 }
      digital  = { payoff = payoff.digital, treatment = null, steps = 16, paths = 10 }
    }
  }
  case = local.cases[sweep.method][sweep.option]

  theory = {
    euler    = { european = 1, asian = 1, lookback = 1, barrier = 0.5, digital = 0.5 }
    milstein = { european = 2, asian = 2, lookback = 2, barrier = 1.5, digital = 1.5 }
  }
  names = {
    european = "European", asian = "Asian", lookback = "lookback", barrier = "barrier", digital = "digital",
    euler    = "Euler", milstein = "Milstein"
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
  strike    = 100
  maturity  = 1
  treatment = local.case.treatment
}

payoff "lookback" {
  maturity  = 1
  treatment = local.case.treatment
}

payoff "barrier" {
  strike    = 100
  maturity  = 1
  barrier   = 90
  knock     = "down_and_out"
  treatment = local.case.treatment
}

payoff "digital" {
  strike    = 100
  maturity  = 1
  treatment = local.case.treatment
}

estimator "levels" {
  steps  = local.case.steps
  levels = 5
  paths  = local.case.paths * var.paths
}

study "rates" {
  model     = model.black_scholes
  payoff    = local.case.payoff
  scheme    = { euler = scheme.euler, milstein = scheme.milstein }[sweep.method]
  estimator = estimator.levels
  sweep {
    option = ["european", "asian", "lookback", "barrier", "digital"]
    method = ["euler", "milstein"]
  }
}

table "table_5_1" {
  from    = study.rates
  where   = level > 0
  caption = "The order $\\beta$ in $V_\\ell = O(h_\\ell^\\beta)$, fitted to five levels, with its 95% interval. Black-Scholes with $S_0 = K = 100$, $r = 0.05$, $\\sigma = 0.2$, $T = 1$ and a down-and-out barrier at 90; the thesis gives no parameters."
  pivot   = local.names[method]
  spread  = [measured, theory]

  column "name" {
    value = local.names[option]
    label = "option"
  }
  column "measured" {
    value       = order(step, variance)
    uncertainty = "interval"
  }
  column "theory" { value = local.theory[method][option] }
}

figure "variances" {
  from     = study.rates
  where    = level > 0
  panel_by = method
  series   = option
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
  series    = [option, method]
  x         = step
  y         = variance
  order     = local.theory[method][option]
  tolerance = 0.15
}

check "telescoping" {
  from   = study.rates
  where  = level > 0
  assert = consistency < 1
}
