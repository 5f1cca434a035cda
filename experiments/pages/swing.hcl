title = "Pagès, Figures 15 and 16 and §6.10: swing options by quantization and regression"
seed  = 1

variable "fine" { default = 10 }      # intervals along a side of the surface
variable "coarse" { default = 5 }     # the same, for regression
variable "paths" { default = 100000 } # pairs that price a fitted rule
variable "regression_paths" { default = 1000 }

profile "quick" {
  fine   = 4
  coarse = 2
  paths  = 20000
}

# The document does not give its model.
model "gas" {
  type           = "mean_reverting_forward"
  forward        = 20
  mean_reversion = 4
  volatility     = 0.7
  rate           = 0
}

payoff "swing" {
  strike         = 20
  maturity       = 1
  exercise_dates = 365
  max_daily      = 6
  min_total      = sweep.min_total
  max_total      = sweep.max_total
}

estimator "quantization" {
  points = 100
  sizes  = "equal"
}

estimator "longstaff_schwartz" {
  regression_paths = var.regression_paths
  paths            = var.paths
  antithetic       = true
  variables        = [S]
  degree           = 3
}

study "quantized" {
  model     = model.gas
  payoff    = payoff.swing
  estimator = estimator.quantization
  sweep {
    min_total = linspace(0, 2190, var.fine + 1)
    max_total = linspace(0, 2190, var.fine + 1)
    where     = sweep.min_total <= sweep.max_total
  }
}

study "regressed" {
  model     = model.gas
  payoff    = payoff.swing
  estimator = estimator.longstaff_schwartz
  reference = estimator.quantization
  sweep {
    min_total = linspace(0, 2190, var.coarse + 1)
    max_total = linspace(0, 2190, var.coarse + 1)
    where     = sweep.min_total <= sweep.max_total
  }
}

table "gaps" {
  from = study.regressed
  columns = [min_total, max_total, estimate, fitted, reference]
  column "percent" { value = 100 * error / reference }
}
