# Market data in models. Hull-White is fitted to the discount curve of curves.csv,
# and Black-Scholes reads its volatility curve. The numbers in it are made up.
#
#   mcexp run experiments/curves.hcl

title = "Curves from a file"
seed  = 1

data "market" { file = "curves.csv" }

locals {
  kappa = 0.1
  sigma = 0.015
}

model "hull_white" {
  mean_reversion = local.kappa
  volatility     = local.sigma
  times          = data.market.time
  discount       = data.market.discount
}

function "discount" {
  params = [T]
  result = exp(interpolate(T, data.market.time, [for p in data.market.discount : log(p)]))
}

payoff "bond" {
  type     = "formula"
  maturity = sweep.maturity
  value    = 1
}

estimator "monte_carlo" {
  paths = 200000
  steps = 1 # both models have exact steps, and the knots join the grid
}

study "bonds" {
  model     = model.hull_white
  payoff    = payoff.bond
  estimator = estimator.monte_carlo
  reference = discount(sweep.maturity)
  sweep { maturity = [0.25, 0.6, 1, 1.5, 2, 3, 4, 5, 7, 8.5, 10] }
}

check "the_curve_is_repriced" {
  from  = study.bonds
  value = estimate
  near  = reference
}

figure "zero_rates" {
  from    = study.bonds
  x       = maturity
  caption = "Zero rates of simulated Hull-White bonds, and of the curve that the model was fitted to."
  x_label = "maturity in years"
  y_label = "zero rate in percent"
  layer {
    y      = -100 * log(reference) / maturity
    marker = "none"
    label  = "curve"
  }
  layer {
    y         = -100 * log(estimate) / maturity
    std_error = 100 * std_error / estimate / maturity
    type      = "points"
    label     = "simulated"
  }
}

# A bond's price at t is P(T)/P(t)·exp((V(T − t) − V(T) + V(t))/2 − B(T − t)·X).
function "B" {
  params = [u]
  result = (1 - exp(-local.kappa * u)) / local.kappa
}
function "V" {
  params = [u]
  result = pow(local.sigma / local.kappa, 2) * (u - B(u) - local.kappa * B(u) * B(u) / 2)
}

# A call at 2 on the bond of 5, struck at its forward, and Jamshidian's price of it.
payoff "bond_call" {
  type     = "formula"
  maturity = 2
  value    = discount(5) / discount(2) * max(exp((V(3) - V(5) + V(2)) / 2 - B(3) * X) - 1, 0)
}

study "bond_call" {
  model     = model.hull_white
  payoff    = payoff.bond_call
  estimator = estimator.monte_carlo
  reference = discount(5) * (2 * norm_cdf(local.sigma * B(3) * sqrt(B(4) / 2) / 2) - 1)
}

check "jamshidian" {
  from  = study.bond_call
  value = estimate
  near  = reference
}

model "black_scholes" {
  spot       = 100
  rate       = 0.03
  volatility = interpolate(t, data.market.time, data.market.volatility, "steps")
}

# The flat volatility with the same total variance up to the maturity.
model "flat" {
  type = "black_scholes"
  spot = 100
  rate = 0.03
  volatility = sqrt(sum([
    for i in range(length(data.market.time) - 1) :
    pow(data.market.volatility[i], 2) * max(min(data.market.time[i + 1], sweep.maturity) - data.market.time[i], 0)
  ]) / sweep.maturity)
}

payoff "european" {
  strike   = 100
  maturity = sweep.maturity
}

study "total_variance" {
  model     = model.flat
  payoff    = payoff.european
  estimator = estimator.closed_form
  sweep { maturity = [0.5, 1.5, 4] }
}

study "calls" {
  model     = model.black_scholes
  payoff    = payoff.european
  estimator = [estimator.monte_carlo, estimator.finite_difference]
  reference = sweep.price
  sweep {
    zip {
      maturity = study.total_variance.maturity
      price    = study.total_variance.estimate
    }
  }
}

table "calls" {
  from    = study.calls
  caption = "Calls under a volatility curve, beside Black-Scholes at the same total variance."
  columns = [maturity, estimator, estimate, reference]
}

check "total_variance" {
  from  = study.calls
  value = estimate
  near  = reference
}
