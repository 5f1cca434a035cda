title = "A basket call on five assets: ways to reduce the variance"
seed  = 1

variable "paths" { default = 1048576 }
profile "quick" { paths = 131072 }

model "black_scholes" {
  spot        = [100, 100, 100, 100, 100]
  rate        = 0.05
  volatility  = [0.2, 0.25, 0.3, 0.35, 0.4]
  correlation = 0.25
}

payoff "basket" {
  strike   = 100
  maturity = 1
}

# The exact scheme reaches the maturity in one step.
estimator "plain" {
  type     = "monte_carlo"
  paths    = var.paths
  steps    = 1
  sequence = sweep.sequence
}

estimator "antithetic" {
  type       = "monte_carlo"
  paths      = var.paths
  steps      = 1
  sequence   = sweep.sequence
  antithetic = true
}

estimator "controls" {
  type     = "monte_carlo"
  paths    = var.paths
  steps    = 1
  sequence = sweep.sequence
  control "geometric" {}
  control "parity" {}
}

estimator "importance" {
  type           = "monte_carlo"
  paths          = var.paths
  steps          = 1
  sequence       = sweep.sequence
  optimize_shift = true
}

# A reference is sampled independently of the rows that it is compared with.
estimator "reference" {
  type     = "monte_carlo"
  paths    = 4 * var.paths
  steps    = 1
  sequence = "sobol"
}

study "methods" {
  model     = model.black_scholes
  payoff    = payoff.basket
  estimator = [estimator.plain, estimator.antithetic, estimator.controls, estimator.importance]
  reference = estimator.reference
  sweep { sequence = ["random", "latin_hypercube", "sobol"] }
}

table "prices" {
  from    = study.methods
  caption = "The price by each method, and the factor by which it cuts the variance at equal cost."
  columns = [estimator, sequence, estimate]
  column "variance_ratio" { digits = 2 }
}

figure "variance_ratio" {
  from    = study.methods
  caption = "The variance of plain Monte Carlo over that of each method, at equal cost."
  x       = estimator
  y       = variance_ratio
  x_label = "method"
  y_label = "variance ratio"
  series  = sequence
  rename  = { random = "random", latin_hypercube = "Latin hypercube", sobol = "Sobol" }
  log     = "y"
}

check "the_methods_agree" {
  from  = study.methods
  value = error
  near  = 0
}

check "each_method_helps" {
  from     = study.methods
  where    = estimator != "plain" || sequence != "random"
  value    = variance_ratio
  at_least = sequence == "sobol" ? 50 : 1.2
}

# The geometric basket has a closed form, which tests the correlated paths.

payoff "geometric" {
  type     = "basket"
  average  = "geometric"
  strike   = 100
  maturity = 1
}

study "geometric" {
  model     = model.black_scholes
  payoff    = payoff.geometric
  estimator = estimator.reference
  reference = estimator.closed_form
}

check "geometric_price" {
  from  = study.geometric
  value = error
  near  = 0
}
