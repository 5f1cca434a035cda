# Higham, Mean-square and asymptotic stability of the stochastic theta method.
# On dX = λX dt + μX dW, one step multiplies E X² by a factor that depends only
# on hλ and hμ². The method is mean-square stable where that factor is below 1.

title = "Mean-square stability of the θ-method"
seed  = 1

variable "paths" { default = 65536 }
profile "quick" { paths = 16384 }

model "linear" {
  type = "sde"
  state "X" {
    initial   = 1
    drift     = sweep.lambda * X
    diffusion = [sqrt(sweep.mu2) * X]
  }
}

scheme "drift_implicit" { theta = sweep.theta }

payoff "square" {
  type     = "formula"
  maturity = 1
  value    = X * X
}

estimator "monte_carlo" {
  steps    = 1
  paths    = var.paths
  sequence = "sobol"
}

study "factor" {
  model     = model.linear
  payoff    = payoff.square
  scheme    = scheme.drift_implicit
  estimator = estimator.monte_carlo
  sweep {
    theta  = [0, 0.25, 0.5, 1]
    lambda = linspace(-4.5, 0, 10)
    mu2    = linspace(0.3, 7.3, 8)
  }
}

# The factor is 1 where hμ² has this value.
function "edge" {
  params = [theta, lambda]
  result = -2 * lambda - (1 - 2 * theta) * lambda * lambda
}

check "factor" {
  from  = study.factor
  value = estimate
  near  = (pow(1 + (1 - theta) * lambda, 2) + mu2) / pow(1 - theta * lambda, 2)
}

check "region" {
  from   = study.factor
  series = theta
  assert = (estimate < 1) == (mu2 < edge(theta, lambda))
}

figure "regions" {
  from     = study.factor
  panel_by = theta
  x        = lambda
  y_min    = 0
  y_max    = 8
  x_label  = "$h\\lambda$"
  y_label  = "$h\\mu^2$"
  caption  = "Where a step shrinks the mean square. From θ = ½ on, the method is stable wherever the equation is."
  layer {
    type  = "points"
    where = estimate < 1
    y     = mu2
    label = "stable when sampled"
  }
  layer {
    marker = "none"
    where  = mu2 == 0.3
    y      = edge(theta, lambda)
    label  = "edge for the method"
  }
  layer {
    marker = "none"
    where  = mu2 == 0.3
    y      = -2 * lambda
    label  = "edge for the equation"
  }
}
