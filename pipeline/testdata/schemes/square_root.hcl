# The exact step against the Laplace transform of the noncentral χ² law.

seed = 1

model "square_root" {
  initial        = 0.3
  mean_reversion = 1
  long_mean      = sweep.d / 4
  volatility     = 1
  rate           = 0
}

payoff "laplace" {
  type     = "formula"
  maturity = 1
  value    = exp(-sweep.u * X)
}

estimator "monte_carlo" {
  steps = sweep.steps
  paths = 100000
}

study "laplace" {
  model     = model.square_root
  payoff    = payoff.laplace
  scheme    = scheme.exact_square_root
  estimator = estimator.monte_carlo
  sweep {
    d     = [0, 0.08, 0.9, 1, 5]
    u     = [1, 6]
    steps = [1, 3]
  }
}

check "laplace" {
  from  = study.laplace
  value = estimate
  near  = pow(1 + u * (1 - exp(-1)) / 2, -d / 2) * exp(-0.3 * exp(-1) * u / (1 + u * (1 - exp(-1)) / 2))
}
