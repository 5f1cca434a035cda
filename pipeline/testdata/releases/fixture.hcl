# Each release keeps what it made of this file, in a folder of its version.
title = "A put"

variable "paths" { default = 1000 }

model "black_scholes" {
  spot       = 100
  rate       = 0.05
  volatility = 0.2
}

payoff "formula" {
  maturity = 1
  value    = max(100 - S, 0)
}

estimator "monte_carlo" {
  paths = var.paths
  steps = 4
}

study "price" {
  model     = model.black_scholes
  payoff    = payoff.formula
  scheme    = [scheme.euler, scheme.milstein]
  estimator = estimator.monte_carlo
}

check "positive" {
  from   = study.price
  assert = estimate > 0
}
