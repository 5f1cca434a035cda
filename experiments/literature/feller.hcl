# Alfonsi, On the discretization schemes for the CIR (and Bessel squared)
# processes. The drift-implicit step of √X has strong order 1 while the process
# stays well away from 0. Its dimension d = 4κθ/ξ² says how far: the Feller
# condition is d ≥ 2, and below that the order falls towards d/2.

title = "The implicit square-root scheme on both sides of the Feller condition"
seed  = 1

variable "paths" { default = 40000 }
profile "quick" { paths = 8192 }

model "square_root" {
  initial        = 1
  mean_reversion = 1
  long_mean      = 1
  volatility     = sqrt(4 / sweep.dimension)
  rate           = 0
}

estimator "strong_error" {
  steps      = sweep.steps
  paths      = var.paths
  norm       = 1
  refinement = 4
}

study "error" {
  model     = model.square_root
  scheme    = scheme.implicit_square_root
  estimator = estimator.strong_error
  sweep {
    dimension = [1.1, 1.5, 3, 8]
    steps     = [32, 64, 128, 256, 512, 1024]
  }
}

check "order" {
  from      = study.error
  series    = dimension
  x         = step
  y         = estimate
  order     = min(1, dimension / 2)
  tolerance = 0.15
}

figure "error" {
  from    = study.error
  x       = step
  y       = estimate
  series  = dimension
  log     = "xy"
  fit     = true
  x_label = "time step $h$"
  y_label = "mean distance at time 1"
  caption = "The distance from a path with four times the steps. The Feller condition holds for a dimension of 2 or more."
}
