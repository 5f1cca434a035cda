title = "Pagès, Figures 15 and 16 and §6.10: swing options by quantization and regression"
seed  = 1

variable "fine" { default = 10 }      # intervals along a side of the surface
variable "coarse" { default = 5 }     # the same, for regression
variable "paths" { default = 100000 } # pairs that price a fitted rule
variable "regression_paths" { default = 4000 }

# Times differ from run to run, and cannot be measured through Slurm.
variable "timed" { default = false }

profile "quick" {
  fine   = 4
  coarse = 2
  paths  = 40000
}

# The document does not give its model.
locals {
  forward = 20
  alpha   = 4
  sigma   = 0.7
}

model "gas" {
  type           = "mean_reverting_forward"
  forward        = local.forward
  mean_reversion = local.alpha
  volatility     = local.sigma
  rate           = 0
}

payoff "swing" {
  strike         = local.forward
  maturity       = 1
  exercise_dates = 365
  max_daily      = 6
  min_total      = sweep.min_total
  max_total      = sweep.max_total
}

estimator "quantization" {
  points = 100
  sizes  = "equal"
}

estimator "longstaff_schwartz" {
  regression_paths = var.regression_paths
  paths            = var.paths
  antithetic       = true
  variables        = [S]
  degree           = 3
  payoff_term      = false # S − K is in the span already
}

estimator "regression" {
  type        = "longstaff_schwartz"
  paths       = 1000
  variables   = [S]
  degree      = 3
  payoff_term = false
}

study "quantized" {
  model     = model.gas
  payoff    = payoff.swing
  estimator = estimator.quantization
  sweep {
    min_total = linspace(0, 2190, var.fine + 1)
    max_total = linspace(0, 2190, var.fine + 1)
    where     = sweep.min_total <= sweep.max_total
  }
}

study "regressed" {
  model     = model.gas
  payoff    = payoff.swing
  estimator = estimator.longstaff_schwartz
  reference = estimator.quantization
  sweep {
    min_total = linspace(0, 2190, var.coarse + 1)
    max_total = linspace(0, 2190, var.coarse + 1)
    where     = sweep.min_total <= sweep.max_total
  }
}

# Ten contracts, as in §6.10, with the document's 1000 paths.
study "book" {
  model     = model.gas
  payoff    = payoff.swing
  estimator = [estimator.regression, estimator.quantization]
  sweep {
    zip {
      contract  = range(1, 11)
      min_total = [1314, 1314, 1314, 876, 876, 876, 438, 438, 438, 0]
      max_total = [1752, 1314, 2190, 876, 1314, 1752, 876, 1314, 1752, 1314]
    }
  }
}

# With --var timed=true. Each point is timed from nothing, so its tree counts.
# A contract that may buy nothing costs little but that tree.
study "timed" {
  for_each     = var.timed ? ["contract"] : []
  model        = model.gas
  payoff       = payoff.swing
  estimator    = [estimator.regression, estimator.quantization]
  measure_time = true
  sweep {
    zip {
      min_total = [1314, 0]
      max_total = [1752, 0]
    }
  }
}

table "seconds" {
  for_each = study.timed
  from     = each.value
  caption  = "Processor seconds for one contract, beside the document's. The printed time of the tree is that of a contract, 65 s, less that of pricing alone, 5 s."
  where    = estimator == "quantization" || max_total > 0

  column "work" { value = max_total > 0 ? estimator : "the tree alone" }
  column "measured" {
    value    = measured_seconds
    decimals = 2
  }
  column "printed" { value = max_total == 0 ? 60 : estimator == "quantization" ? 65 : 160 }
}

figure "figure_15" {
  from    = study.quantized
  type    = "surface"
  x       = min_total
  y       = max_total
  z       = estimate
  x_label = "$Q_{\\min}$"
  y_label = "$Q_{\\max}$"
  z_label = "price"
  caption = "Price of the swing against its global limits, by quantization: 365 days, 100 points a day and a daily volume of 0 to 6. The model is ours: a mean-reverting forward with $F = K = 20$, $\\alpha = 4$ and $\\sigma = 0.7$."
}

figure "figure_16" {
  from    = study.regressed
  x       = min_total
  columns = 1
  height  = 18
  x_label = "$Q_{\\min}$"
  caption = "(a) The same surface by quantization (solid) and by regression (dotted), with a cubic basis fitted on ${var.regression_paths} paths and priced on ${var.paths} new antithetic pairs; they coincide at this scale. (b) Their relative difference with 95% intervals, away from the two corners where the price is 0."

  panel {
    type       = "wireframe"
    y          = max_total
    z          = [reference, estimate]
    label      = ["quantization", "regression"]
    y_label    = "$Q_{\\max}$"
    z_label    = "price"
    line_width = 0.9
  }
  panel {
    where   = max_total > 0 && min_total < 2190
    y       = 100 * error / reference
    series  = "$Q_{\\max} = ${max_total}$"
    y_label = "regression less quantization, %"
  }
}

table "work" {
  from     = study.book
  caption  = "Millions of counted operations for one contract and for ten. Quantization builds its tree once. The two methods' operations take different times."
  columns  = [estimator]
  group_by = [estimator]

  column "setup" {
    value    = first(coalesce(setup_cost, 0)) / 1e6
    label    = "shared"
    decimals = 0
  }
  column "one" {
    value    = first(cost) / 1e6
    label    = "1 contract"
    decimals = 0
  }
  column "ten" {
    value    = setup + sum(cost - coalesce(setup_cost, 0)) / 1e6
    label    = "10 contracts"
    decimals = 0
  }
}

# With no global limit the swing is a strip of calls at the money. By Black's
# formula each is worth F·erf(√(v/8)), where v is the variance of log S that day.
locals {
  variances = [for day in range(365) : pow(local.sigma, 2) * (1 - exp(-2 * local.alpha * day / 365)) / (2 * local.alpha)]
  strip     = 6 * sum([for v in local.variances : local.forward * erf(sqrt(v / 8))])
}

value "strip_of_calls" { value = local.strip }

# The error of N points falls as 1/N², and is 0.94e-4 for these 100.
check "strip" {
  from   = study.quantized
  where  = min_total == 0 && max_total == 2190
  assert = abs(estimate / local.strip - 1) < 2e-4
}

check "methods_agree" {
  from    = study.regressed
  where   = max_total > 0 && min_total < 2190
  value   = abs(error) / reference
  at_most = 0.02
}

# To buy nothing, or everything at the forward price, is worth nothing.
check "corners" {
  from       = study.regressed
  where      = max_total == 0 || min_total == 2190
  value      = estimate
  near       = 0
  resolution = 40
}

check "quantization_counts_fewer_operations" {
  from   = table.work
  where  = estimator == "quantization"
  assert = 2 * ten < lookup(table.work, ten, estimator != "quantization")
}
