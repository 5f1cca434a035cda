title = "Benchmark workloads"

variable "paths" { default = 65536 }

model "black_scholes" {
  spot       = 100
  rate       = 0.05
  volatility = 0.2
}

model "heston" {
  spot            = 100
  rate            = 0.05
  variance        = 0.04
  mean_reversion  = 1.2
  long_variance   = 0.04
  vol_of_variance = 0.3
  correlation     = -0.5
}

model "written_heston" {
  type        = "sde"
  rate        = 0.05
  correlation = -0.5
  state "S" {
    initial   = 100
    drift     = 0.05 * S
    diffusion = [sqrt(max(V, 0)) * S, 0]
  }
  state "V" {
    initial   = 0.04
    drift     = 1.2 * (0.04 - max(V, 0))
    diffusion = [0, 0.3 * sqrt(max(V, 0))]
  }
}

payoff "asian" {
  strike   = 100
  maturity = 1
}

payoff "european" {
  strike   = 100
  maturity = 1
}

payoff "strikes" {
  type     = "asian"
  strike   = sweep.strike
  maturity = 1
}

payoff "barrier" {
  strike   = 100
  maturity = 1
  barrier  = 85
  knock    = "down_and_out"
}

payoff "lookback" {
  maturity = 1
}

estimator "monte_carlo" {
  paths = var.paths
  steps = 64
}

estimator "one_step" {
  type  = "monte_carlo"
  paths = var.paths
  steps = 1
}

estimator "sobol" {
  type     = "monte_carlo"
  paths    = var.paths
  steps    = 64
  sequence = "sobol"
}

estimator "levels" {
  paths  = var.paths
  steps  = 64
  levels = 1
}

study "asian" {
  model     = model.black_scholes
  payoff    = payoff.asian
  scheme    = scheme.euler
  estimator = estimator.monte_carlo
}

study "heston" {
  model     = model.heston
  payoff    = payoff.european
  scheme    = scheme.euler
  estimator = estimator.monte_carlo
}

study "written_heston" {
  model     = model.written_heston
  payoff    = payoff.european
  scheme    = scheme.euler
  estimator = estimator.monte_carlo
}

study "strikes" {
  model     = model.black_scholes
  payoff    = payoff.strikes
  scheme    = scheme.euler
  estimator = estimator.monte_carlo
  sweep {
    strike = range(85, 116)
  }
}

study "barrier" {
  model     = model.black_scholes
  payoff    = payoff.barrier
  scheme    = scheme.euler
  estimator = estimator.monte_carlo
}

study "lookback" {
  model     = model.black_scholes
  payoff    = payoff.lookback
  scheme    = scheme.euler
  estimator = estimator.monte_carlo
}

study "sobol" {
  model     = model.black_scholes
  payoff    = payoff.asian
  scheme    = scheme.euler
  estimator = estimator.sobol
}

study "levels" {
  model     = model.black_scholes
  payoff    = payoff.asian
  scheme    = scheme.euler
  estimator = estimator.levels
}

study "one_step" {
  model     = model.black_scholes
  payoff    = payoff.asian
  scheme    = scheme.euler
  estimator = estimator.one_step
}
