# Ninomiya and Victoir, Weak approximation of stochastic differential equations
# and application to derivative pricing. An Asian call in Heston's model, whose
# noise does not commute. The average is a state, so the scheme steps it too.

title = "Ninomiya-Victoir on a Heston Asian call"
seed  = 1

variable "paths" { default = 1048576 }
profile "quick" { paths = 262144 }

model "heston" {
  type = "sde"
  state "S" {
    initial   = 1
    drift     = 0.05 * S
    diffusion = [sqrt(max(V, 0)) * S, 0]
  }
  state "V" {
    initial   = 0.09
    drift     = 2 * (0.09 - V)
    diffusion = [0, 0.1 * sqrt(max(V, 0))]
  }
  state "A" {
    initial = 0
    drift   = S
  }
}

payoff "asian" {
  type     = "formula"
  maturity = 1
  value    = max(A - 1.05, 0)
}

estimator "weak_error" {
  steps      = sweep.steps
  paths      = var.paths
  refinement = 2
  sequence   = "sobol"
}

study "bias" {
  model     = model.heston
  payoff    = payoff.asian
  scheme    = [scheme.euler, scheme.ninomiya_victoir]
  estimator = estimator.weak_error
  sweep { steps = [2, 3, 4, 6, 8] }
}

check "weak_order" {
  from      = study.bias
  series    = scheme
  x         = step
  y         = estimate
  order     = { euler = 1, ninomiya_victoir = 2 }[scheme]
  tolerance = 0.25
}

figure "bias" {
  from    = study.bias
  x       = step
  y       = abs(estimate)
  series  = scheme
  log     = "xy"
  fit     = true
  rename  = { euler = "Euler", ninomiya_victoir = "Ninomiya-Victoir" }
  x_label = "time step $h$"
  y_label = "$|P_h - P_{h/2}|$"
  caption = "The change in the undiscounted price when the step is halved."
}
