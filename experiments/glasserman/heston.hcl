# Glasserman, Monte Carlo Methods in Financial Engineering, Example 6.2.2 and
# Figure 6.2.

title = "Bias of two schemes under Heston's model"
seed  = 1

variable "paths" { default = 4194304 }
profile "quick" { paths = 524288 }

# The chapter replaces V by |V| before each step.
model "heston" {
  spot            = 100
  rate            = 0.05
  variance        = 0.04
  mean_reversion  = 1.2
  long_variance   = 0.04
  vol_of_variance = 0.3
  correlation     = -0.5
  boundary        = "reflection"
}

payoff "european" {
  strike   = 100
  maturity = 1
}

# Sobol points resolve the bias at 25 and 100 steps, which as many independent
# paths do not.
estimator "monte_carlo" {
  steps    = sweep.steps
  paths    = var.paths
  sequence = "sobol"
}

study "bias" {
  model     = model.heston
  payoff    = payoff.european
  scheme    = [scheme.euler, scheme.simplified_second_order]
  estimator = estimator.monte_carlo
  reference = estimator.lewis
  sweep { steps = [3, 6, 12, 25, 100] }
}

locals { names = { euler = "Euler", simplified_second_order = "second order" } }

table "biases" {
  from    = study.bias
  caption = "Bias against the Fourier price 10.3009."
  columns = [steps, error]
  pivot   = local.names[scheme]
}

figure "figure_6_2" {
  from    = study.bias
  x       = steps
  y       = abs(error)
  series  = scheme
  rename  = local.names
  log     = "xy"
  slopes  = [-1]
  x_ticks = [3, 6, 12, 25, 100]
  x_label = "time steps $n$"
  y_label = "absolute bias"
  caption = "Bias of Euler's scheme and of the simplified second-order scheme for a call under Heston's model, with 95% intervals; one that leaves the plot includes 0. $S_0 = K = 100$, $V_0 = \\theta = 0.04$, $r = 0.05$, $\\kappa = 1.2$, $\\xi = 0.3$, $\\rho = -0.5$ and $T = 1$; scrambled Sobol points."
}

check "reference" {
  from      = study.bias
  value     = reference
  near      = 10.3009
  tolerance = 0.00005
}

# The bias is not yet a pure power of h, so this compares two grids.
check "euler_falls_at_least_as_h" {
  from    = study.bias
  where   = scheme == "euler" && steps == 25
  value   = error / lookup(study.bias, error, scheme, steps == 3)
  at_most = 3 / 25
}

# The ratio is about 0.04. The bound grows with n, because Euler's bias shrinks
# toward the noise of the quick profile.
check "second_order_is_closer" {
  from    = study.bias
  where   = scheme == "simplified_second_order" && steps <= 12
  value   = abs(error) / lookup(study.bias, abs(error), steps, scheme == "euler")
  at_most = 0.05 + steps / 60
}
