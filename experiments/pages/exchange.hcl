title = "Pagès, Tables 1 and 2, Figures 10 to 14: American exchange options by quantization"
seed  = 1

# The points at the last date. The document has a mean of 300 a date for d = 2,
# which makes 392, and gives no size for d = 10.
variable "points" { default = { d2 = 392, d4 = 500, d6 = 1000, d10 = 1000 } }
variable "grid_samples" { default = 1000 }
variable "months" { default = range(1, 13) }
variable "paths" { default = 1000000 }
variable "dual_paths" { default = 500 }

profile "quick" {
  grid_samples = 500
  months       = [3, 6, 9, 12]
  paths        = 100000
  dual_paths   = 100
}

locals {
  # The two products at time 0, in and out of the money.
  products = { in = [40, 36], out = [36, 40] }
  first    = local.products[sweep.money][0]
  second   = local.products[sweep.money][1]
  half     = sweep.d / 2
  exchange = max(product([for i in range(local.half) : S[i + 1]]) - product([for i in range(local.half, sweep.d) : S[i + 1]]), 0)
}

# Independent assets. Each product of d/2 of them has a volatility of 20%, and
# the first a yield of 5%.
model "assets" {
  type       = "black_scholes"
  spot       = [for i in range(sweep.d) : pow(i < local.half ? local.first : local.second, 1 / local.half)]
  dividend   = [for i in range(sweep.d) : i == 0 ? 0.05 : 0]
  volatility = 0.2 / sqrt(local.half)
  rate       = 0
}

payoff "exchange" {
  type     = "american"
  maturity = sweep.months / 12
  value    = local.exchange
}

payoff "exchange_on_dates" {
  type           = "bermudan"
  maturity       = 1
  exercise_dates = 25
  value          = local.exchange
}

# With the second product as numeraire, the option is a call on one asset.
model "ratio" {
  type       = "black_scholes"
  spot       = local.first
  dividend   = 0.05
  volatility = 0.2 * sqrt(2)
  rate       = 0
}

payoff "call" {
  type     = "american"
  strike   = local.second
  maturity = sweep.months / 12
}

payoff "call_on_dates" {
  type           = "bermudan"
  strike         = local.second
  maturity       = sweep.months / 12
  exercise_dates = 25
}

estimator "tree" {
  type         = "quantization"
  steps        = 25
  points       = var.points["d${sweep.d}"]
  order        = sweep.order
  grid_samples = var.grid_samples
}

estimator "variant" {
  type            = "quantization"
  steps           = 25
  points          = var.points["d${sweep.d}"]
  grid_samples    = var.grid_samples
  order           = sweep.order
  european_points = sweep.variant == "no control" ? 0 : null
  transitions     = sweep.variant == "from cells" ? "cells" : null
  extrapolate     = sweep.variant == "extrapolated"
}

estimator "longstaff_schwartz" {
  paths      = var.paths
  dual_paths = var.dual_paths
}

study "reference" {
  model     = model.ratio
  payoff    = [payoff.call, payoff.call_on_dates]
  estimator = estimator.finite_difference
  sweep {
    money  = ["in", "out"]
    months = var.months
  }
}

study "trees" {
  model     = model.assets
  payoff    = payoff.exchange
  estimator = estimator.tree
  sweep {
    d      = [2, 4, 6, 10]
    order  = [0, 1]
    money  = ["in", "out"]
    months = var.months
    where = (sweep.money == "in" && (sweep.d < 10 || sweep.months % 3 == 0)
    || sweep.money == "out" && sweep.order == 0 && (sweep.d == 4 || sweep.d == 10))
  }
}

study "variants" {
  model     = model.assets
  payoff    = payoff.exchange
  estimator = estimator.variant
  sweep {
    d       = [2, 4, 6, 10]
    order   = [0, 1]
    variant = ["as in the tables", "extrapolated", "from cells", "no control"]
    money   = ["in"]
    months  = [12]
    where   = sweep.variant != "from cells" || sweep.order == 0 && sweep.d <= 4
  }
}

study "bounds" {
  model     = model.assets
  payoff    = payoff.exchange_on_dates
  estimator = estimator.longstaff_schwartz
  sweep {
    d     = [2]
    money = ["in", "out"]
  }
}

data "printed" {
  columns = ["d", "order", "months", "price", "percent"]
  rows = [
    [2, 0, 3, 4.4111, 0.0023], [2, 0, 6, 4.8971, 0.0041], [2, 0, 9, 5.2826, 0.0057], [2, 0, 12, 5.6505, 0.0071],
    [4, 0, 3, 4.4076, 0.08], [4, 0, 6, 4.9169, 0.34], [4, 0, 9, 5.3284, 0.82], [4, 0, 12, 5.7366, 1.39],
    [6, 0, 3, 4.4156, 0.1], [6, 0, 6, 4.9276, 0.63], [6, 0, 9, 5.3550, 1.38], [6, 0, 12, 5.7834, 2.20],
    [10, 0, 3, 4.4317, 0.47], [10, 0, 6, 4.9945, 2.00], [10, 0, 9, 5.4350, 2.89], [10, 0, 12, 5.8496, 3.53],
    [4, 1, 3, 4.4058, 0.1], [4, 1, 6, 4.8991, 0.04], [4, 1, 9, 5.2881, 0.08], [4, 1, 12, 5.6592, 0.13],
    [6, 1, 3, 4.4099, 0.02], [6, 1, 6, 4.8975, 0.01], [6, 1, 9, 5.3004, 0.34], [6, 1, 12, 5.6557, 0.10],
    [10, 1, 3, 4.4194, 0.19], [10, 1, 6, 4.8936, 0.07], [10, 1, 9, 5.1990, 1.58], [10, 1, 12, 5.4486, 3.56],
  ]
}

# The American value at a row's moneyness and maturity.
function "american" {
  params = []
  result = lookup(study.reference, estimate, money, months, payoff == "call")
}

# 4.449 to 5.650 and 0.612 to 1.998 are from binomial trees.
table "references" {
  from    = study.reference
  where   = payoff == "call" && months % 3 == 0
  caption = "The one-dimensional reference by finite differences: the American value, the value with 25 dates, a binomial tree's American value, and the document's reference."
  columns = [money, months, estimate]
  series  = money

  column "estimate" {
    label    = "American"
    decimals = 4
  }
  column "bermudan" {
    value    = lookup(study.reference, estimate, money, months, payoff == "call_on_dates")
    label    = "25 dates"
    decimals = 4
  }
  column "binomial" { value = { in = [4.449, 4.943, 5.332, 5.650], out = [0.612, 1.188, 1.634, 1.998] }[money][months / 3 - 1] }
  column "printed" { value = money == "in" ? [4.4110, 4.8969, 5.2823, 5.6501][months / 3 - 1] : null }
}

table "errors" {
  from    = study.trees
  where   = months % 3 == 0
  caption = "Every quarterly value, with its relative errors in per cent against the American value and against the value with 25 dates."
  columns = [money, d, order, months, estimate, bias]

  column "estimate" { decimals = 4 }
  column "bias" { decimals = 4 }
  column "american" {
    value    = 100 * (estimate / lookup(table.references, estimate, money, months) - 1)
    decimals = 3
  }
  column "bermudan" {
    value    = 100 * (estimate / lookup(table.references, bermudan, money, months) - 1)
    label    = "25 dates"
    decimals = 3
  }
  column "printed" { value = money == "in" ? lookup(data.printed, percent, d, order, months) : null }
}

table "table_1" {
  from    = table.errors
  where   = money == "in" && order == 0
  caption = "American premium by the tree of order 0 with 25 dates, its relative error in per cent, and the printed error. The references are 4.449, 4.943, 5.332 and 5.650; the document's differ before 12 months."
  columns = [d]
  pivot   = "${months} months"
  spread  = [price, error, printed]

  column "price" {
    value    = estimate
    decimals = 4
  }
  column "error" {
    value    = american
    decimals = 2
  }
  column "printed" {}
}

table "table_2" {
  from    = table.errors
  where   = money == "in" && d > 2
  caption = "The trees of order 0 and 1: premium, relative error in per cent, and the printed error."
  columns = [d, order]
  series  = d
  pivot   = "${months} months"
  spread  = [price, error, printed]

  column "price" {
    value    = estimate
    decimals = 4
  }
  column "error" {
    value    = american
    decimals = 2
  }
  column "printed" {}
}

table "causes" {
  from    = study.variants
  caption = "Relative errors in per cent at 12 months: as in the tables, extrapolated in the number of dates, with steps that start anywhere in a cell, and without the European control variate. Exercise on 25 dates alone gives $-0.24$."
  columns = [d, order]
  pivot   = variant

  column "error" {
    value    = 100 * (estimate / lookup(table.references, estimate, money, months) - 1)
    decimals = 3
  }
}

table "interval" {
  from    = study.bounds
  caption = "Regression bounds on the option with 25 dates, for two assets and 12 months."
  columns = [money, lower, upper]

  column "reference" {
    value    = lookup(table.references, bermudan, money, months == 12)
    decimals = 4
  }
}

figure "figure_10" {
  x       = months
  x_label = "maturity in months"
  caption = "Two assets, 25 dates and 300 points a date on average, in the money: (a) the American premium and (b) the hedge on the first asset, by the tree of order 0 and by finite differences."

  panel {
    y       = estimate
    y_label = "premium"
    layer {
      from   = study.reference
      where  = payoff == "call" && money == "in"
      label  = "reference"
      marker = "none"
    }
    layer {
      from   = study.trees
      where  = d == 2 && order == 0
      type   = "points"
      label  = "order 0"
      marker = "plus"
    }
  }
  panel {
    y_label = "units of the first asset"
    layer {
      from   = study.reference
      where  = payoff == "call" && money == "in"
      y      = delta
      label  = "reference"
      marker = "none"
    }
    layer {
      from   = study.trees
      where  = d == 2 && order == 0
      y      = delta1
      type   = "points"
      label  = "order 0"
      marker = "plus"
    }
  }
}

figure "figure_11" {
  x        = months
  y        = estimate
  panel_by = money
  rename   = { in = "in the money", out = "out of the money" }
  x_label  = "maturity in months"
  y_label  = "premium"
  caption  = "Four assets, ${var.points.d4} points at the last of 25 dates: the American premium by the tree of order 0."

  layer {
    from   = study.reference
    where  = payoff == "call"
    label  = "reference"
    marker = "none"
  }
  layer {
    from   = study.trees
    where  = d == 4 && order == 0
    type   = "points"
    label  = "order 0"
    marker = "plus"
  }
}

figure "figure" {
  for_each = {
    12 = { d = 10, money = "out", orders = [0], about = "Ten assets, $(S_1 \\cdots S_5 - S_6 \\cdots S_{10})_+$ out of the money. The document gives no grid size; the last of 25 dates has ${var.points.d10} points" }
    13 = { d = 4, money = "in", orders = [0, 1], about = "Four assets in the money, ${var.points.d4} points at the last of 25 dates: the trees of order 0 and 1" }
    14 = { d = 6, money = "in", orders = [0, 1], about = "Six assets in the money, ${var.points.d6} points at the last of 25 dates: the trees of order 0 and 1" }
  }
  x       = months
  where   = money == each.value.money
  x_label = "maturity in months"
  caption = "${each.value.about}. (a) The premium and (b) its relative error."

  panel {
    y       = estimate
    y_label = "premium"
  }
  panel {
    y       = 100 * (estimate / american() - 1)
    y_label = "error, %"
  }
  layer {
    from   = study.reference
    where  = payoff == "call"
    label  = "reference"
    marker = "none"
  }
  dynamic "layer" {
    for_each = each.value.orders
    content {
      from   = study.trees
      where  = d == each.value.d && order == layer.value
      type   = "points"
      label  = "order ${layer.value}"
      marker = ["plus", "cross"][layer.value]
    }
  }
}

check "reference" {
  from   = table.references
  assert = abs(estimate - binomial) < 0.001
}

check "bounds" {
  from   = table.interval
  assert = lower - 4 * std_error(lower) <= reference && reference <= upper + 4 * std_error(upper) && upper - lower < 0.06
}

# Beside the reported bias, allow for the noise of the control variate: about
# 0.1% of the standard deviation of the spread, which is 11·√T, three times over.
check "premium" {
  where     = d < 10
  from      = study.trees
  value     = estimate
  near      = american()
  tolerance = 0.03 * sqrt(months / 12)
}

# In ten dimensions the error hardly falls with the points, so the reported bias
# understates it. The limit here is the largest printed error.
check "ten_assets" {
  from   = study.trees
  where  = d == 10
  assert = abs(estimate / american() - 1) < 0.0356
}

# 25 dates alone cost 0.24%, which is more than the other printed errors.
check "printed_errors" {
  from   = table.errors
  where  = money == "in" && months == 12 && printed > 0.24
  assert = abs(american) <= printed
}

check "two_assets" {
  from   = table.errors
  where  = d == 2
  assert = abs(bermudan) < 0.15
}

check "first_order" {
  from   = table.errors
  where  = money == "in" && months == 12 && d > 2 && order == 1
  assert = abs(bermudan) < 0.6 * lookup(table.errors, bermudan, money, d, months, order == 0)
}

check "hedge" {
  from   = study.trees
  where  = d == 2
  assert = abs(delta1 - lookup(study.reference, delta, money, months, payoff == "call")) < 0.01
}
