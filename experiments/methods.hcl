# Three ways to one price: Monte Carlo, the COS expansion and finite differences,
# by error against counted work.

title   = "Monte Carlo, COS and finite differences"
seed    = 1
include = ["black_scholes.hcl"]

variable "replicates" { default = 64 }
profile "quick" { replicates = 32 }

estimator "monte_carlo" {
  paths = sweep.paths
  steps = 1
}

estimator "cos" { terms = sweep.terms }

estimator "finite_difference" {
  space_steps = 5 * sweep.steps
  steps       = sweep.steps
}

study "monte_carlo" {
  model      = model.black_scholes
  payoff     = payoff.european
  estimator  = estimator.monte_carlo
  reference  = estimator.closed_form
  replicates = var.replicates
  sweep { paths = [10, 100, 1000, 1e4, 1e5, 1e6] }
}

study "cos" {
  model     = model.black_scholes
  payoff    = payoff.european
  estimator = estimator.cos
  reference = estimator.closed_form
  sweep { terms = [8, 12, 16, 20, 24, 28, 32, 36] }
}

study "finite_difference" {
  model     = model.black_scholes
  payoff    = payoff.european
  estimator = estimator.finite_difference
  reference = estimator.closed_form
  sweep { steps = [8, 16, 32, 64, 128, 256, 512] }
}

figure "error_against_cost" {
  from    = [study.monte_carlo, study.finite_difference, study.cos]
  x       = cost
  y       = rms(error)
  series  = source
  log     = "xy"
  slopes  = [-0.5, -1]
  rename  = { monte_carlo = "Monte Carlo", finite_difference = "Crank-Nicolson", cos = "COS" }
  x_label = "cost: paths, grid nodes or terms"
  y_label = "root-mean-square error"
  caption = "Error of a European call against the work done. In one dimension, and with a known characteristic function, Monte Carlo is the last choice."
}

table "errors" {
  from    = [study.monte_carlo, study.finite_difference, study.cos]
  columns = [source, cost]
  series  = source

  column "rms" {
    value = rms(error)
    label = "error"
  }
}

check "monte_carlo_order" {
  from      = study.monte_carlo
  x         = cost
  y         = rms(error)
  order     = -0.5
  tolerance = 0.1
}

check "finite_difference_order" {
  from      = study.finite_difference
  x         = cost
  y         = error
  order     = -1
  tolerance = 0.1
}

# Faster than any power: four more terms divide the error by ten, and then by more.
check "cos_converges_exponentially" {
  from   = study.cos
  where  = terms >= 16
  assert = abs(error) < pow(10, 3 - terms / 4)
}
