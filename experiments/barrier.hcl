title   = "A down-and-out call: four ways to watch the barrier"
seed    = 1
include = ["black_scholes.hcl"]

variable "paths" { default = 4000000 }
variable "epsilon" { default = 0.005 }
profile "quick" {
  paths   = 1000000
  epsilon = 0.02
}

payoff "watched" {
  type      = "barrier"
  knock     = "down_and_out"
  barrier   = 90
  strike    = 100
  maturity  = 1
  treatment = sweep.treatment
}

estimator "monte_carlo" {
  paths = var.paths
  steps = sweep.steps
}

# The exact scheme has no error of its own, so the bias is the treatment's.
study "bias" {
  model     = model.black_scholes
  payoff    = payoff.watched
  scheme    = scheme.exact
  estimator = estimator.monte_carlo
  reference = estimator.closed_form
  sweep {
    treatment = ["grid", "shift", "bridge", "survival"]
    steps     = [2, 4, 8, 16, 32, 64, 128]
  }
}

figure "bias" {
  from    = study.bias
  caption = "The error of each treatment, with 95% intervals. Grid points alone miss the crossings between them; the Brownian bridge sees them all."
  x       = steps
  y       = error
  x_label = "time steps"
  y_label = "estimate less exact price"
  series  = treatment
  log     = "x"
  rule { y = 0 }
}

# The next term, of order 1, still lowers the slope at these step sizes.
check "the_grid_has_order_one_half" {
  from      = study.bias
  where     = treatment == "grid" && steps >= 16
  x         = step
  y         = error
  order     = 0.5
  tolerance = 0.2
}

check "the_bridge_has_no_bias" {
  from   = study.bias
  where  = treatment == "bridge" || treatment == "survival"
  series = treatment
  value  = error
  near   = 0
}

# All eight options. The default treatment, survival, is exact in one step here.

payoff "barrier" {
  knock    = sweep.knock
  barrier  = sweep.barrier
  right    = sweep.right
  strike   = 100
  maturity = 1
}

estimator "one_step" {
  type  = "monte_carlo"
  paths = var.paths
  steps = 1
}

study "prices" {
  model     = model.black_scholes
  payoff    = payoff.barrier
  estimator = estimator.one_step
  reference = estimator.closed_form
  sweep {
    zip {
      knock   = ["down_and_out", "down_and_in", "up_and_out", "up_and_in"]
      barrier = [85, 85, 120, 120]
    }
    right = ["call", "put"]
  }
}

table "prices" {
  from    = study.prices
  caption = "All eight barrier options, beside their closed forms."
  columns = [knock, barrier, right, estimate, reference]
}

check "prices" {
  from  = study.prices
  value = error
  near  = 0
}

# On a model with no exact scheme, use Milstein's with mlmc. Few paths come near
# the barrier, so the run warns of high kurtosis on its fine levels.

estimator "mlmc" { epsilon = var.epsilon }

study "multilevel" {
  model     = model.black_scholes
  payoff    = payoff.watched
  scheme    = scheme.milstein
  estimator = estimator.mlmc
  reference = estimator.closed_form
  sweep { treatment = ["survival"] }
}

check "multilevel_price" {
  from  = study.multilevel
  value = error
  near  = 0
}
