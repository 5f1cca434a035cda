# Multilevel Monte Carlo on a simulator of your own. sampler.py prints fine and
# coarse payoffs; mcexp chooses the levels, the paths and the seeds.
#
#   mcexp run own_program.hcl --allow-commands

title = "Multilevel Monte Carlo on your own program"

variable "paths" { default = 20000 }
variable "epsilon" { default = [0.1, 0.07, 0.05] }

profile "quick" {
  paths   = 10000
  epsilon = [0.1]
}

locals {
  price = 5.573526 # by the Black-Scholes formula
}

model "sampler" {
  type            = "command"
  command         = ["python3", "sampler.py"]
  files           = ["sampler.py"]           # an edit runs it again
  version_command = ["python3", "--version"] # and so does another Python
  input           = { spot = 100, strike = 100, rate = 0.05, volatility = 0.2, maturity = 1 }
}

estimator "levels" {
  levels = 5
  paths  = var.paths
}

estimator "mlmc" {
  epsilon   = sweep.epsilon
  max_level = 5
}

# The same runs, with a row for each level. They share their calls.
estimator "allocation" {
  type      = "mlmc"
  epsilon   = sweep.epsilon
  max_level = 5
  by_level  = true
}

study "rates" {
  model     = model.sampler
  estimator = estimator.levels
}

study "price" {
  model     = model.sampler
  estimator = estimator.mlmc
  reference = local.price
  sweep { epsilon = var.epsilon }
}

study "allocation" {
  model     = model.sampler
  estimator = estimator.allocation
  sweep { epsilon = var.epsilon }
}

table "prices" {
  from    = study.price
  caption = "The put's price to a root-mean-square error $\\varepsilon$."
  columns = [epsilon, estimate, error, levels, paths]
}

figure "mlmc" {
  from    = study.rates
  x       = level
  x_label = "level $\\ell$"
  log     = "y"
  caption = "Multilevel Monte Carlo on the sampler. Level $\\ell$ has $2^\\ell$ steps."

  panel {
    y       = [payoff_variance, level > 0 ? variance : null]
    label   = ["$P_\\ell$", "$P_\\ell - P_{\\ell-1}$"]
    y_label = "variance"
  }
  panel {
    y       = [payoff_mean, level > 0 ? abs(mean) : null]
    label   = ["$P_\\ell$", "$P_\\ell - P_{\\ell-1}$"]
    y_label = "$|\\text{mean}|$"
  }
  panel {
    from    = study.allocation
    y       = paths
    series  = epsilon
    y_label = "paths $N_\\ell$"
  }
  panel {
    from    = study.price
    x       = epsilon
    y       = [pow(epsilon, 2) * mc_cost, pow(epsilon, 2) * cost]
    label   = ["plain", "multilevel"]
    log     = "xy"
    x_label = "accuracy $\\varepsilon$"
    y_label = "$\\varepsilon^2 \\times \\text{cost}$"
  }
}

check "price" {
  from  = study.price
  value = estimate
  near  = local.price
}

check "variance_order" {
  from      = study.rates
  where     = level >= 2
  x         = step
  y         = variance
  order     = 2
  tolerance = 0.25 # on grids this coarse the slope is about 2.1
}

check "telescoping" {
  from   = study.rates
  where  = level > 0
  assert = consistency < 1
}
