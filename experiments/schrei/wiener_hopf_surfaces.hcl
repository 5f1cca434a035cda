# Schrei, section 6.6.1: barrier calls under three β-processes.
#
# His payoff is up-and-in. Upward jumps decay at rate α₁β₁ < 2 in all three
# models, so that it has infinite variance. The bounded up-and-out call is
# sampled, and taken from the Fourier price of the plain call.

title = "Wiener-Hopf multilevel Monte Carlo for the β-family"
seed  = 1

variable "epsilon" { default = 0.005 }
variable "maturities" { default = 200 }
variable "paths" { default = 400000 }

profile "quick" {
  epsilon    = 0.02
  maturities = 8
  paths      = 20000
}

locals {
  processes = [
    { name = "pure_jump", sigma = 0, c = [1.5, 1], alpha = [1, 1.5], beta = [1.5, 1.5], lambda = [2, 2] },
    { name = "with_diffusion", sigma = 1, c = [1.5, 1], alpha = [1, 1.5], beta = [1.5, 1.5], lambda = [2, 2] },
    { name = "finite_variation", sigma = 1, c = [0.8, 1.3], alpha = [1.2, 1.7], beta = [1, 1.6], lambda = [1.4, 0.5] },
  ]
}

# The drift μ is the mean of the log return after one year. Nothing is discounted.
model "beta" {
  spot       = 6
  rate       = 0
  drift      = 1
  volatility = sweep.model.sigma
  c1         = sweep.model.c[0]
  alpha1     = sweep.model.alpha[0]
  beta1      = sweep.model.beta[0]
  lambda1    = sweep.model.lambda[0]
  c2         = sweep.model.c[1]
  alpha2     = sweep.model.alpha[1]
  beta2      = sweep.model.beta[1]
  lambda2    = sweep.model.lambda[1]
}

payoff "up_and_in" {
  type     = "barrier"
  strike   = 5
  barrier  = 10
  knock    = "up_and_in"
  maturity = 1
}

estimator "wiener_hopf_surface" {
  spots      = linspace(0.25, 10, 40)
  maturities = linspace(1 / var.maturities, 1, var.maturities)
  levels     = 7
  epsilon    = var.epsilon
}

study "surfaces" {
  model     = model.beta
  payoff    = payoff.up_and_in
  estimator = estimator.wiener_hopf_surface
  sweep { model = local.processes }
}

function "both" {
  params = [symbol, values]
  result = format("$%s_1 = %g$, $%s_2 = %g$", symbol, values[0], symbol, values[1])
}

figure "figure_6" {
  for_each = { for i, process in local.processes : i + 1 => process }
  from     = study.surfaces
  where    = model == each.value.name
  x        = spot
  y        = maturity
  x_label  = "spot $S_0$"
  y_label  = "maturity $t$"
  columns  = 2
  caption  = "Barrier calls with $K = 5$ and $B = 10$ under the β-process with $\\mu = 1$, $\\sigma = ${each.value.sigma}$, ${both("C", each.value.c)}, ${both("\\alpha", each.value.alpha)}, ${both("\\beta", each.value.beta)}, ${both("\\lambda", each.value.lambda)}, where $\\mu = \\mathbb{E}X_1$. Levels 0 to 7, on 40 spots and ${var.maturities} maturities. The up-and-in call is the Fourier price less the sampled up-and-out call, so the two share their errors. Bands are 95% intervals."

  panel {
    type    = "surface"
    z       = estimate
    z_label = "price"
    title   = "up-and-in"
  }
  panel {
    type    = "surface"
    z       = knock_out
    z_label = "price"
    title   = "up-and-out"
    view    = [55, 25]
  }
  panel {
    type    = "heatmap"
    z       = 1000 * std_error
    title   = "sampling error"
    z_label = "standard error $\\times 10^3$"
  }
  panel {
    where   = contains([0.125, 0.25, 0.5, 1], maturity)
    y       = knock_out
    series  = maturity
    errors  = "band"
    y_label = "price"
    title   = "up-and-out, by maturity"
  }
}

table "errors" {
  from    = study.surfaces
  caption = "The largest errors on each surface. The bias is the size of the last level's mean, which includes that level's noise."
  columns = [model]

  column "largest_std_error" {
    value = max(std_error)
    label = "standard error"
  }
  column "largest_bias" {
    value = max(bias)
    label = "bias"
  }
  column "largest_truncation" {
    value = max(truncation)
    label = "truncation"
  }
}

check "epsilon_is_reached" {
  from   = study.surfaces
  assert = std_error <= var.epsilon
}

# The stated standard error must be the scatter of independent runs.
estimator "small_surface" {
  type       = "wiener_hopf_surface"
  spots      = [4, 8]
  maturities = [0.75, 1]
  levels     = 2
  roots      = 16
  epsilon    = 0.05
}

study "repeated" {
  model      = model.beta
  payoff     = payoff.up_and_in
  estimator  = estimator.small_surface
  replicates = 200
  sweep { model = [local.processes[0]] }
}

table "scatter" {
  from    = study.repeated
  caption = "The standard deviation of 200 small surfaces, over their stated standard error."
  columns = [spot, maturity]

  column "ratio" { value = sd(estimate) / rms(std_error) }
}

check "sampling_error" {
  from       = table.scatter
  value      = ratio
  near       = 1
  resolution = 0.25
}

check "truncation_error" {
  from   = study.surfaces
  assert = truncation <= 1e-4
}

check "price_rises_with_spot" {
  from   = study.surfaces
  assert = spot == 0.25 || estimate > previous(estimate, model, maturity) - 4 * std_error
}

# A second method: all but the smallest jumps, with Brownian bridges between them.
payoff "up_and_out" {
  type     = "barrier"
  strike   = 5
  barrier  = 10
  knock    = "up_and_out"
  maturity = sweep.maturity
}

estimator "monte_carlo" {
  paths = var.paths
  steps = 1
}

study "jump_adapted" {
  model     = model.beta
  payoff    = payoff.up_and_out
  scheme    = scheme.jump_adapted
  estimator = estimator.monte_carlo
  sweep {
    model    = local.processes
    maturity = [0.125, 0.375, 1]
  }
}

table "two_methods" {
  from    = study.jump_adapted
  caption = "The up-and-out call at $S_0 = 6$, by two methods."
  columns = [model, maturity]

  column "wiener_hopf" {
    value = lookup(study.surfaces, knock_out, model, maturity, spot == 6)
    label = "Wiener-Hopf"
  }
  column "adapted" {
    value = estimate
    label = "jump-adapted"
  }
  column "distance" {
    value       = (wiener_hopf - adapted) / std_error(wiener_hopf - adapted)
    label       = "standard errors apart"
    uncertainty = "none"
    decimals    = 1
  }
}

check "two_methods" {
  from       = study.jump_adapted
  value      = estimate
  near       = lookup(study.surfaces, knock_out, model, maturity, spot == 6)
  resolution = 6 * var.epsilon
}

# The surfaces' noise hides a tenth or more of the smallest prices above. The
# sum of the nine is known far better.
check "two_methods_in_sum" {
  from       = study.jump_adapted
  value      = sum(lookup(study.surfaces, knock_out, model, maturity, spot == 6)) / sum(estimate)
  near       = 1
  resolution = 4 * var.epsilon
}

# In the default run the methods are three standard errors apart at one point.
# This prices it again on new Wiener-Hopf paths.
estimator "one_level" {
  type  = "monte_carlo"
  paths = var.paths / 2
  steps = 128
}

study "worst_point" {
  model     = model.beta
  payoff    = payoff.up_and_out
  scheme    = scheme.wiener_hopf
  estimator = estimator.one_level
  sweep {
    model    = [local.processes[0]]
    maturity = [0.375]
  }
}

check "worst_point" {
  from       = study.worst_point
  value      = estimate
  near       = lookup(study.jump_adapted, estimate, model, maturity)
  resolution = 10 / sqrt(var.paths)
}

# The Fourier part, by parity: call = put + E[S] − K. The put is bounded, so it
# can be sampled. E[S] = S₀·exp(κt), where κ = μ + σ²/2 + ∫(eˣ − 1 − x)ν(dx) is
# integrated here from the jump density, by the trapezoidal rule in log |x|.
function "jump_growth" {
  params = [p, side, sign]
  result = 0.25 * sum([
    for x in [for u in range(-17, 5.25, 0.25) : exp(u)] :
    x * (exp(sign * x) - 1 - sign * x) * p.c[side] * exp(-p.alpha[side] * p.beta[side] * x) / pow(1 - exp(-p.beta[side] * x), p.lambda[side])
  ])
}

locals {
  growth = { for p in local.processes : p.name => 1 + pow(p.sigma, 2) / 2 + jump_growth(p, 0, 1) + jump_growth(p, 1, -1) }
}

payoff "put" {
  type     = "european"
  right    = "put"
  strike   = 5
  maturity = sweep.maturity
}

estimator "put_paths" {
  type  = "monte_carlo"
  paths = 40000
  steps = 1
}

study "puts" {
  model     = model.beta
  payoff    = payoff.put
  scheme    = scheme.jump_adapted
  estimator = estimator.put_paths
  sweep {
    model    = local.processes
    maturity = [0.125, 1]
  }
}

table "calls" {
  from    = study.puts
  caption = "The call without a barrier at $S_0 = 6$, by two methods."
  columns = [model, maturity]

  column "fourier" {
    value    = lookup(study.surfaces, vanilla, model, maturity, spot == 6)
    label    = "Fourier"
    decimals = 4
  }
  column "parity" {
    value = estimate + 6 * exp(local.growth[model] * maturity) - 5
    label = "from the sampled put"
  }
}

check "fourier_part" {
  from       = table.calls
  value      = parity
  near       = fourier
  resolution = 0.04
}
