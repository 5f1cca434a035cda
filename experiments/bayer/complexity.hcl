# Bayer, Computational Finance (2010), Table 3.1: with weak order p and
# integration order q, an error ε costs ε^−(1/p + 1/q).

title = "The cost of an error"
seed  = 1

variable "runs" { default = 200 }
profile "quick" { runs = 100 }

locals {
  # A minimum that is taken on the grid has weak order ½.
  cases = [
    { name = "Euler, irregular, MC", payoff = payoff.lookback, scheme = scheme.euler, p = 0.5, sequence = "random" },
    { name = "Euler, irregular, QMC", payoff = payoff.lookback, scheme = scheme.euler, p = 0.5, sequence = "sobol" },
    { name = "Euler, regular, MC", payoff = payoff.european, scheme = scheme.euler, p = 1, sequence = "random" },
    { name = "second order, MC", payoff = payoff.european, scheme = scheme.second_order, p = 2, sequence = "random" },
  ]
  p   = { for c in local.cases : c.name => c.p }
  qmc = { for c in local.cases : c.name => c.sequence == "sobol" }
}

# A steep drift gives even the second-order scheme a bias that needs many steps.
model "black_scholes" {
  spot       = 1
  rate       = 1
  volatility = 0.2
}

payoff "lookback" {
  maturity  = 1
  treatment = "grid"
}

payoff "european" {
  strike   = 1
  maturity = 1
}

estimator "budget" {
  budget         = sweep.budget
  weak_order     = sweep.case.p
  sequence       = sweep.case.sequence
  randomization  = "shift"
  randomizations = 4
  pilot_paths    = 4096
}

study "runs" {
  model      = model.black_scholes
  payoff     = sweep.case.payoff
  scheme     = sweep.case.scheme
  estimator  = estimator.budget
  reference  = estimator.closed_form
  replicates = var.runs
  sweep {
    case   = local.cases
    budget = [4e3, 1e4, 2e4, 4e4, 1e5, 2e5, 4e5, 1e6, 2e6]
  }
}

table "errors" {
  from    = study.runs
  caption = "Root-mean-square error over independent runs, each at the best split of its budget."
  columns = [case, budget]

  column "mean_steps" {
    value       = mean(steps)
    label       = "steps"
    uncertainty = "none"
    decimals    = 0
  }
  column "rms_error" {
    value = rms(error)
    label = "error"
  }
}

table "table_3_1" {
  from    = table.errors
  caption = "The exponent $k$ in cost $\\propto \\varepsilon^{-k}$, fitted to measured errors, with its 95% interval. The irregular payoff is a lookback call on the grid, and the regular one a European call; Black-Scholes with $r = 1$ and $\\sigma = 0.2$, all our choice."

  column "case" {
    value = case
    label = "problem"
  }
  column "p" {
    value = local.p[case]
    label = "$p$"
  }
  column "q" {
    value = local.qmc[case] ? "1 − δ" : "0.5"
    label = "$q$"
  }
  column "measured" {
    value       = -1 / order(budget, rms_error)
    label       = "measured $k$"
    uncertainty = "interval"
  }
  column "printed" {
    value = local.qmc[case] ? "3 + δ" : format("%g", 2 + 1 / local.p[case])
    label = "printed $k$"
  }
}

figure "error_against_cost" {
  from    = table.errors
  x       = budget
  y       = rms_error
  series  = case
  log     = "xy"
  fit     = true
  x_label = "cost in path steps"
  y_label = "root-mean-square error"
  caption = "Error against cost at the best split between steps and paths. A slope is $-1/k$."
}

check "monte_carlo" {
  from      = table.errors
  where     = !local.qmc[case]
  series    = case
  x         = budget
  y         = rms_error
  order     = -1 / (2 + 1 / local.p[case])
  tolerance = 0.06
}

check "quasi_monte_carlo_beats_k_4" {
  from    = table.errors
  where   = local.qmc[case]
  x       = budget
  y       = rms_error
  at_most = -0.25
}
