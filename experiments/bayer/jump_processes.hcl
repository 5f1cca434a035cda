# Bayer, section 3.1: paths of Poisson, Merton and variance gamma processes. He
# gives no parameters.

title = "Paths of jump processes"
seed  = 1

variable "paths" { default = 1000000 }
profile "quick" { paths = 50000 }

model "merton" {
  spot           = 100
  rate           = 0.05
  volatility     = 0.15
  intensity      = 5
  jump_mean      = -0.05
  jump_deviation = 0.15
}

estimator "jump_paths" { steps = 1000 }

study "merton" {
  model     = model.merton
  estimator = estimator.jump_paths
}

figure "figure_3_3" {
  from    = study.merton
  x       = time
  y       = S
  x_label = "time $t$"
  y_label = "price $S_t$"
  caption = "A path of Merton's jump diffusion, on a grid that holds its jump times. The parameters are ours: $\\sigma = 0.15$, $r = 0.05$, and five jumps a year whose logarithms have mean $-0.05$ and deviation $0.15$."

  layer {
    type       = "path"
    split      = jumps
    line_width = 0.6
  }
  layer {
    type  = "segments"
    where = jumps > previous(jumps)
    x_end = time
    y_end = lookup(study.merton, first(S), time)
    dash  = "dotted"
    label = "jump"
  }
}

check "merton_path_jumps" {
  from   = study.merton
  assert = max(jumps) > 0 && count() == 1001 + 2 * max(jumps)
}

model "variance_gamma" {
  spot       = 100
  rate       = 0.05
  volatility = 0.2
  theta      = -0.14
  nu         = 0.1
  method     = sweep.method
}

estimator "sample_paths" { steps = 1000 }

study "variance_gamma" {
  model     = model.variance_gamma
  estimator = estimator.sample_paths
  sweep { method = ["gamma_difference", "subordination"] }
}

figure "figure_3_4" {
  from     = study.variance_gamma
  type     = "steps"
  panel_by = method
  share    = "y"
  x        = time
  y        = X - log(100) - (0.05 + log(1 + 0.14 * 0.1 - 0.02 * 0.1) / 0.1) * time
  rename   = { gamma_difference = "difference of two gamma processes", subordination = "Brownian motion on a gamma clock" }
  x_label  = "time $t$"
  y_label  = "$Z_t$"
  caption  = "Paths of the variance gamma process, by each of its two constructions. It moves by infinitely many jumps, nearly all too small to see. The parameters are ours: $\\sigma = 0.2$, $\\theta = -0.14$ and $\\nu = 0.1$."
}

payoff "european" {
  strike   = 100
  maturity = 1
}

estimator "monte_carlo" {
  paths = var.paths
  steps = 4
}

study "prices" {
  model     = model.variance_gamma
  payoff    = payoff.european
  estimator = estimator.monte_carlo
  reference = estimator.lewis
  sweep { method = ["gamma_difference", "subordination"] }
}

check "both_constructions_have_the_law" {
  from   = study.prices
  series = method
  value  = error
  near   = 0
}

estimator "poisson_paths" {
  type   = "jump_paths"
  steps  = 16
  paths  = 2000
  method = sweep.method
}

study "poisson" {
  model     = model.merton
  estimator = estimator.poisson_paths
  sweep { method = ["arrivals", "order_statistics", "bridge"] }
}

figure "poisson_paths" {
  from     = study.poisson
  where    = path <= 3
  type     = "steps"
  panel_by = method
  share    = "y"
  columns  = 3
  x        = time
  y        = jumps
  series   = path
  legend   = "none"
  rename   = { order_statistics = "order statistics", bridge = "bridge on 16 steps" }
  x_label  = "time $t$"
  y_label  = "$N_t$"
  caption  = "Three paths of a Poisson process of intensity 5, by each method."
}

check "poisson_mean" {
  from   = study.poisson
  where  = time == 0.5
  series = method
  value  = mean(jumps)
  near   = 2.5
}

check "poisson_variance" {
  from       = study.poisson
  where      = time == 0.5
  series     = method
  value      = mean(pow(jumps - 2.5, 2))
  near       = 2.5
  resolution = 0.5
}
