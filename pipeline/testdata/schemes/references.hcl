# Errors against other schemes and typed solutions, extra normals, and divergence.

seed = 1

model "pair" {
  type        = "black_scholes"
  spot        = [1, 2]
  rate        = 0.05
  volatility  = [0.2, 0.4]
  correlation = 0.5
}

scheme "solution" {
  value = [for i, s in [volatility1, volatility2] : x0[i + 1] * exp((rate - s * s / 2) * t + s * W[i + 1])]
}

estimator "strong_error" {
  steps            = 4
  paths            = 1000
  norm             = 1
  refinement       = 8
  reference_scheme = sweep.reference.scheme
}

study "errors" {
  model     = model.pair
  scheme    = scheme.euler
  estimator = estimator.strong_error
  sweep {
    reference = [
      { name = "built in", scheme = null },
      { name = "typed", scheme = scheme.solution },
      { name = "second order", scheme = scheme.second_order },
    ]
  }
}

check "a_typed_solution_is_the_exact_scheme" {
  from   = study.errors
  where  = reference == "typed"
  assert = abs(estimate - lookup(study.errors, estimate, reference == "built in")) < 1e-13
}

check "a_fine_scheme_comes_close" {
  from   = study.errors
  where  = reference == "second order"
  assert = abs(estimate / lookup(study.errors, estimate, reference == "built in") - 1) < 0.15
}

# A step that reads the time integrals shares them with one that reads areas too.
# Both of these are exact.

model "integrated" {
  type = "sde"
  state "X" {
    initial   = 0
    diffusion = [1, 1]
  }
  state "Y" {
    initial = 0
    drift   = X
  }
}

locals {
  integrated = x + h * drift(x) + diffusion(x, dW) + along(diffusion(x, dI), drift(x))
}

scheme "integrals" {
  type = "formula"
  next = local.integrated
}

scheme "areas" {
  type = "formula"
  next = local.integrated + 1e-30 * area(1, 2)
}

study "integrals" {
  model     = model.integrated
  scheme    = scheme.integrals
  estimator = estimator.strong_error
  sweep { reference = [{ name = "areas", scheme = scheme.areas }] }
}

check "integrals_are_shared" {
  from   = study.integrals
  assert = estimate < 1e-13
}

# A scheme's own normals add up over a coarse step, so here the levels agree.

model "brownian" {
  type = "sde"
  state "X" {
    initial   = 0
    diffusion = [1]
  }
}

scheme "own_normals" {
  type = "formula"
  next = x + sqrt(h) * (0.6 * normal(1) + 0.8 * normal(2)) + h * (uniform(1) < 2 ? 0 : 1)
}

payoff "square" {
  type     = "formula"
  maturity = 1
  value    = X * X
}

estimator "levels" {
  levels     = 2
  refinement = 3
  paths      = 20000
}

study "normals" {
  model     = model.brownian
  payoff    = payoff.square
  scheme    = scheme.own_normals
  estimator = estimator.levels
}

check "normals_have_their_law" {
  from  = study.normals
  value = payoff_mean
  near  = 1
}

check "normals_couple" {
  from   = study.normals
  where  = level > 0
  assert = variance < 1e-25
}

# y = 0.01 + W·√y has one root, but for W > 0.2 Newton's steps from 0.01 lead to 0.
# Its √y is (W + √(W² + 0.04))/2.

scheme "detour" {
  type = "formula"
  solve "y" {
    start  = 0.01
    equals = 0.01 + dW * sqrt(y)
  }
  next = 2 * sqrt(y) - sqrt(dW * dW + 0.04)
}

estimator "one_step" {
  type             = "strong_error"
  steps            = 1
  paths            = 1000
  reference_scheme = scheme.exact
}

study "detour" {
  model     = model.brownian
  scheme    = scheme.detour
  estimator = estimator.one_step
}

check "the_root_is_found_to_rounding" {
  from   = study.detour
  assert = estimate < 1e-14
}

# y = W + y² has a root only if W ≤ ¼, and it is (1 − √(1 − 4W))/2.

scheme "partial" {
  type = "formula"
  solve "y" { equals = x + dW + y * y }
  next = y
}

payoff "increment" {
  type     = "formula"
  maturity = 1
  value    = X - X * X
}

estimator "counting" {
  type           = "monte_carlo"
  steps          = 1
  paths          = 20000
  count_diverged = true
}

study "unsolved" {
  model     = model.brownian
  payoff    = payoff.increment
  scheme    = scheme.partial
  estimator = estimator.counting
}

# Both within four standard errors.
check "unsolved_paths_are_counted" {
  from   = study.unsolved
  assert = abs(diverged / paths - norm_cdf(-0.25)) < 0.014 && abs(finite_estimate + norm_pdf(0.25) / norm_cdf(0.25)) < 0.024
}
