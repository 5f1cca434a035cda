# The examples of the reference. Each entry shows the first block of its kind or
# type in this file, and the studies below run them all.

title = "Examples of the reference"

variable "paths" {
  default     = 2000
  description = "The paths of the main study."
}

profile "quick" {
  paths = 500
}

locals {
  strikes = linspace(90, 110, 3)
}

# Models

model "black_scholes" {
  spot       = 100
  rate       = 0.05
  volatility = 0.2
}

model "two_assets" {
  type        = "black_scholes"
  spot        = [100, 95]
  rate        = 0.05
  volatility  = [0.2, 0.3]
  correlation = 0.5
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

model "cev" {
  spot       = 100
  rate       = 0.05
  volatility = 2
  elasticity = 0.5
}

model "local_volatility" {
  spot       = 100
  rate       = 0.05
  volatility = 0.15 + 0.1 * exp(-t) * 100 / (100 + S)
}

model "ornstein_uhlenbeck" {
  initial        = 0.03
  long_mean      = 0.05
  mean_reversion = 0.5
  volatility     = 0.01
}

model "square_root" {
  initial        = 0.03
  long_mean      = 0.05
  mean_reversion = 0.5
  volatility     = 0.1
}

model "hull_white" {
  mean_reversion = 0.1
  volatility     = 0.01
  times          = [0.5, 2, 5]
  discount       = [0.985, 0.93, 0.81]
}

model "libor" {
  forwards   = repeat(0.05, 5)
  tenor      = 0.5
  volatility = 0.15 + 0.05 * exp(-tau)
}

model "lognormal_volatility" {
  type        = "sde"
  rate        = 0.05
  correlation = -0.3
  state "S" {
    initial   = 100
    drift     = 0.05 * S
    diffusion = [exp(Y) * S, 0]
  }
  state "Y" {
    initial   = log(0.2)
    drift     = 2 * (log(0.2) - Y)
    diffusion = [0, 0.5]
  }
}

model "merton" {
  spot           = 100
  rate           = 0.05
  volatility     = 0.15
  intensity      = 0.5
  jump_mean      = -0.1
  jump_deviation = 0.2
}

model "bates" {
  spot            = 100
  rate            = 0.05
  variance        = 0.04
  mean_reversion  = 1.2
  long_variance   = 0.04
  vol_of_variance = 0.3
  correlation     = -0.5
  intensity       = 0.5
  jump_mean       = -0.1
  jump_deviation  = 0.2
}

model "kou" {
  spot           = 100
  rate           = 0.05
  volatility     = 0.16
  intensity      = 1
  up_probability = 0.4
  up_decay       = 10
  down_decay     = 5
}

model "hyper_exponential" {
  spot           = 100
  rate           = 0.05
  volatility     = 0.15
  up_intensity   = 0.5
  up_decay       = 20
  down_intensity = [1, 0.2]
  down_decay     = [15, 4]
}

model "variance_gamma" {
  spot       = 100
  rate       = 0.05
  volatility = 0.12
  theta      = -0.14
  nu         = 0.2
}

model "cgmy" {
  spot = 100
  rate = 0.05
  c    = 1
  g    = 5
  m    = 10
  y    = 0.5
}

model "tempered_stable" {
  spot       = 100
  rate       = 0.05
  up_scale   = 0.5
  up_decay   = 12
  up_index   = 0.5
  down_scale = 0.5
  down_decay = 6
  down_index = 0.8
}

model "stable" {
  spot       = 100
  rate       = 0.05
  index      = 1.6
  up_scale   = 0
  down_scale = 0.02
}

model "beta" {
  spot       = 100
  rate       = 0.05
  volatility = 0.1
  c1         = 1
  alpha1     = 5
  beta1      = 2
  lambda1    = 1.5
  c2         = 1
  alpha2     = 3
  beta2      = 2
  lambda2    = 1.5
}

model "mean_reverting_forward" {
  forward        = 20 + 2 * cos(2 * pi() * t)
  mean_reversion = 4
  volatility     = 0.7
  rate           = 0
}

# Payoffs

payoff "european" {
  strike   = 100
  maturity = 1
}

payoff "strip" {
  type     = "european"
  strike   = sweep.strike
  maturity = 1
}

payoff "digital" {
  strike   = 100
  maturity = 1
  cash     = 10
}

payoff "asian" {
  strike           = 100
  maturity         = 1
  monitoring_dates = 12
}

payoff "lookback" {
  maturity = 1
  right    = "put"
}

payoff "barrier" {
  strike   = 100
  maturity = 1
  barrier  = 130
  knock    = "up_and_out"
}

payoff "parisian" {
  strike   = 100
  maturity = 1
  barrier  = 90
  knock    = "down_and_out"
  duration = 0.1
}

payoff "forward_start" {
  start    = 0.5
  maturity = 1
}

payoff "basket" {
  strike   = 100
  maturity = 1
  weights  = [0.7, 0.3]
}

payoff "spread" {
  strike   = 5
  maturity = 1
}

payoff "best_of" {
  strike   = 100
  maturity = 1
}

payoff "bond" {
  maturity = 5
}

payoff "caplet" {
  strike   = 0.05
  maturity = 1.5
}

payoff "capped_average" {
  type     = "formula"
  maturity = 1
  value    = min(max(average(S) - 100, 0), 20)
}

payoff "bermudan" {
  strike         = 100
  maturity       = 1
  right          = "put"
  exercise_dates = 4
}

payoff "american" {
  strike   = 100
  maturity = 1
  right    = "put"
}

payoff "swing" {
  strike         = 20
  maturity       = 1
  exercise_dates = 12
  max_daily      = 6
  min_total      = 24
  max_total      = 48
}

# Schemes

scheme "log_euler" {
  type      = "euler"
  transform = "log"
}

scheme "backward" {
  type = "formula"
  solve "y" { equals = x + h * drift(y, t + h) + diffusion(x, dW) }
  next = y
}

scheme "solution" {
  value = x0 * exp((rate - volatility * volatility / 2) * t + volatility * W)
}

scheme "wiener_hopf" {
  roots = 128
}

scheme "jump_adapted" {
  scheme = scheme.milstein
}

# Estimators

estimator "monte_carlo" {
  paths = 2000
  steps = 16
}

estimator "main" {
  type  = "monte_carlo"
  paths = var.paths
  steps = 16
}

estimator "levels" {
  levels = 4
  paths  = 2000
}

estimator "mlmc" {
  epsilon = 0.1
}

estimator "romberg" {
  grids = 3
  steps = 4
  paths = 2000
}

estimator "weak_error" {
  steps = 4
  paths = 2000
}

estimator "strong_error" {
  steps    = 16
  distance = "supremum"
}

estimator "budget" {
  budget = 1e6
}

estimator "vega" {
  type      = "greek"
  parameter = "volatility"
  paths     = 2000
}

estimator "gamma" {
  type  = "closed_form"
  greek = ["spot", "spot"]
}

estimator "sample_paths" {
  paths = 3
  steps = 50
}

estimator "points" {
  sequence = "sobol"
  points   = 64
}

estimator "uniformity" {
  points = 10000
  congruential {
    modulus    = pow(2, 31) - 1
    multiplier = 16807
  }
}

estimator "discrepancy" {
  sequence = "halton"
  points   = 256
}

estimator "normals" {
  method = "polar"
  points = 100
}

estimator "normality" {
  method = "box_muller"
  points = 10000
}

estimator "carr_madan" {
  points = 4096
}

estimator "cos" {
  terms = 256
}

estimator "finite_difference" {
  steps       = 100
  space_steps = 400
}

estimator "heat_equation" {
  initial     = sin(pi() * x)
  time        = 0.1
  at          = 0.5
  steps       = 50
  space_steps = 100
}

estimator "wiener_hopf_surface" {
  spots      = [90, 100, 110]
  maturities = [0.5, 1]
  levels     = 3
  epsilon    = 0.1
}

estimator "wiener_hopf_factors" {
  intensity   = 4
  frequencies = [1, 5, 10]
}

estimator "jump_paths" {
  paths = 2
  steps = 100
}

estimator "longstaff_schwartz" {
  paths  = 10000
  basis  = "laguerre"
  degree = 3
}

estimator "value_iteration" {
  paths = 10000
}

estimator "random_tree" {
  branches = 10
  trees    = 50
}

estimator "quantization" {
  points = 50
}

estimator "quantizer" {
  points = 10
  output = "points"
}

# Studies

study "prices" {
  model     = model.black_scholes
  payoff    = payoff.strip
  scheme    = [scheme.euler, scheme.milstein, scheme.backward, scheme.solution]
  estimator = estimator.main
  reference = estimator.closed_form
  sweep {
    strike = local.strikes
  }
}

study "models" {
  model = [
    model.heston, model.cev, model.local_volatility, model.lognormal_volatility, model.merton, model.kou,
    model.hyper_exponential, model.variance_gamma, model.cgmy, model.tempered_stable, model.stable, model.beta, model.bates,
  ]
  payoff    = payoff.european
  estimator = estimator.monte_carlo
}

study "bonds" {
  model     = [model.ornstein_uhlenbeck, model.square_root, model.hull_white]
  payoff    = payoff.bond
  estimator = estimator.monte_carlo
}

study "caplet" {
  model     = model.libor
  payoff    = payoff.caplet
  estimator = estimator.monte_carlo
}

study "payoffs" {
  model = model.black_scholes
  payoff = [
    payoff.digital, payoff.asian, payoff.lookback, payoff.barrier, payoff.parisian, payoff.forward_start,
    payoff.capped_average,
  ]
  scheme    = scheme.log_euler
  estimator = estimator.monte_carlo
}

study "two_assets" {
  model     = model.two_assets
  payoff    = [payoff.basket, payoff.spread, payoff.best_of]
  estimator = estimator.monte_carlo
}

study "exercise" {
  model     = model.black_scholes
  payoff    = [payoff.bermudan, payoff.american]
  estimator = estimator.finite_difference
}

study "bermudan" {
  model     = model.black_scholes
  payoff    = payoff.bermudan
  estimator = [estimator.longstaff_schwartz, estimator.value_iteration, estimator.random_tree]
}

study "swing" {
  model     = model.mean_reverting_forward
  payoff    = payoff.swing
  estimator = estimator.quantization
}

study "jump_schemes" {
  model     = model.kou
  payoff    = payoff.barrier
  scheme    = [scheme.wiener_hopf, scheme.jump_adapted]
  estimator = estimator.monte_carlo
}

study "jump_estimators" {
  model     = model.kou
  payoff    = payoff.barrier
  estimator = [estimator.wiener_hopf_surface, estimator.wiener_hopf_factors, estimator.jump_paths]
}

study "estimators" {
  model  = model.black_scholes
  payoff = payoff.european
  scheme = scheme.euler
  estimator = [
    estimator.levels, estimator.mlmc, estimator.romberg, estimator.weak_error, estimator.strong_error, estimator.budget,
    estimator.vega, estimator.gamma, estimator.sample_paths, estimator.carr_madan, estimator.cos,
  ]
}

study "without_model" {
  estimator = [
    estimator.points, estimator.uniformity, estimator.discrepancy, estimator.normals, estimator.normality,
    estimator.heat_equation, estimator.quantizer,
  ]
}

# Reports

data "solver" {
  columns = ["step", "error"]
  rows    = [[0.1, 0.0102], [0.05, 0.00251], [0.025, 0.000626], [0.0125, 0.000156]]
}

table "prices_by_scheme" {
  from    = study.prices
  caption = "Call prices by strike $K$."
  columns = [strike, estimate]
  pivot   = scheme
}

check "second_order" {
  from  = data.solver
  x     = step
  y     = error
  order = 2
}

value "call_price" {
  from  = study.prices
  where = scheme == "milstein" && strike == 100
  value = estimate
}

figure "prices" {
  from    = study.prices
  x       = strike
  y       = estimate
  series  = scheme
  x_label = "Strike $K$"
}
