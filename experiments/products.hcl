# Four products, each by every method that takes it, against values that were
# computed elsewhere: a cash dividend, a rebate, a double barrier and an
# autocallable.
#
#   mcexp run experiments/products.hcl

title = "Four products by every method"
seed  = 1

accept_warnings = ["high kurtosis"] # few paths come near a barrier on a fine level

model "dividend" {
  type       = "black_scholes"
  spot       = 100
  rate       = 0
  volatility = 0.2
  event {
    times = [0.5]
    set   = { S = max(S - 5, 0) }
  }
}

model "black_scholes" {
  spot       = 100
  rate       = sweep.product.rate
  dividend   = sweep.product.dividend
  volatility = 0.25
}

payoff "european" {
  strike   = 100
  maturity = 1
}

payoff "barrier" {
  strike   = 90
  maturity = 0.5
  barrier  = 95
  knock    = "down_and_out"
  rebate   = 3
}

payoff "double_barrier" {
  strike   = 100
  maturity = 0.25
  lower    = 90
  upper    = 110
}

payoff "autocall" {
  type     = "contract"
  maturity = 3
  memory "missed" { initial = 0 }
  event {
    times = linspace(0.5, 3, 6)
    pay   = S >= 80 ? 4 * (1 + missed) : 0
    set   = { missed = S >= 80 ? 0 : missed + 1 }
  }
  event {
    times = linspace(0.5, 3, 6)
    when  = S >= 100
    pay   = 100
    stop  = true
  }
  event {
    times = [3]
    pay   = S < 60 ? S : 100
  }
}

estimator "monte_carlo" {
  paths = 400000
  steps = 32
}

estimator "sobol" {
  type     = "monte_carlo"
  paths    = 262144
  steps    = 32
  sequence = "sobol"
}

estimator "mlmc" { epsilon = sweep.product.value / 500 }

# The values are from quadrature of the Black-Scholes formula, QuantLib 1.29, the
# table in Haug's The Complete Guide to Option Pricing Formulas, and 40 million
# exact paths. Slack is each value's own error.
locals {
  products = [
    { name = "dividend", payoff = payoff.european, rate = 0, dividend = 0, value = 5.717270802, slack = 1e-8 },
    { name = "rebate", payoff = payoff.barrier, rate = 0.08, dividend = 0.04, value = 9.024567695, slack = 1e-8 },
    { name = "double barrier", payoff = payoff.double_barrier, rate = 0.1, dividend = 0, value = 0.3098, slack = 5e-5 },
    { name = "autocallable", payoff = payoff.autocall, rate = 0.03, dividend = 0, value = 99.7924, slack = 0.008 },
  ]
  methods = [
    { name = "closed form", estimator = estimator.closed_form, scheme = scheme.exact },
    { name = "finite differences", estimator = estimator.finite_difference, scheme = scheme.exact },
    { name = "Monte Carlo", estimator = estimator.monte_carlo, scheme = scheme.exact },
    { name = "Sobol", estimator = estimator.sobol, scheme = scheme.exact },
    { name = "multilevel", estimator = estimator.mlmc, scheme = scheme.milstein },
  ]
}

study "prices" {
  model     = sweep.product.name == "dividend" ? model.dividend : model.black_scholes
  payoff    = sweep.product.payoff
  scheme    = sweep.method.scheme
  estimator = sweep.method.estimator
  reference = sweep.product.value
  sweep {
    product = local.products
    method  = local.methods
    where   = sweep.method.name != "closed form" || sweep.product.name == "rebate" || sweep.product.name == "double barrier"
  }
}

table "comparison" {
  from    = study.prices
  caption = "Each product by each method, with standard errors."
  columns = [method, estimate]
  pivot   = product
}

check "agreement" {
  from      = study.prices
  series    = product
  value     = estimate
  near      = reference
  tolerance = { for p in local.products : p.name => p.slack }[product]
}
