# Pagès, §1.8.1. With S = x·exp(μT + σW) and μ = r − σ²/2, Gaussian integration
# by parts gives E[φ′(S)·S·g(W)] = E[φ(S)·(g(W)·W/T − g′(W))]/σ.
#
#   g = 1       turns the delta E[φ′·S]/x into E[φ·W]/(xσT). Its derivative in x
#               is the first gamma, E[φ′·S·W − φ·W]/(x²σT).
#   g = W       turns that into the second, E[φ·(W²/(σT) − W − 1/σ)]/(x²σT).
#   g = W − σT  turns the vega E[φ′·S·(W − σT)] into E[φ·(W²/(σT) − W − 1/σ)].
#
# The notes print all of these rightly. Between the two vegas they also print
# E[φ·W]/(σT), which is x times the delta.

title = "Pagès, §1.8.1: the weights for gamma and vega"
seed  = 1

# No parameter is 1, so that a wrong power of any of them shows.
locals {
  x     = 100
  K     = 110
  r     = 0.05
  sigma = 0.3
  T     = 2

  W      = (log(S / local.x) - (local.r - pow(local.sigma, 2) / 2) * local.T) / local.sigma
  call   = max(S - local.K, 0)
  slope  = S > local.K ? 1 : 0
  weight = pow(local.W, 2) / (local.sigma * local.T) - local.W - 1 / local.sigma
  scale  = pow(local.x, 2) * local.sigma * local.T

  # Black and Scholes's values.
  d1    = (log(local.x / local.K) + (local.r + pow(local.sigma, 2) / 2) * local.T) / (local.sigma * sqrt(local.T))
  delta = norm_cdf(local.d1)
  gamma = norm_pdf(local.d1) / (local.x * local.sigma * sqrt(local.T))
  vega  = local.x * norm_pdf(local.d1) * sqrt(local.T)

  formulas = [
    { name = "first gamma", equals = "gamma", exact = local.gamma, value = (local.slope * S - local.call) * local.W / local.scale },
    { name = "second gamma", equals = "gamma", exact = local.gamma, value = local.call * local.weight / local.scale },
    { name = "first vega", equals = "vega", exact = local.vega, value = local.slope * S * (local.W - local.sigma * local.T) },
    { name = "middle vega", equals = "spot × delta", exact = local.x * local.delta, value = local.call * local.W / (local.sigma * local.T) },
    { name = "last vega", equals = "vega", exact = local.vega, value = local.call * local.weight },
  ]
  equals = { for f in local.formulas : f.name => f.equals }
}

model "black_scholes" {
  spot       = local.x
  rate       = local.r
  volatility = local.sigma
}

payoff "formula" {
  maturity = local.T
  value    = sweep.formula.value
}

estimator "monte_carlo" {
  paths    = 1048576
  steps    = 1
  sequence = "sobol"
}

study "weights" {
  model     = model.black_scholes
  payoff    = payoff.formula
  estimator = estimator.monte_carlo
  reference = sweep.formula.exact
  sweep { formula = local.formulas }
}

table "formulas" {
  from    = study.weights
  caption = "Each printed expression for a call, discounted, beside the closed form that it equals."
  columns = [formula, estimate]

  column "equals" { value = local.equals[formula] }
  column "reference" { value = reference }
}

check "weights" {
  from       = study.weights
  value      = estimate / reference
  near       = 1
  resolution = 0.01
}
