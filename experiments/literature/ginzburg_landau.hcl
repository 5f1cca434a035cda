# Hutzenthaler, Jentzen and Kloeden, Strong and weak divergence in finite time of
# Euler's method for SDEs with non-globally Lipschitz continuous coefficients.
# Under a cubic drift, Euler's paths explode once they stray far enough. The
# tamed and the implicit schemes do not, and converge to the exact solution,
# though for a large σ they need far more than 300 steps to come close to it.

title = "Euler's divergence on the Ginzburg-Landau equation"
seed  = 1

variable "paths" { default = 40000 }
profile "quick" { paths = 8192 }

model "ginzburg_landau" {
  type = "sde"
  parameter "s" { value = sweep.sigma }
  state "X" {
    initial   = 1
    drift     = s * s / 2 * X - X * X * X
    diffusion = [s * X]
  }
}

scheme "solution" {
  value = x0 * exp(s * W) / sqrt(1 + 2 * x0 * x0 * integral(exp(2 * s * W)))
}

payoff "square" {
  type     = "formula"
  maturity = 3
  value    = X * X
}

estimator "monte_carlo" {
  steps          = 300
  paths          = var.paths
  count_diverged = true
}

estimator "strong_error" {
  steps            = sweep.steps
  paths            = var.paths
  maturity         = 1
  norm             = 1
  reference_scheme = scheme.solution
  refinement       = 4
}

study "moment" {
  model     = model.ginzburg_landau
  payoff    = payoff.square
  scheme    = [scheme.solution, scheme.euler, scheme.tamed_euler, scheme.split_step, scheme.tamed_milstein]
  estimator = estimator.monte_carlo
  sweep { sigma = [2, 4, 5, 6, 7] }
  accept_warnings = ["a few paths dominate"]
}

study "error" {
  model           = model.ginzburg_landau
  scheme          = [scheme.tamed_euler, scheme.split_step, scheme.tamed_milstein]
  estimator       = estimator.strong_error
  accept_warnings = ["a few paths dominate"]
  sweep {
    sigma = [1]
    steps = [64, 128, 256, 512]
  }
}

check "euler_explodes" {
  from   = study.moment
  where  = scheme == "euler" && sigma >= 5
  assert = diverged > 0
}

check "the_others_do_not" {
  from   = study.moment
  where  = scheme != "euler" || sigma == 2
  assert = diverged == 0
}

check "strong_order" {
  from      = study.error
  series    = scheme
  x         = step
  y         = estimate
  order     = scheme == "tamed_milstein" ? 1 : 0.5
  tolerance = 0.15
}

table "moment" {
  from    = study.moment
  where   = scheme != "tamed_milstein"
  columns = [sigma, estimate]
  pivot   = scheme
  spread  = [estimate]
  caption = "The mean of X² at time 3 over 300 steps. A cell is empty if any path exploded."
}

figure "divergence" {
  series  = scheme
  rename  = { euler = "Euler", tamed_euler = "tamed Euler", split_step = "split-step", tamed_milstein = "tamed Milstein" }
  caption = "(a) The share of paths that explode by time 3, over 300 steps. (b) The error at time 1 against the exact solution, for σ = 1."
  panel {
    from    = study.moment
    where   = scheme != "solution"
    x       = sigma
    y       = diverged / paths
    x_label = "$\\sigma$"
    y_label = "share of paths that explode"
  }
  panel {
    from    = study.error
    x       = step
    y       = estimate
    log     = "xy"
    slopes  = [0.5, 1]
    x_label = "time step $h$"
    y_label = "$\\mathbb{E}|\\hat{X}_1 - X_1|$"
  }
}
