title   = "Multilevel quasi-Monte Carlo for a European call"
seed    = 1
include = ["black_scholes.hcl"]

variable "epsilons" { default = [0.05, 0.02, 0.01, 0.005, 0.002, 0.001] }
profile "quick" { epsilons = [0.05, 0.02, 0.01, 0.005] }

locals { names = { random = "MLMC", sobol = "MLQMC, Sobol", lattice = "MLQMC, lattice" } }

# Any sequence but "random" makes it multilevel quasi-Monte Carlo.
estimator "mlmc" {
  epsilon  = sweep.epsilon
  sequence = sweep.sequence
}

estimator "by_level" {
  type     = "mlmc"
  epsilon  = 0.01
  sequence = sweep.sequence
  by_level = true
}

study "price" {
  model     = model.black_scholes
  payoff    = payoff.european
  scheme    = scheme.milstein
  estimator = estimator.mlmc
  reference = estimator.closed_form
  sweep {
    sequence = ["random", "sobol", "lattice"]
    epsilon  = var.epsilons
  }
}

study "levels" {
  model     = model.black_scholes
  payoff    = payoff.european
  scheme    = scheme.milstein
  estimator = estimator.by_level
  sweep { sequence = ["random", "sobol", "lattice"] }
}

table "prices" {
  from    = study.price
  caption = "Prices, their cost in path steps, and the saving over multilevel Monte Carlo."
  columns = [sequence, epsilon, estimate, error, levels, cost]
  column "saving" {
    value  = lookup(study.price, cost, epsilon, sequence == "random") / cost
    digits = 3
  }
}

figure "cost" {
  caption = "Quasi-random points help most on the coarse levels, where multilevel Monte Carlo does most of its work."
  series  = sequence
  rename  = local.names
  panel {
    from    = study.levels
    title   = "paths for $\\varepsilon = 0.01$"
    x       = level
    y       = paths
    x_label = "level $\\ell$"
    y_label = "paths $N_\\ell$"
    log     = "y"
  }
  panel {
    from    = study.price
    title   = "cost"
    x       = epsilon
    y       = pow(epsilon, 2) * cost
    x_label = "$\\varepsilon$"
    y_label = "$\\varepsilon^2 \\times \\text{cost}$"
    log     = "xy"
  }
}

check "prices" {
  from   = study.price
  series = sequence
  value  = error
  near   = 0
}

check "saving" {
  from     = table.prices
  where    = sequence != "random" && epsilon <= 0.01
  series   = sequence
  value    = saving
  at_least = 20
}
