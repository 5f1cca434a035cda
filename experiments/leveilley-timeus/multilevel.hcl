# Leveilley and Timeus, Project: Multilevel Monte Carlo (2025), Figures 1 to 5.

title = "Multilevel Monte Carlo with Euler's scheme"
seed  = 1

variable "paths" { default = 1000000 }
variable "fine_paths" { default = 60000 }
variable "coarsen" { default = 1 } # multiplies the smallest epsilon

profile "quick" {
  paths      = 50000
  fine_paths = 30000
  coarsen    = 4
}

locals {
  cases = [
    { name = "european", model = model.black_scholes, payoff = payoff.european, reference = estimator.closed_form, finest = 0.00005 },
    { name = "asian", model = model.black_scholes, payoff = payoff.asian, reference = estimator.closed_form, finest = 0.00005 },
    { name = "lookback", model = model.black_scholes, payoff = payoff.lookback, reference = estimator.closed_form, finest = 0.00005 },
    { name = "digital", model = model.black_scholes, payoff = payoff.digital, reference = estimator.closed_form, finest = 0.0002 },
    { name = "heston", model = model.heston, payoff = payoff.european, reference = estimator.lewis, finest = 0.00005 },
  ]
  epsilon = [0.005, 0.002, 0.001, 0.0005, 0.0002, 0.0001, 0.00005]
  finest  = sweep.case.finest * var.coarsen
}

model "black_scholes" {
  spot       = 1
  rate       = 0.05
  volatility = 0.2
}

model "heston" {
  spot            = 1
  rate            = 0.05
  variance        = 0.04
  mean_reversion  = 5
  long_variance   = 0.04
  vol_of_variance = 0.25
  correlation     = -0.5
}

payoff "european" {
  strike   = 1
  maturity = 1
}

payoff "asian" {
  strike    = 1
  maturity  = 1
  treatment = "grid"
}

payoff "lookback" {
  maturity  = 1
  treatment = "shift"
}

payoff "digital" {
  strike    = 1
  maturity  = 1
  treatment = "grid"
}

estimator "levels" {
  levels     = 4
  refinement = 4
  paths      = var.paths
}

# The orders are asymptotic, so they are checked on 256 to 4096 steps.
estimator "fine_levels" {
  type   = "levels"
  steps  = 128
  levels = 5
  paths  = sweep.case.name == "digital" ? 5 * var.fine_paths : var.fine_paths / 10
}

estimator "mlmc" {
  for_each   = ["price", "allocation"]
  epsilon    = sweep.epsilon
  refinement = 4
  paths      = 10000
  weak_order = 1
  richardson = sweep.richardson
  by_level   = each.key == "allocation"
}

study "rates" {
  model     = sweep.case.model
  payoff    = sweep.case.payoff
  scheme    = scheme.euler
  estimator = estimator.levels
  sweep { case = local.cases }
}

study "fine_rates" {
  model     = sweep.case.model
  payoff    = sweep.case.payoff
  scheme    = scheme.euler
  estimator = estimator.fine_levels
  sweep { case = local.cases }
}

study "price" {
  model     = sweep.case.model
  payoff    = sweep.case.payoff
  scheme    = scheme.euler
  estimator = estimator.mlmc["price"]
  reference = sweep.case.reference
  sweep {
    case       = local.cases
    epsilon    = local.epsilon
    richardson = [false, true]
    where      = sweep.epsilon > 0.9 * local.finest && sweep.epsilon < 30 * local.finest
  }
}

study "allocation" {
  model     = sweep.case.model
  payoff    = sweep.case.payoff
  scheme    = scheme.euler
  estimator = estimator.mlmc["allocation"]
  sweep {
    case       = local.cases
    epsilon    = local.epsilon
    richardson = [false, true]
    where      = sweep.epsilon > 0.9 * local.finest && sweep.epsilon < 30 * local.finest
  }
}

# Plain Monte Carlo is not run. Its cost is that of §3.1: on each level,
# 2·V[P]/ε² paths.
table "costs" {
  from    = study.allocation
  caption = "Cost in path steps, times $\\varepsilon^2$. That of plain Monte Carlo is computed."
  columns = [case, richardson, epsilon]

  column "plain" { value = sum(2 * payoff_variance * steps) }
  column "multilevel" { value = pow(epsilon, 2) * sum(cost) }
}

table "savings" {
  from    = table.costs
  where   = case == "european"
  caption = "The cost of plain Monte Carlo over that of the multilevel method, for the European call. The authors report about 20 without extrapolation and 30 with it, at the three smallest $\\varepsilon$."
  columns = [epsilon]
  pivot   = richardson ? "with Richardson" : "without"

  column "saving" {
    value       = lookup(table.costs, plain, case, epsilon, !richardson) / multilevel
    uncertainty = "none"
    decimals    = 0
  }
}

figure "figure" {
  for_each = {
    1 = { case = "european", about = "European call under Black-Scholes" }
    2 = { case = "asian", about = "Asian call under Black-Scholes, on the plain mean of the grid points" }
    3 = { case = "lookback", about = "Lookback call under Black-Scholes, with the minimum shifted by $0.5826\\,\\sigma\\sqrt{h}$" }
    4 = { case = "digital", about = "Digital call under Black-Scholes" }
    5 = { case = "heston", about = "European call under Heston's model, with full truncation" }
  }
  x       = level
  x_label = "level $\\ell$"
  log     = "y"
  caption = "${each.value.about}. Euler's scheme with $4^\\ell$ steps on level $\\ell$. (a, b) By level, with 95% intervals. (c) The paths that each accuracy needs. (d) The cost; that of plain Monte Carlo (MC) is computed, and R marks Richardson extrapolation."

  panel {
    from         = study.rates
    where        = case == each.value.case
    y            = [payoff_variance, level > 0 ? variance : null]
    label        = ["$P_\\ell$", "$P_\\ell - P_{\\ell-1}$"]
    y_base       = 2
    slopes       = each.value.case == "digital" ? [-1] : [-2]
    slope_labels = each.value.case == "digital" ? ["$\\sqrt{h_\\ell}$"] : ["$h_\\ell$"]
    y_label      = "variance"
  }
  panel {
    from         = study.rates
    where        = case == each.value.case
    y            = [payoff_mean, level > 0 ? abs(mean) : null]
    label        = ["$P_\\ell$", "$P_\\ell - P_{\\ell-1}$"]
    y_base       = 2
    slopes       = [-2]
    slope_labels = ["$h_\\ell$"]
    y_label      = "$|\\text{mean}|$"
  }
  panel {
    from    = study.allocation
    where   = case == each.value.case && !richardson
    y       = paths
    series  = epsilon
    y_label = "paths $N_\\ell$"
  }
  panel {
    from    = table.costs
    where   = case == each.value.case
    x       = epsilon
    y       = [plain, multilevel]
    x_ticks = each.value.case == "digital" ? [0.0002, 0.001, 0.005] : [0.0001, 0.001]
    errors  = "none"
    log     = "xy"
    x_label = "accuracy $\\varepsilon$"
    y_label = "$\\varepsilon^2 \\times \\text{cost}$"
    layer {
      where = !richardson
      label = ["MC", "MLMC"]
    }
    layer {
      where = richardson
      label = ["MC, R", "MLMC, R"]
    }
  }
}

check "variance_order" {
  from      = study.fine_rates
  where     = level > 0
  series    = case
  x         = step
  y         = variance
  order     = case == "digital" ? 0.5 : 1
  tolerance = 0.15
}

check "asian_falls_faster_at_first" {
  from     = study.rates
  where    = case == "asian" && level == 2
  value    = lookup(study.rates, variance, case, level == 1) / variance
  at_least = 5 # order 1 would give 4
}

check "prices" {
  from   = study.price
  series = case
  value  = error
  near   = 0
}

check "multilevel_is_cheaper" {
  from   = table.costs
  where  = epsilon <= (case == "digital" ? 0.001 : 0.0002) && !richardson
  series = case
  assert = multilevel < plain
}
