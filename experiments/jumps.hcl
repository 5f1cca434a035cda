# Each jump model, simulated and by Fourier inversion; and jumps in an equation
# of your own, on a fixed grid and on a jump-adapted one.

title = "Jump models"
seed  = 1

variable "paths" { default = 400000 }
profile "quick" { paths = 40000 }

model "merton" {
  spot           = 100
  rate           = 0.05
  volatility     = 0.2
  intensity      = 1
  jump_mean      = -0.1
  jump_deviation = 0.15
}

model "kou" {
  spot           = 100
  rate           = 0.05
  volatility     = 0.16
  intensity      = 1
  up_probability = 0.4
  up_decay       = 10
  down_decay     = 5
}

model "hyper_exponential" {
  spot           = 100
  rate           = 0.05
  volatility     = 0.1
  up_intensity   = [0.5, 5]
  up_decay       = [10, 40]
  down_intensity = [0.5, 5]
  down_decay     = [4, 25]
}

model "variance_gamma" {
  spot       = 100
  rate       = 0.05
  volatility = 0.12
  theta      = -0.14
  nu         = 0.2
}

model "cgmy" {
  spot = 100
  rate = 0.1
  c    = 1
  g    = 5
  m    = 5
  y    = 0.5
}

model "tempered_stable" {
  spot       = 100
  rate       = 0.05
  up_scale   = 0.5
  up_decay   = 12
  up_index   = 0.4
  down_scale = 0.05
  down_decay = 3
  down_index = 1.4
}

model "stable" {
  spot       = 100
  rate       = 0.05
  index      = 1.6
  up_scale   = 0
  down_scale = 0.02
}

model "beta" {
  spot    = 100
  rate    = 0.05
  c1      = 2
  alpha1  = 2
  beta1   = 6
  lambda1 = 2
  c2      = 3
  alpha2  = 1.5
  beta2   = 5
  lambda2 = 1
}

payoff "european" {
  strike   = 100
  maturity = 1
}

estimator "monte_carlo" {
  paths = var.paths
  steps = 1
}

study "models" {
  model = [
    model.merton, model.kou, model.hyper_exponential, model.variance_gamma,
    model.cgmy, model.tempered_stable, model.stable, model.beta,
  ]
  payoff    = payoff.european
  estimator = estimator.monte_carlo
  reference = estimator.lewis
}

table "models" {
  from    = study.models
  caption = "The European call, simulated and by Lewis's integral."
  columns = [model, estimate, reference, error]

  column "reference" { decimals = 6 }
}

check "simulation_agrees_with_fourier" {
  from   = study.models
  series = model
  value  = error
  near   = 0
}

# Merton's model again, as dS = r·S·dt + σ·S·dW + S·dL.
model "own" {
  type = "sde"
  rate = 0.05
  state "S" {
    initial   = 100
    drift     = 0.05 * S
    diffusion = [0.2 * S]
  }
  jump {
    process     = model.merton
    coefficient = [S]
    relative    = true
  }
}

scheme "jump_adapted" { scheme = scheme.milstein }

estimator "levels" {
  levels = 7
  paths  = var.paths
}

study "grids" {
  model     = model.own
  payoff    = payoff.european
  scheme    = [scheme.euler, scheme.jump_adapted]
  estimator = estimator.levels
}

figure "variance" {
  from    = study.grids
  where   = level > 0
  x       = step
  y       = variance
  series  = scheme
  log     = "xy"
  slopes  = [1, 2]
  fit     = level >= 4
  rename  = { euler = "Euler, fixed grid", jump_adapted = "Milstein, jump-adapted" }
  x_label = "time step $h_\\ell$"
  y_label = "variance $V_\\ell$"
  caption = "Variance of the correction on each level, for Merton's model written as an equation."
}

check "variance_order" {
  from      = study.grids
  where     = level >= 4
  series    = scheme
  x         = step
  y         = variance
  order     = { euler = 1, jump_adapted = 2 }[scheme]
  tolerance = 0.2
}

check "both_grids_give_the_price" {
  from   = study.grids
  series = scheme
  value  = sum(mean)
  near   = 12.761289 # Merton's series
}
