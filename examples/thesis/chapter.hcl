# Every figure, table and number in thesis.tex. In this folder:
#
#   mcexp run chapter.hcl --out out && pdflatex thesis && pdflatex thesis

title = "Multilevel Monte Carlo for a European call"
seed  = 1

variable "paths" { default = 100000 }

locals {
  schemes = { euler = "Euler", milstein = "Milstein" }
}

model "black_scholes" {
  spot       = 100
  rate       = 0.05
  volatility = 0.2
}

payoff "european" {
  strike   = 100
  maturity = 1
}

estimator "levels" {
  levels = 7
  paths  = var.paths
}

estimator "mlmc" {
  epsilon = sweep.epsilon
}

study "rates" {
  model     = model.black_scholes
  payoff    = payoff.european
  scheme    = [scheme.euler, scheme.milstein]
  estimator = estimator.levels
}

study "price" {
  model     = model.black_scholes
  payoff    = payoff.european
  scheme    = [scheme.euler, scheme.milstein]
  estimator = estimator.mlmc
  sweep {
    epsilon = [0.1, 0.05, 0.02, 0.01]
  }
}

# A surface needs a payoff for each strike and maturity.
payoff "swept" {
  type     = "european"
  strike   = sweep.strike
  maturity = sweep.maturity
}

study "surface" {
  model     = model.black_scholes
  payoff    = payoff.swept
  estimator = estimator.cos
  sweep {
    strike   = linspace(60, 140, 17)
    maturity = linspace(0.1, 2, 20)
  }
}

figure "convergence" {
  from    = study.rates
  where   = level > 0
  x       = step
  series  = scheme
  rename  = local.schemes
  log     = "xy"
  fit     = level >= 3
  x_label = "time step $h_\\ell$"

  panel {
    y       = variance
    slopes  = [1, 2]
    y_label = "$\\operatorname{Var}[P_\\ell - P_{\\ell-1}]$"
  }
  panel {
    y       = abs(mean)
    fit     = false
    slopes  = [1]
    y_label = "$|\\mathbb{E}[P_\\ell - P_{\\ell-1}]|$"
  }
}

figure "cost" {
  from    = study.price
  x       = epsilon
  y       = [pow(epsilon, 2) * cost, pow(epsilon, 2) * mc_cost]
  label   = ["multilevel", "plain"]
  series  = scheme
  rename  = local.schemes
  log     = "xy"
  height  = 6
  x_label = "accuracy $\\varepsilon$"
  y_label = "$\\varepsilon^2 \\times \\text{cost}$"
}

figure "surface" {
  from    = study.surface
  type    = "surface"
  x       = strike
  y       = maturity
  z       = estimate
  height  = 7
  x_label = "strike $K$"
  y_label = "maturity $T$"
  z_label = "price"
}

table "prices" {
  from    = study.price
  caption = "The price at each accuracy $\\varepsilon$, with its standard error."
  pivot   = { euler = "Euler", milstein = "Milstein" }[scheme]
  spread  = [price, levels]

  column "epsilon" {
    value = epsilon
    label = "$\\varepsilon$"
  }
  column "price" { value = estimate }
  column "levels" { value = levels }
}

value "path_count" { value = var.paths }

value "call_price" {
  from  = study.price
  where = scheme == "milstein" && epsilon == 0.01
  value = estimate
}

value "milstein_order" {
  from  = study.rates
  where = scheme == "milstein" && level >= 3
  value = order(step, variance)
}

check "milstein_order" {
  from      = study.rates
  where     = scheme == "milstein" && level >= 3
  x         = step
  y         = variance
  order     = 2
  tolerance = 0.15
}

check "price" {
  from  = study.price
  value = estimate
  near  = 10.450584 # the Black-Scholes formula
}
