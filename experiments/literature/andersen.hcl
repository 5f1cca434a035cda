# Andersen, Efficient simulation of the Heston stochastic volatility model: case I,
# a ten-year call whose variance is far from the Feller condition. The bias is
# measured against the Fourier price.

title = "Euler, QE and QE-M in Andersen's case I"
seed  = 1

variable "paths" { default = 1000000 }
profile "quick" { paths = 200000 }

model "heston" {
  spot            = 100
  rate            = 0
  variance        = 0.04
  mean_reversion  = 0.5
  long_variance   = 0.04
  vol_of_variance = 1
  correlation     = -0.9
}

payoff "call" {
  type     = "european"
  strike   = 100
  maturity = 10
}

payoff "forward" {
  type     = "formula"
  maturity = 10
  value    = S
}

scheme "euler" { transform = "log" }
scheme "qe" { type = "quadratic_exponential" }

scheme "qe_m" {
  type                  = "quadratic_exponential"
  martingale_correction = true
}

estimator "monte_carlo" {
  steps = sweep.steps
  paths = var.paths
}

study "bias" {
  model     = model.heston
  payoff    = payoff.call
  scheme    = [scheme.euler, scheme.qe, scheme.qe_m]
  estimator = estimator.monte_carlo
  reference = estimator.lewis
  sweep { steps = [10, 20, 40, 80] }
}

study "forward" {
  model     = model.heston
  payoff    = payoff.forward
  scheme    = [scheme.qe, scheme.qe_m]
  estimator = estimator.monte_carlo
  sweep { steps = [10] }
}

check "euler_is_far_off" {
  from     = study.bias
  where    = scheme == "euler"
  value    = error
  at_least = 0.8
}

check "qe_is_close_with_eight_steps_a_year" {
  from       = study.bias
  where      = scheme != "euler" && steps == 80
  value      = error
  near       = 0
  resolution = 0.15
}

check "correction_helps_with_one_step_a_year" {
  from    = study.bias
  where   = scheme == "qe_m" && steps == 10
  value   = abs(error) / lookup(study.bias, error, steps, scheme == "qe")
  at_most = 0.5
}

check "correction_gives_a_martingale" {
  from  = study.forward
  where = scheme == "qe_m"
  value = estimate
  near  = 100
}

check "plain_qe_is_none" {
  from     = study.forward
  where    = scheme == "qe"
  value    = estimate
  at_least = 100.2
}

table "bias" {
  from    = study.bias
  columns = [step, error]
  pivot   = scheme
  spread  = [error]
  caption = "The estimate less the Fourier price."
}

figure "bias" {
  from    = study.bias
  x       = step
  y       = error
  series  = scheme
  log     = "x"
  rename  = { euler = "Euler, full truncation", qe = "QE", qe_m = "QE-M" }
  x_label = "time step $h$ in years"
  y_label = "bias of the call"
  caption = "The bias of a call at the money, whose price is 13.085."
}
