# Small studies of every kind of stage that has the same bits on any machine.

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
  long_variance   = 0.05
  vol_of_variance = 0.6
  correlation     = -0.5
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

model "cgmy" {
  spot = 100
  rate = 0.05
  c    = 1
  g    = 5
  m    = 10
  y    = 0.5
}

model "two_assets" {
  type        = "black_scholes"
  spot        = [100, 95]
  rate        = 0.05
  volatility  = [0.2, 0.3]
  correlation = 0.5
}

model "local_volatility" {
  spot       = 100
  rate       = 0.05
  volatility = 0.15 + 0.1 * exp(-t) * cos(S / 90)
}

model "cev" {
  spot       = 100
  rate       = 0.05
  volatility = 0.8
  elasticity = 0.7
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

model "libor" {
  forwards   = [0.05, 0.052, 0.054, 0.055]
  tenor      = 0.5
  volatility = 0.15 + 0.05 * exp(-tau)
}

model "merton" {
  spot           = 100
  rate           = 0.05
  volatility     = 0.15
  intensity      = 0.5
  jump_mean      = -0.1
  jump_deviation = 0.2
}

model "variance_gamma" {
  spot       = 100
  rate       = 0.05
  volatility = 0.12
  theta      = -0.14
  nu         = 0.2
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

payoff "european" {
  strike   = 100
  maturity = 1
}

payoff "barrier" {
  strike   = 100
  maturity = 1
  barrier  = 130
  knock    = "up_and_out"
}

payoff "digital" {
  strike   = 100
  maturity = 1
}

payoff "asian" {
  strike   = 100
  maturity = 1
}

payoff "lookback" {
  maturity = 1
  right    = "put"
}

payoff "basket" {
  strike   = 100
  maturity = 1
}

payoff "bond" {
  maturity = 2
}

payoff "caplet" {
  strike   = 0.05
  maturity = 1
}

payoff "bermudan" {
  strike         = 100
  maturity       = 1
  right          = "put"
  exercise_dates = 3
}

estimator "monte_carlo" {
  paths = 1000
  steps = 8
}

estimator "reduced" {
  type           = "monte_carlo"
  paths          = 1000
  steps          = 8
  antithetic     = true
  optimize_shift = true
  control "geometric" {}
}

estimator "quasi" {
  type         = "monte_carlo"
  paths        = 1024
  steps        = 8
  sequence     = sweep.sequence
  construction = sweep.construction
}

estimator "levels" {
  levels = 2
  paths  = 1000
}

estimator "mlmc" {
  epsilon = 0.2
}

estimator "mlqmc" {
  type     = "mlmc"
  epsilon  = 0.1
  sequence = "sobol"
}

estimator "romberg" {
  grids = 3
  steps = 2
  paths = 1000
}

estimator "weak_error" {
  steps = 4
  paths = 1000
}

estimator "strong_error" {
  steps = 4
  paths = 1000
}

estimator "budget" {
  budget = 1e5
}

estimator "greek" {
  parameter = "volatility"
  method    = sweep.method
  paths     = 1000
  steps     = 4
}

estimator "sample_paths" {
  paths  = 2
  steps  = 4
  levels = 1
}

estimator "points" {
  sequence   = "halton"
  points     = 16
  dimensions = 3
}

estimator "uniformity" {
  points = 2000
}

estimator "discrepancy" {
  sequence = "sobol"
  points   = 64
}

estimator "normals" {
  method = "polar"
  points = 16
}

estimator "normality" {
  method = "box_muller"
  points = 1000
}

estimator "jump_paths" {
  steps = 4
  paths = 2
}

estimator "longstaff_schwartz" {
  paths       = 1000
  dual_paths  = 20
  inner_paths = 20
}

estimator "value_iteration" {
  paths = 1000
}

estimator "random_tree" {
  branches = 4
  trees    = 20
}

estimator "quantization" {
  points = 20
}

estimator "quantizer" {
  dimensions = 2
  points     = 10
}

study "schemes" {
  model  = model.black_scholes
  payoff = payoff.european
  scheme = [
    scheme.euler, scheme.milstein, scheme.exact, scheme.runge_kutta, scheme.heun, scheme.predictor_corrector,
    scheme.taylor, scheme.second_order, scheme.simplified_second_order,
  ]
  estimator = estimator.monte_carlo
  reference = estimator.closed_form
}

study "diffusions" {
  model     = [model.heston, model.local_volatility, model.cev]
  payoff    = payoff.european
  estimator = estimator.monte_carlo
}

study "heston" {
  model     = model.heston
  payoff    = payoff.european
  scheme    = scheme.quadratic_exponential
  estimator = estimator.monte_carlo
}

study "bonds" {
  model     = [model.ornstein_uhlenbeck, model.square_root]
  payoff    = payoff.bond
  estimator = [estimator.monte_carlo, estimator.closed_form]
}

study "caplet" {
  model     = model.libor
  payoff    = payoff.caplet
  estimator = estimator.monte_carlo
}

study "basket" {
  model     = model.two_assets
  payoff    = payoff.basket
  estimator = estimator.monte_carlo
}

study "payoffs" {
  model     = model.black_scholes
  payoff    = [payoff.digital, payoff.asian, payoff.lookback, payoff.barrier]
  scheme    = scheme.milstein
  estimator = estimator.levels
}

study "asian" {
  model     = model.black_scholes
  payoff    = payoff.asian
  scheme    = scheme.milstein
  estimator = [estimator.reduced, estimator.mlmc, estimator.mlqmc]
}

study "sequences" {
  model     = model.black_scholes
  payoff    = payoff.asian
  estimator = estimator.quasi
  sweep {
    sequence     = ["stratified", "latin_hypercube", "faure", "sobol", "lattice"]
    construction = ["bridge", "pca"]
  }
}

study "errors" {
  model     = model.black_scholes
  payoff    = payoff.european
  scheme    = scheme.euler
  estimator = [estimator.romberg, estimator.weak_error, estimator.strong_error, estimator.budget, estimator.sample_paths]
}

study "greeks" {
  model     = model.black_scholes
  payoff    = payoff.european
  scheme    = scheme.euler
  estimator = estimator.greek
  sweep {
    method = ["pathwise", "likelihood_ratio", "difference"]
  }
}

study "points" {
  estimator = [estimator.points, estimator.uniformity, estimator.discrepancy, estimator.normals, estimator.normality]
}

study "jumps" {
  model     = [model.merton, model.kou, model.variance_gamma, model.cgmy, model.stable]
  payoff    = payoff.european
  estimator = estimator.monte_carlo
}

study "jump_adapted" {
  model     = [model.merton, model.cgmy]
  payoff    = payoff.barrier
  scheme    = scheme.jump_adapted
  estimator = [estimator.levels, estimator.jump_paths]
}

study "wiener_hopf" {
  model     = [model.kou, model.beta]
  payoff    = payoff.barrier
  scheme    = scheme.wiener_hopf
  estimator = estimator.levels
}

study "exercise" {
  model     = model.black_scholes
  payoff    = payoff.bermudan
  estimator = [estimator.longstaff_schwartz, estimator.value_iteration, estimator.random_tree, estimator.quantization]
}

study "quantization" {
  model     = model.two_assets
  payoff    = payoff.bermudan
  estimator = [estimator.quantization, estimator.quantizer]
}

# A contract with memory, a crossing and a model's event: its price, its law, and
# its value when the issuer may call it.
model "dividend" {
  type       = "black_scholes"
  spot       = 100
  rate       = 0.03
  volatility = 0.25
  event {
    times = [0.3]
    set   = { S = max(S - 2, 0) }
  }
}
payoff "note" {
  type     = "contract"
  maturity = 1
  memory "hit" { initial = 0 }
  event {
    below = 80
    set   = { hit = 1 }
  }
  event {
    times = [0.5, 1]
    pay   = 3
  }
  event {
    times    = [0.5]
    exercise = sweep.called ? "issuer" : null
    when     = S > 100
    pay      = 100
    stop     = true
  }
  event {
    times = [1]
    pay   = hit == 1 ? min(S, 100) : 100
  }
}
estimator "note_law" {
  type  = "distribution"
  paths = 2000
  steps = 4
  times = [0.5, 1]
}
estimator "note_rule" {
  type  = "longstaff_schwartz"
  paths = 2000
  steps = 4
}
study "note_law" {
  model     = model.dividend
  payoff    = payoff.note
  estimator = estimator.note_law
  sweep { called = [false] }
}
study "note_rule" {
  model     = model.dividend
  payoff    = payoff.note
  estimator = estimator.note_rule
  sweep { called = [true] }
}
