title = "Monte Carlo and quasi-Monte Carlo (Bayer, Figures 2.4 and 2.5)"
seed  = 1

variable "replicates" { default = 64 }
variable "largest" { default = 18 } # the most paths, as a power of two
profile "quick" {
  replicates = 40
  largest    = 14
}

locals {
  sizes = [for m in range(6, var.largest + 1, 2) : pow(2, m)]
  names = { random = "MC", sobol = "QMC" }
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
  strike           = 100
  maturity         = 1
  monitoring_dates = 12
}

# The exact scheme steps from date to date, so there is no bias.
estimator "plain" {
  type           = "monte_carlo"
  steps          = 1
  paths          = sweep.paths
  sequence       = sweep.sequence
  randomizations = 2
}

estimator "antithetic" {
  type           = "monte_carlo"
  steps          = 1
  paths          = sweep.paths / 2
  sequence       = sweep.sequence
  randomizations = 2
  antithetic     = true
}

estimator "control" {
  type           = "monte_carlo"
  steps          = 1
  paths          = sweep.paths
  sequence       = sweep.sequence
  randomizations = 2
  control "geometric" {}
}

study "call" {
  model      = model.black_scholes
  payoff     = payoff.european
  estimator  = estimator.plain
  reference  = estimator.closed_form
  replicates = var.replicates
  sweep {
    sequence = ["random", "sobol"]
    paths    = local.sizes
  }
}

study "asian" {
  model      = model.black_scholes
  payoff     = payoff.asian
  estimator  = [estimator.plain, estimator.antithetic, estimator.control]
  reference  = estimator.closed_form
  replicates = var.replicates
  sweep {
    sequence = ["random", "sobol"]
    paths    = local.sizes
  }
}

figure "figure_2_4" {
  from    = study.call
  caption = "A Black-Scholes call with $S_0 = K = 100$, $r = 0.05$, $\\sigma = 0.2$ and $T = 1$, which the original leaves open: the root-mean-square error over ${var.replicates} runs, with 95% intervals. A QMC run shares its paths between two scrambled Sobol sequences."
  x       = paths
  y       = rms(error)
  x_label = "paths $M$"
  y_label = "root-mean-square error"
  series  = sequence
  rename  = local.names
  log     = "xy"
  fit     = true
  slopes  = [-0.5, -1]
}

figure "figure_2_5" {
  from    = study.asian
  caption = "The Asian call on 12 monthly dates, with the parameters of Figure 2.4 and the Brownian bridge construction. An antithetic pair counts as two paths. The control is the geometric Asian call; its coefficient comes from a pilot of 10000 paths, which are not counted. Bars are 95% intervals."
  x       = paths
  y       = rms(error)
  x_label = "paths $M$"
  y_label = "root-mean-square error"
  series  = estimator
  log     = "xy"
  share   = "y"
  fit     = true
  legend  = "below"
  height  = 9
  panel {
    title  = "MC"
    where  = sequence == "random"
    slopes = [-0.5]
  }
  panel {
    title  = "QMC"
    where  = sequence == "sobol"
    slopes = [-1]
  }
}

table "call_errors" {
  from    = study.call
  caption = "Root-mean-square errors of the call."
  columns = [paths]
  pivot   = sequence
  column "rms_error" { value = rms(error) }
}

table "asian_errors" {
  from    = study.asian
  caption = "Root-mean-square errors of the Asian call."
  columns = [estimator, paths]
  pivot   = sequence
  column "rms_error" { value = rms(error) }
}

table "variance_ratios" {
  from    = study.asian
  where   = paths == pow(2, var.largest)
  caption = "The variance of plain Monte Carlo over that of each method, for the Asian call at ${pow(2, var.largest)} paths."
  columns = [estimator]
  pivot   = sequence
  column "ratio" {
    value = lookup(study.asian, mean(variance), paths, sequence == "random" && estimator == "plain") / paths / mean(pow(std_error, 2))
  }
}

check "call_orders" {
  from      = table.call_errors
  series    = sequence
  x         = paths
  y         = rms_error
  order     = { random = -0.5, sobol = -1 }[sequence]
  tolerance = 0.2
}

check "asian_monte_carlo_order" {
  from      = table.asian_errors
  where     = sequence == "random"
  series    = estimator
  x         = paths
  y         = rms_error
  order     = -0.5
  tolerance = 0.15
}

# The control takes away the smooth part, on which QMC does best.
check "asian_quasi_monte_carlo_order" {
  from    = table.asian_errors
  where   = sequence == "sobol"
  series  = estimator
  x       = paths
  y       = rms_error
  at_most = estimator == "control" ? -0.5 : -0.6
}

check "variance_ratios" {
  from     = table.variance_ratios
  where    = estimator != "plain" || sequence == "sobol"
  value    = ratio
  at_least = estimator == "control" ? 1000 : (sequence == "sobol" ? 100 : 1.5)
}
