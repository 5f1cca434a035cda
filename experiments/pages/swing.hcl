title = "Pagès, Figures 15 and 16 and §6.10: swing options by quantization and regression"
seed  = 1

variable "fine" { default = 10 }      # intervals along a side of the surface
variable "coarse" { default = 5 }     # the same, for regression
variable "paths" { default = 100000 } # pairs that price a fitted rule
variable "regression_paths" { default = 4000 }

profile "quick" {
  fine   = 4
  coarse = 2
  paths  = 40000
}

# The document does not give its model.
model "gas" {
  type           = "mean_reverting_forward"
  forward        = 20
  mean_reversion = 4
  volatility     = 0.7
  rate           = 0
}

payoff "swing" {
  strike         = 20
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
  caption  = "Millions of counted operations for one contract and for ten, beside the document's times in seconds. Quantization builds its tree once."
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
  column "printed_one" {
    value = estimator == "quantization" ? 65 : 160
    label = "printed, 1"
  }
  column "printed_ten" {
    value = estimator == "quantization" ? 110 : 1600
    label = "printed, 10"
  }
}

# With no global limit the swing is a strip of Black calls.
check "strip" {
  from   = study.quantized
  where  = min_total == 0 && max_total == 2190
  assert = abs(estimate / 3977.333 - 1) < 0.005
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

check "quantization_is_cheaper" {
  from   = table.work
  where  = estimator == "quantization"
  assert = 2 * ten < lookup(table.work, ten, estimator != "quantization")
}
