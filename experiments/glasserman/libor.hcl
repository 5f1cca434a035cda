# Glasserman, Monte Carlo Methods in Financial Engineering, Figure 6.3.

title = "Bias of a 20-year caplet in the LIBOR market model"
seed  = 1

variable "paths" { default = 524288 }
profile "quick" { paths = 65536 }

# The chapter gives neither the curve nor the volatilities.
model "libor" {
  tenor      = 0.5
  forwards   = linspace(0.05, 0.07, 41)
  volatility = [0.12 + 0.12 * exp(-0.1 * tau)]
}

payoff "caplet" {
  strike   = 0.07
  maturity = 20
}

scheme "log_euler" {
  type      = "euler"
  transform = "log"
}

scheme "log_second_order" {
  type      = "second_order"
  transform = "log"
}

estimator "monte_carlo" {
  steps    = 40 * sweep.per_period
  paths    = var.paths
  sequence = "sobol"
}

study "bias" {
  model     = model.libor
  payoff    = payoff.caplet
  scheme    = [scheme.euler, scheme.log_euler, scheme.second_order, scheme.log_second_order]
  estimator = estimator.monte_carlo
  reference = estimator.closed_form # Black's formula
  sweep { per_period = [1, 2, 4] }
}

locals {
  names = {
    euler        = "Euler, rates", log_euler = "Euler, logarithms",
    second_order = "second order, rates", log_second_order = "second order, logarithms"
  }
}

table "biases" {
  from    = study.bias
  caption = "Bias as a percentage of Black's price."
  pivot   = "${per_period} a period"

  column "method" { value = local.names[scheme] }
  column "bias" { value = 100 * error / reference }
}

figure "figure_6_3" {
  from    = study.bias
  x       = per_period
  y       = 100 * error / reference
  series  = scheme
  rename  = local.names
  log     = "x"
  x_ticks = [1, 2, 4]
  x_label = "steps in each accrual period"
  y_label = "bias (% of the price)"
  caption = "Bias of an at-the-money six-month caplet that resets in 20 years, against Black's formula, with 95% intervals from scrambled Sobol points. The forward rates rise from 5% to 7%, and the one-factor volatility is $0.12 + 0.12\\,e^{-\\tau/10}$ at a time $\\tau$ before the reset; both are our choice."

  rule { y = 0 }
}

check "euler_is_first_order" {
  from      = study.bias
  where     = scheme == "euler"
  x         = step
  y         = error
  order     = 1
  tolerance = 0.25
}

check "second_order_is_closer" {
  from    = study.bias
  where   = contains(["second_order", "log_second_order"], scheme) && per_period == 1
  value   = abs(error) / lookup(study.bias, abs(error), per_period, scheme == "euler")
  at_most = 0.25
}
