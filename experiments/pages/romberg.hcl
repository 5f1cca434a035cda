# Pagès, Introduction to Numerical Methods in Probability for Finance (2007),
# §3.7.2, Figures 7 and 8.

title = "Richardson-Romberg extrapolation for path-dependent options"
seed  = 1

variable "paths" { default = [1e6, 1e8] }
profile "quick" { paths = [1e5, 2e6] }

locals {
  # Three grids of n, 2n and 3n steps cost as much as one of 6n.
  methods = [
    { name = "Romberg, bridge", estimator = estimator.romberg, treatment = "bridge" },
    { name = "Romberg, grid", estimator = estimator.half_romberg, treatment = "grid" },
    { name = "Euler, bridge", estimator = estimator.monte_carlo, treatment = "bridge" },
  ]
  large = var.paths[1]
}

model "black_scholes" {
  spot       = 100
  rate       = 0.15
  volatility = 1
}

payoff "lookback" {
  maturity  = 1
  factor    = 1.1
  treatment = sweep.method.treatment
}

payoff "barrier" {
  strike    = 100
  maturity  = 1
  barrier   = 300
  knock     = "up_and_out"
  treatment = sweep.method.treatment
}

estimator "romberg" {
  grids = 3
  steps = sweep.n
  paths = sweep.paths
}

# On the grid, the bias is a series in 1/√n.
estimator "half_romberg" {
  type  = "romberg"
  grids = 3
  power = 0.5
  steps = sweep.n
  paths = sweep.paths
}

estimator "monte_carlo" {
  steps = 6 * sweep.n
  paths = sweep.paths
}

study "premium" {
  model     = model.black_scholes
  payoff    = [payoff.lookback, payoff.barrier]
  scheme    = scheme.euler
  estimator = sweep.method.estimator
  reference = estimator.closed_form
  sweep {
    method = local.methods
    paths  = var.paths
    n      = [2, 4, 6, 8, 10]
  }
}

data "printed" {
  columns = ["payoff", "method", "printed"]
  rows = [
    ["lookback", "Romberg, bridge", 57.480],
    ["barrier", "Romberg, bridge", 8.58],
    ["barrier", "Romberg, grid", 9.09],
  ]
}

table "finest" {
  from    = study.premium
  where   = n == 10 && paths == local.large
  caption = "The premia at $n = 10$ with the larger sample, beside the printed ones."
  columns = [payoff, method, estimate]

  column "printed" { value = lookup(data.printed, printed, payoff, method) }
  column "exact" {
    value    = reference
    decimals = 3
  }
}

function "millions" {
  params = [paths]
  result = format("%g million paths", paths / 1e6)
}

figure "figure" {
  for_each = {
    7 = { payoff = "lookback", about = "Partial lookback call with $\\lambda = 1.1$" }
    8 = { payoff = "barrier", about = "Up-and-out call with $K = 100$ and barrier 300" }
  }
  from    = study.premium
  where   = payoff == each.value.payoff
  x       = 6 * n
  series  = method
  x_ticks = [12, 24, 36, 48, 60]
  x_label = "steps of a path, $6n$"
  caption = "${each.value.about}, for $S_0 = 100$, $\\sigma = 1$, $r = 0.15$ and $T = 1$. Three-step Romberg extrapolation with and without the Brownian bridge, and Euler's scheme with the bridge at the same cost. Left: premia with 95% intervals, and the exact price. Right: their standard errors."

  panel {
    where   = paths == var.paths[0]
    title   = millions(var.paths[0])
    y       = estimate
    y_label = "premium"
    rule {
      y     = reference
      label = "exact"
    }
  }
  panel {
    where   = paths == var.paths[0]
    title   = millions(var.paths[0])
    y       = std_error
    y_min   = 0
    y_label = "standard error"
  }

  panel {
    where   = paths == var.paths[1]
    title   = millions(var.paths[1])
    y       = estimate
    y_label = "premium"
    rule {
      y     = reference
      label = "exact"
    }
  }
  panel {
    where   = paths == var.paths[1]
    title   = millions(var.paths[1])
    y       = std_error
    y_min   = 0
    y_label = "standard error"
  }
}

check "closed_forms" {
  from      = study.premium
  value     = reference
  near      = { lookback = 57.475, barrier = 8.54 }[payoff]
  tolerance = 0.005
}

# The tolerances are the bias that is left at n = 10. The barrier's is the printed
# error. The lookback's is 0.033 ± 0.007 with sequence = "sobol"; its printed
# error, 0.005, is smaller than the noise of 10⁸ paths.
check "bridged_romberg_converges" {
  from      = study.premium
  where     = method == "Romberg, bridge" && n == 10 && paths == local.large
  series    = payoff
  value     = error
  near      = 0
  tolerance = { lookback = 0.04, barrier = 0.04 }[payoff]
}

check "extrapolation_beats_euler" {
  from    = study.premium
  where   = method == "Romberg, bridge" && n == 6 && paths == local.large
  series  = payoff
  value   = abs(error) - lookup(study.premium, abs(error), payoff, paths, n, method == "Euler, bridge")
  at_most = 0
}
