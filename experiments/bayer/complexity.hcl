# Bayer, Computational Finance (2010), Table 3.1: with weak order p and
# integration order q, an error ε costs ε^−(1/p + 1/q).
#
# The table's studies are told no order: they try each split of a budget between
# steps and paths, and keep the best. The study "runs" shows the budget
# estimator, which is told p and picks a split from it.

title = "The cost of an error"
seed  = 1

variable "runs" { default = 200 }
profile "quick" { runs = 100 }

locals {
  # A minimum that is taken on the grid has weak order ½.
  cases = [
    { name = "Euler, irregular, MC", model = model.mild, payoff = payoff.lookback, scheme = scheme.euler, p = 0.5, sequence = "random" },
    { name = "Euler, irregular, QMC", model = model.mild, payoff = payoff.lookback, scheme = scheme.euler, p = 0.5, sequence = "sobol" },
    { name = "Euler, regular, MC", model = model.black_scholes, payoff = payoff.european, scheme = scheme.euler, p = 1, sequence = "random" },
    { name = "second order, MC", model = model.black_scholes, payoff = payoff.european, scheme = scheme.second_order, p = 2, sequence = "random" },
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

# A mild drift leaves the grid's minimum, of order ½, as the lookback's main
# bias. Under the steep one, Euler's own bias of order 1 hides it.
model "mild" {
  type       = "black_scholes"
  spot       = 1
  rate       = 0.05
  volatility = 0.2
}

locals {
  # A higher order has a sharper best split, so its grids lie closer together.
  grids = {
    "Euler, irregular, MC"  = [8, 16, 32, 64, 128, 256, 512]
    "Euler, irregular, QMC" = [16, 32, 64, 128, 256, 512, 1024, 2048]
    "Euler, regular, MC"    = [12, 16, 24, 32, 48, 64, 96, 128, 192]
    "second order, MC"      = [2, 3, 4, 5, 6, 8, 10, 12, 16, 24]
  }
  tried = contains(local.grids[sweep.case.name], sweep.steps)
  steps = [2, 3, 4, 5, 6, 8, 10, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 512, 1024, 2048]

  # The scatter of Sobol points is known only from their number of randomisations.
  repeats = { for c in local.cases : c.name => c.sequence == "sobol" ? 192 : 32 }
}

estimator "precise" {
  type     = "monte_carlo"
  steps    = sweep.steps
  paths    = 16384
  sequence = "sobol"
}

study "biases" {
  model     = sweep.case.model
  payoff    = sweep.case.payoff
  scheme    = sweep.case.scheme
  estimator = estimator.precise
  reference = estimator.closed_form
  sweep {
    case  = local.cases
    steps = local.steps
    where = local.tried
  }
}

# One run has budget/steps paths. This pools several, to measure their scatter.
estimator "repeated" {
  type           = "monte_carlo"
  steps          = sweep.steps
  paths          = local.repeats[sweep.case.name] * round(sweep.budget / sweep.steps)
  sequence       = sweep.case.sequence
  randomizations = local.repeats[sweep.case.name]
}

study "splits" {
  model     = sweep.case.model
  payoff    = sweep.case.payoff
  scheme    = sweep.case.scheme
  estimator = estimator.repeated
  sweep {
    case   = local.cases
    budget = [for k in range(10, 17) : pow(2, k)]
    steps  = local.steps
    where  = local.tried && sweep.budget >= 4 * sweep.steps
  }
}

table "split_errors" {
  from    = study.splits
  caption = "Root-mean-square error of one run, from its measured bias and scatter."
  columns = [case, budget, steps]

  column "rms_error" {
    value = sqrt(pow(lookup(study.biases, error, case, steps), 2) + local.repeats[case] * pow(std_error, 2))
    label = "error"
  }
}

table "best_splits" {
  from    = table.split_errors
  where   = rms_error == lookup(table.split_errors, min(rms_error), case, budget)
  caption = "The split of each budget with the least error."
  columns = [case, budget, steps, rms_error]
}

table "table_3_1" {
  from    = table.best_splits
  caption = "The exponent $k$ in cost $\\propto \\varepsilon^{-k}$, fitted to the least measured error of each budget, with its 95% interval. The irregular payoff is a lookback call on the grid with $r = 0.05$, and the regular one a European call with $r = 1$; Black-Scholes with $\\sigma = 0.2$, all our choice."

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

# The slopes −1/k are −0.25, −0.33 and −0.4, so no row can pass for another.
check "measured_exponents" {
  from      = table.best_splits
  where     = !local.qmc[case]
  series    = case
  x         = budget
  y         = rms_error
  order     = -1 / (2 + 1 / local.p[case])
  tolerance = 0.03
}

check "measured_quasi_monte_carlo" {
  from    = table.best_splits
  where   = local.qmc[case]
  x       = budget
  y       = rms_error
  at_most = -0.27
}

table "weak_orders" {
  from    = study.biases
  where   = !local.qmc[case]
  caption = "The order of the bias over the grids tried. Each is still below its limit $p$, which puts the measured $k$ above the printed one."
  columns = [case]

  column "measured" {
    value       = -order(steps, error)
    uncertainty = "interval"
  }
}

check "best_split_is_inside_the_search" {
  from   = table.best_splits
  assert = steps > lookup(study.splits, min(steps), case, budget) && steps < lookup(study.splits, max(steps), case, budget)
}

# The budget estimator, with the steep drift in all four cases. Its split follows
# from the p that it is given, so its slopes test the estimator, not the theory.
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
  caption = "Root-mean-square error over independent runs, each at the split that the budget estimator picks."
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

figure "error_against_cost" {
  from    = table.errors
  x       = budget
  y       = rms_error
  series  = case
  log     = "xy"
  fit     = true
  x_label = "cost in path steps"
  y_label = "root-mean-square error"
  caption = "Error against cost at the split between steps and paths that the budget estimator picks from the declared order, with $r = 1$. A slope is $-1/k$."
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
