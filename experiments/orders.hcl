# Every scheme's strong and weak order. Copy it into CI, put in your own model,
# and keep the rows that you rely on.
#
#   mcexp check experiments/orders.hcl

title = "Strong and weak orders of the schemes"
seed  = 1

variable "paths" { default = 8192 }
profile "quick" { paths = 4096 }

locals {
  strong = [
    { name = "euler", model = model.scalar, scheme = scheme.euler, order = 0.5 },
    { name = "predictor_corrector", model = model.scalar, scheme = scheme.predictor_corrector, order = 0.5 },
    { name = "milstein", model = model.scalar, scheme = scheme.milstein, order = 1 },
    { name = "runge_kutta", model = model.scalar, scheme = scheme.runge_kutta, order = 1 },
    { name = "heun", model = model.scalar, scheme = scheme.heun, order = 1 },
    { name = "second_order", model = model.scalar, scheme = scheme.second_order, order = 1 },
    { name = "simplified_second_order", model = model.scalar, scheme = scheme.simplified_second_order, order = 1 },
    { name = "taylor", model = model.scalar, scheme = scheme.taylor, order = 1.5 },
    { name = "milstein, Lévy areas", model = model.crossed, scheme = scheme.milstein, order = 1 },
    { name = "milstein, areas dropped", model = model.crossed, scheme = scheme.no_areas, order = 0.5 },
    { name = "quadratic_exponential", model = model.heston, scheme = scheme.quadratic_exponential, order = 0.5 },
  ]

  # A bias of order 2 sinks into the noise sooner, so its grids are coarser.
  # paths multiplies var.paths; discrete increments couple poorly and need most.
  weak = [
    { name = "euler", model = model.scalar, scheme = scheme.euler, order = 1, steps = 8, paths = 16 },
    { name = "predictor_corrector", model = model.scalar, scheme = scheme.predictor_corrector, order = 1, steps = 8, paths = 16 },
    { name = "milstein", model = model.scalar, scheme = scheme.milstein, order = 1, steps = 8, paths = 16 },
    { name = "runge_kutta", model = model.scalar, scheme = scheme.runge_kutta, order = 1, steps = 8, paths = 16 },
    { name = "heun", model = model.scalar, scheme = scheme.heun, order = 1, steps = 8, paths = 16 },
    { name = "euler, two points", model = model.scalar, scheme = scheme.two_points, order = 1, steps = 8, paths = 512 },
    { name = "second_order", model = model.scalar, scheme = scheme.second_order, order = 2, steps = 4, paths = 64 },
    { name = "simplified_second_order", model = model.scalar, scheme = scheme.simplified_second_order, order = 2, steps = 4, paths = 64 },
    { name = "taylor", model = model.scalar, scheme = scheme.taylor, order = 2, steps = 4, paths = 64 },
    { name = "quadratic_exponential", model = model.heston, scheme = scheme.quadratic_exponential, order = 2, steps = 4, paths = 64 },
  ]
}

# It has an exact solution, so errors are measured against that.
model "scalar" {
  type       = "black_scholes"
  spot       = 1
  rate       = 0.4
  volatility = 0.35
}

# Its noise does not commute. Errors are measured against a finer path.
model "crossed" {
  type = "sde"
  state "X" {
    initial   = 1
    diffusion = [0.5 * Y, 0]
  }
  state "Y" {
    initial   = 1
    diffusion = [0, 0.5 * X]
  }
}

model "heston" {
  spot            = 1
  rate            = 0
  variance        = 0.05
  mean_reversion  = 2
  long_variance   = 0.3
  vol_of_variance = 0.3
  correlation     = -0.5
}

scheme "no_areas" {
  type            = "milstein"
  drop_levy_areas = true
}

scheme "two_points" {
  type       = "euler"
  increments = "two_point"
}

# Weak orders hold for smooth functions.
payoff "square" {
  type       = "formula"
  maturity   = 1
  value      = S * S
  discounted = false
}

estimator "strong_error" {
  steps      = sweep.steps
  paths      = var.paths
  norm       = 1
  refinement = 4
}

estimator "weak_error" {
  steps      = sweep.case.steps * sweep.times
  paths      = sweep.case.paths * var.paths
  refinement = 2
  antithetic = true
  sequence   = "sobol"
}

study "strong" {
  model     = sweep.case.model
  scheme    = sweep.case.scheme
  estimator = estimator.strong_error
  sweep {
    case  = local.strong
    steps = [32, 64, 128, 256, 512]
  }
}

study "weak" {
  model     = sweep.case.model
  payoff    = payoff.square
  scheme    = sweep.case.scheme
  estimator = estimator.weak_error
  sweep {
    case  = local.weak
    times = [1, 2, 3, 4, 6]
  }
}

locals {
  strong_order = { for c in local.strong : c.name => c.order }
  weak_order   = { for c in local.weak : c.name => c.order }
}

check "strong" {
  from      = study.strong
  series    = case
  x         = step
  y         = estimate
  order     = local.strong_order[case]
  tolerance = 0.15
}

check "weak" {
  for_each  = { first_order = { order = 1, tolerance = 0.15 }, second_order = { order = 2, tolerance = 0.25 } }
  from      = study.weak
  where     = local.weak_order[case] == each.value.order
  series    = case
  x         = step
  y         = estimate
  order     = each.value.order
  tolerance = each.value.tolerance
}

table "orders" {
  from    = [study.strong, study.weak]
  caption = "Fitted orders with their 95% intervals."
  columns = [case]
  pivot   = source
  spread  = [fitted, theory]

  column "case" {
    value = case
    label = "scheme"
  }
  column "fitted" {
    value       = order(step, estimate)
    uncertainty = "interval"
  }
  column "theory" { value = source == "strong" ? local.strong_order[case] : local.weak_order[case] }
}

figure "errors" {
  where   = contains(["euler", "milstein", "heun", "second_order", "taylor"], case)
  x       = step
  y       = abs(estimate)
  series  = case
  rename  = { euler = "Euler", milstein = "Milstein", heun = "Heun", second_order = "second order", taylor = "Taylor 1.5" }
  log     = "xy"
  x_label = "time step $h$"
  caption = "Strong and weak errors on geometric Brownian motion with drift 0.4 and volatility 0.35, against the exact solution. In (b), Milstein covers Euler, and Taylor 1.5 the second-order scheme."

  panel {
    from    = study.strong
    slopes  = [0.5, 1, 1.5]
    y_label = "$\\mathbb{E}|\\hat{S}_1 - S_1|$"
  }
  panel {
    from    = study.weak
    slopes  = [1, 2]
    y_label = "$|\\mathbb{E}\\hat{S}_1^2 - \\mathbb{E}S_1^2|$"
  }
}
