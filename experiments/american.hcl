title = "The American put by regression, random trees, quantization and finite differences"
seed  = 1

variable "paths" { default = 1000000 }
variable "dual_paths" { default = 500 }
variable "trees" { default = 1000 }

profile "quick" {
  paths      = 100000
  dual_paths = 200
  trees      = 200
}

model "black_scholes" {
  spot       = 36
  rate       = 0.06
  volatility = 0.2
}

payoff "american" {
  strike   = 40
  maturity = 1
  right    = "put"
}

payoff "bermudan" {
  strike         = 40
  maturity       = 1
  right          = "put"
  exercise_dates = sweep.dates
}

estimator "longstaff_schwartz" {
  paths      = var.paths
  dual_paths = var.dual_paths # for the upper bound
}

estimator "value_iteration" {
  paths      = var.paths
  dual_paths = var.dual_paths
  basis      = "piecewise_linear"
  degree     = 12
}

estimator "random_tree" {
  branches = 50
  trees    = var.trees
}

estimator "quantization" {
  points      = 200
  extrapolate = true # in the number of dates, for the American payoff
}

# A random tree grows as branches^dates, so it takes part only with 3 dates.
study "bermudan" {
  model     = model.black_scholes
  payoff    = payoff.bermudan
  estimator = sweep.method
  reference = estimator.finite_difference
  sweep {
    dates  = [3, 50]
    method = [estimator.longstaff_schwartz, estimator.value_iteration, estimator.random_tree, estimator.quantization]
    where  = sweep.dates == 3 || sweep.method != estimator.random_tree
  }
}

study "american" {
  model     = model.black_scholes
  payoff    = payoff.american
  estimator = [estimator.quantization, estimator.finite_difference]
}

study "dates" {
  model     = model.black_scholes
  payoff    = payoff.bermudan
  estimator = [estimator.quantization, estimator.finite_difference]
  sweep { dates = [8, 16, 32, 64, 128] }
}

table "methods" {
  from    = study.bermudan
  caption = "The Bermudan put, $S_0 = 36$, $K = 40$, $r = 0.06$, $\\sigma = 0.2$, $T = 1$. The reference is by finite differences."
  columns = [dates, method, estimate, lower, upper, reference]
  series  = dates
}

table "limit" {
  from    = study.american
  caption = "The American put and its hedge."
  columns = [estimator, estimate, bias, delta]
}

figure "dates" {
  from    = study.dates
  x       = dates
  y       = lookup(study.american, estimate, estimator == "finite_difference") - estimate
  log     = "xy"
  slopes  = [-1]
  x_label = "exercise dates $n$"
  y_label = "American less Bermudan value"
  caption = "The Bermudan put approaches the American as $1/n$."

  layer {
    where  = estimator == "finite_difference"
    label  = "finite differences"
    marker = "none"
  }
  layer {
    where = estimator == "quantization"
    type  = "points"
    label = "quantization"
  }
}

check "lower_bound" {
  from   = study.bermudan
  where  = method != "quantization"
  assert = lower - 4 * lower_std_error <= reference
}

check "upper_bound" {
  from   = study.bermudan
  where  = method != "quantization"
  assert = upper + 4 * upper_std_error >= reference
}

check "narrow_interval" {
  from    = study.bermudan
  where   = method == "longstaff_schwartz"
  value   = gap
  at_most = 0.05
}

check "quantization" {
  from   = study.bermudan
  where  = method == "quantization"
  assert = abs(error) < 0.0005
}

# 4.478 is in Table 1 of Longstaff and Schwartz (2001).
check "published" {
  from      = study.bermudan
  where     = dates == 50 && method != "value_iteration"
  value     = estimate
  near      = 4.478
  tolerance = 0.0005
}

# 4.486 is from QuantLib's binomial tree.
check "american" {
  from   = study.american
  assert = abs(estimate - 4.486) < 0.001
}
