# A small experiment with one of everything, which the tests start from.
title = "A call"

variable "paths" { default = 20000 }
variable "strikes" { default = [90, 100] }
variable "epsilon" { default = 0.1 }

profile "quick" { paths = 5000 }

model "black_scholes" {
  spot       = 100
  rate       = 0.05
  volatility = 0.2
}

payoff "european" {
  strike   = sweep.strike
  maturity = 1
}

payoff "asian" {
  strike   = 100
  maturity = 1
}

estimator "monte_carlo" {
  paths = var.paths
  steps = 16
}

estimator "mlmc" {
  epsilon = var.epsilon
}

study "plain" {
  model     = model.black_scholes
  payoff    = payoff.european
  scheme    = scheme.euler
  estimator = estimator.monte_carlo
  sweep {
    strike = var.strikes
  }
}

study "multilevel" {
  model     = model.black_scholes
  payoff    = payoff.asian
  scheme    = scheme.milstein
  estimator = estimator.mlmc
}

table "prices" {
  from    = study.plain
  columns = [strike, estimate]
}

figure "smile" {
  caption = "Prices"
  from    = study.plain
  x       = strike
  y       = estimate
}

check "asian" {
  from  = study.multilevel
  value = estimate
  near  = 5.763088
}
