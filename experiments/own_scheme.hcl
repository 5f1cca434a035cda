# Your own scheme: its order found exactly from one step, then measured on paths,
# with its equations and a figure for LaTeX.
#
#   mcexp run experiments/own_scheme.hcl
#   mcexp check experiments/own_scheme.hcl --var half=0.505   # fails, and names the term

title = "A tamed Milstein scheme"
seed  = 1

variable "half" { default = 0.5 }
variable "paths" { default = 40000 }
profile "quick" { paths = 10000 }

# The stochastic Ginzburg-Landau equation.
model "cubic" {
  type = "sde"
  parameter "mu" { value = 0.5 }
  parameter "sigma" { value = 0.5 }
  state "X" {
    initial   = 1
    drift     = mu * X - X * X * X
    diffusion = [sigma * X]
  }
}

# Milstein's step, with a drift that is cut down where it is large. L(1, f) is the
# derivative of f along the first Brownian motion.
scheme "mine" {
  type = "formula"
  next = (
    x + h * drift(x) / sqrt(1 + h * h * dot(drift(x), drift(x)))
    + diffusion(x, dW)
    + var.half * L(1, column(x, 1)) * (dW * dW - h)
  )
}

study "exactly" {
  model     = model.cubic
  scheme    = scheme.mine
  estimator = estimator.local_order
}

estimator "strong_error" {
  steps = sweep.steps
  paths = var.paths
  norm  = 1
}

study "measured" {
  model     = model.cubic
  scheme    = [scheme.euler, scheme.mine]
  estimator = estimator.strong_error
  sweep { steps = [16, 32, 64, 128, 256] }
}

equations "step" { from = study.exactly }

table "orders" {
  from    = study.exactly
  caption = "The orders of the step, and the first term that limits the strong one."
  columns = [strong_order, weak_order, strong_term]
}

figure "errors" {
  from    = study.measured
  caption = "The mean error at time 1, against a path with 16 times as many steps."
  x       = step
  y       = estimate
  series  = scheme
  log     = "xy"
  fit     = true
  rename  = { euler = "Euler", mine = "tamed Milstein" }
  x_label = "time step $h$"
  y_label = "strong error"
}

check "strong_order" {
  from     = study.exactly
  value    = strong_order
  at_least = 1
}

check "measured_order" {
  from      = study.measured
  where     = scheme == "mine"
  x         = step
  y         = estimate
  order     = 1
  tolerance = 0.15
}
