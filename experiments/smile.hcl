# The smiles of Heston's model and of Bates's, which adds jumps to it: by
# Fourier inversion, and by simulation with error bars.

title = "Implied volatility smiles"
seed  = 1

variable "paths" { default = 100000 }
profile "quick" { paths = 40000 }

locals {
  rate     = 0.05
  maturity = 0.5
  discount = exp(-local.rate * local.maturity)
  forward  = 100 / local.discount
}

model "heston" {
  spot            = 100
  rate            = local.rate
  variance        = 0.04
  mean_reversion  = 1.2
  long_variance   = 0.04
  vol_of_variance = 0.3
  correlation     = -0.5
}

model "bates" {
  spot            = 100
  rate            = local.rate
  variance        = 0.04
  mean_reversion  = 1.2
  long_variance   = 0.04
  vol_of_variance = 0.3
  correlation     = -0.5
  intensity       = 0.5
  jump_mean       = -0.1
  jump_deviation  = 0.2
}

# The option that is out of the money has the smaller error.
payoff "european" {
  strike   = sweep.strike
  maturity = local.maturity
  right    = sweep.strike < local.forward ? "put" : "call"
}

function "implied" {
  params = [price, strike]
  result = implied_volatility(price, local.forward, strike, local.maturity, local.discount, strike < local.forward ? "put" : "call")
}

scheme "jump_adapted" { scheme = scheme.quadratic_exponential }

estimator "monte_carlo" {
  paths = var.paths
  steps = 16
}

study "fourier" {
  model     = [model.heston, model.bates]
  payoff    = payoff.european
  estimator = estimator.lewis
  sweep { strike = range(55, 151, 2.5) }
}

study "simulated" {
  model     = [model.heston, model.bates]
  payoff    = payoff.european
  scheme    = scheme.jump_adapted
  estimator = estimator.monte_carlo
  reference = estimator.lewis
  sweep { strike = range(60, 141, 10) }
}

figure "smile" {
  from    = study.fourier
  x       = strike
  y       = implied(estimate, strike)
  series  = model
  rename  = { heston = "Heston", bates = "Bates" }
  x_label = "strike $K$"
  y_label = "implied volatility"
  caption = "Six-month smiles by Lewis's integral (lines) and by simulation (points, with 95% intervals)."

  layer { type = "line" }
  layer {
    from = study.simulated
    type = "points"
  }
}

check "smiles_agree" {
  from   = study.simulated
  series = model
  value  = implied(estimate, strike)
  near   = implied(reference, strike)
}
