# Typed schemes against the built-in ones and against closed forms.

seed = 1

model "heston" {
  spot            = 1
  rate            = 0.05
  variance        = 0.2
  mean_reversion  = 2
  long_variance   = 0.3
  vol_of_variance = 0.3
  correlation     = -0.6
}

model "pair" {
  type        = "black_scholes"
  spot        = [1, 1.1]
  rate        = 0.05
  volatility  = [0.2, 0.3]
  correlation = 0.5
}

model "scalar" {
  type = "sde"
  state "X" {
    initial   = 1
    drift     = sin(X + t)
    diffusion = [0.5 * sqrt(1 + X * X) + t]
  }
}

model "merton" {
  spot           = 1
  rate           = 0.05
  volatility     = 0.2
  intensity      = 2
  jump_mean      = -0.1
  jump_deviation = 0.1
}

payoff "call" {
  type     = "european"
  strike   = 1
  maturity = 1
}

payoff "exchange" {
  type     = "formula"
  maturity = 1
  value    = max(S1 - S2, 0)
}

locals {
  euler    = x + h * drift(x) + diffusion(x, dW)
  milstein = local.euler + sum_over(j, sum_over(k, L(j, column(x, k)) * iterated(j, k)))
  b        = column(x, 1)
}

scheme "typed_euler" {
  type = "formula"
  next = local.euler + jumps(x)
}

scheme "typed_milstein" {
  type = "formula"
  next = local.milstein
}

scheme "typed_taylor" {
  type = "formula"
  next = (local.milstein + L0(drift(x)) * h * h / 2 + L(1, drift(x)) * dI + L0(local.b) * (h * dW - dI)
  + L(1, L(1, local.b)) * dW * (dW * dW - 3 * h) / 6)
}

scheme "typed_runge_kutta" {
  type = "formula"
  next = local.euler + (column(x + h * drift(x) + local.b * sqrt(h), 1) - local.b) * iterated(1, 1) / sqrt(h)
}

scheme "typed_predictor" {
  type = "formula"
  next = local.euler + h / 2 * (drift(local.euler, t + h) - drift(x))
}

scheme "typed_log" {
  type      = "formula"
  next      = local.euler
  transform = "log"
}

scheme "log_euler" {
  type      = "euler"
  transform = "log"
}

scheme "heston_by_hand" {
  type = "formula"
  state "S" { next = S * (1 + rate * h + sqrt(max(V, 0)) * dW[1]) }
  state "V" { next = V + mean_reversion * (long_variance - max(V, 0)) * h + vol_of_variance * sqrt(max(V, 0)) * dW[2] }
}

scheme "pair_by_hand" {
  type = "formula"
  state "S1" { next = S1 * (1 + rate * h + volatility1 * dW[1]) }
  state "S2" { next = S2 + h * drift(x)[2] + volatility2 * S2 * dW[2] + 0 * next(S1) }
}

scheme "typed_adapted" {
  type   = "jump_adapted"
  scheme = scheme.typed_milstein
}

scheme "adapted" {
  type   = "jump_adapted"
  scheme = scheme.milstein
}

# Euler's step again, as the root of two nonlinear equations in turn.
scheme "roundabout" {
  type = "formula"
  solve "y" { equals = y + atan(x + h * drift(x) - y) }
  solve "z" { equals = z + sinh(y + diffusion(x, dW) - z) + 0.1 * sum(y + diffusion(x, dW) - z) }
  next = z
}

scheme "roundabout_adapted" {
  type   = "jump_adapted"
  scheme = scheme.roundabout
}

scheme "euler_adapted" {
  type   = "jump_adapted"
  scheme = scheme.euler
}

estimator "monte_carlo" {
  steps = 8
  paths = 1000
}

estimator "levels" {
  levels     = 2
  refinement = 3
  paths      = 1000
}

estimator "greek" {
  parameter = sweep.case.parameter
  method    = sweep.case.method
  steps     = 8
  paths     = 1000
}

study "levels" {
  model     = sweep.case.model
  scheme    = sweep.case.schemes[sweep.i]
  payoff    = sweep.case.model == model.pair ? payoff.exchange : payoff.call
  estimator = estimator.levels
  sweep {
    case = [
      { name = "jumps", model = model.merton, schemes = [scheme.euler, scheme.typed_euler] },
      { name = "adapted", model = model.merton, schemes = [scheme.adapted, scheme.typed_adapted] },
      { name = "areas", model = model.heston, schemes = [scheme.milstein, scheme.typed_milstein] },
      { name = "commutative", model = model.pair, schemes = [scheme.milstein, scheme.typed_milstein] },
      { name = "taylor", model = model.scalar, schemes = [scheme.taylor, scheme.typed_taylor] },
      { name = "runge_kutta", model = model.scalar, schemes = [scheme.runge_kutta, scheme.typed_runge_kutta] },
      { name = "predictor", model = model.scalar, schemes = [scheme.predictor_corrector, scheme.typed_predictor] },
      { name = "log", model = model.heston, schemes = [scheme.log_euler, scheme.typed_log] },
      { name = "by hand", model = model.heston, schemes = [scheme.euler, scheme.heston_by_hand] },
      { name = "solve", model = model.heston, schemes = [scheme.euler, scheme.roundabout] },
      { name = "solve between jumps", model = model.merton, schemes = [scheme.euler_adapted, scheme.roundabout_adapted] },
    ]
    i = [0, 1]
  }
}

study "greeks" {
  model     = sweep.case.model
  scheme    = [scheme.euler, sweep.case.scheme][sweep.i]
  payoff    = sweep.case.model == model.pair ? payoff.exchange : payoff.call
  estimator = estimator.greek
  sweep {
    case = [
      { name = "correlation", model = model.heston, scheme = scheme.heston_by_hand, parameter = "correlation", method = "pathwise" },
      { name = "speed", model = model.heston, scheme = scheme.heston_by_hand, parameter = "mean_reversion", method = "difference" },
      { name = "pair", model = model.pair, scheme = scheme.pair_by_hand, parameter = "volatility2", method = "likelihood_ratio" },
      { name = "maturity", model = model.heston, scheme = scheme.typed_euler, parameter = "maturity", method = "pathwise" },
      { name = "solve", model = model.heston, scheme = scheme.roundabout, parameter = "vol_of_variance", method = "pathwise" },
    ]
    i = [0, 1]
  }
}

table "built_in_levels" {
  from    = study.levels
  where   = i == 0
  columns = [case, level, mean]
}

table "built_in_greeks" {
  from    = study.greeks
  where   = i == 0
  columns = [case, estimate]
}

check "same_levels" {
  from   = study.levels
  where  = i == 1
  series = case
  assert = abs(mean - lookup(table.built_in_levels, mean, case, level)) < 1e-12
}

check "same_greeks" {
  from   = study.greeks
  where  = i == 1
  series = case
  assert = abs(estimate - lookup(table.built_in_greeks, estimate, case)) < 1e-11
}
