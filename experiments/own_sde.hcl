# Your own equation and payoff. The schemes are derived from the formulas, and
# their orders are measured and checked.
#
#   mcexp run experiments/own_sde.hcl

title = "A capped average under a square-root diffusion"
seed  = 1

variable "paths" { default = 20000 }
profile "quick" { paths = 10000 }

model "cev" {
  type = "sde"
  rate = 0
  state "S" {
    initial   = 100
    drift     = 0
    diffusion = [2 * sqrt(max(S, 0))] # one entry per Brownian motion
  }
}

payoff "capped_average" {
  type     = "formula"
  maturity = 1
  value    = min(max(average(S) - 100, 0), 20) # also minimum(S), maximum(S), integral(S)
}

# The equation has no exact solution, so each path is compared with a finer one.
estimator "strong_error" {
  steps = sweep.steps
  paths = var.paths
}

study "strong" {
  model     = model.cev
  scheme    = [scheme.euler, scheme.milstein, scheme.taylor]
  estimator = estimator.strong_error
  sweep { steps = [4, 8, 16, 32, 64] }
}

estimator "mlmc" { epsilon = 0.01 }

study "price" {
  model     = model.cev
  payoff    = payoff.capped_average
  scheme    = [scheme.euler, scheme.milstein]
  estimator = estimator.mlmc
}

figure "strong_error" {
  from    = study.strong
  x       = step
  y       = estimate
  series  = scheme
  rename  = { euler = "Euler", milstein = "Milstein", taylor = "Taylor 1.5" }
  log     = "xy"
  fit     = true
  x_label = "time step $h$"
  y_label = "root-mean-square error at $t = 1$"
  caption = "Strong error for $dS = 2\\sqrt{S}\\,dW$ against a path with 16 times the steps."
}

check "strong_order" {
  from      = study.strong
  series    = scheme
  x         = step
  y         = estimate
  order     = { euler = 0.5, milstein = 1, taylor = 1.5 }[scheme]
  tolerance = 0.1
}
