# Schrei, sections 6.1 to 6.4: the factorisation, the limits of the Wiener-Hopf
# walk, and the variance order ½ of its levels.

title = "Convergence of the Wiener-Hopf method"
seed  = 1

variable "paths" { default = 300000 }
profile "quick" { paths = 100000 }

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

# The factors multiply to q/(q + ψ).

estimator "wiener_hopf_factors" {
  intensity   = 16
  frequencies = geomspace(1, 10000, 41)
  roots       = sweep.roots
}

study "factors" {
  model     = model.beta
  estimator = estimator.wiener_hopf_factors
  sweep { roots = [32, 64, 128, 256] }
}

figure "factors" {
  from    = study.factors
  x       = frequency
  log     = "xy"
  x_label = "frequency $u$"
  caption = "The Wiener-Hopf factors of a β-process with $\\lambda_1 = 2$ and $\\lambda_2 = 1$ at $q = 16$, and the error of their product by the number of roots that are kept exactly."

  panel {
    where   = roots == 64
    y       = [supremum, infimum, exact]
    label   = ["$|\\phi_q^+|$", "$|\\phi_q^-|$", "$|q/(q + \\psi)|$"]
    y_label = "modulus"
  }
  panel {
    y       = defect
    series  = roots
    y_label = "$|\\phi_q^+ \\phi_q^- - q/(q + \\psi)|$"
  }
}

check "factors_multiply" {
  from    = study.factors
  where   = roots == 256
  value   = defect
  at_most = 1e-6
}

# As the jumps vanish, the walk gives the Black-Scholes formulas.

model "fading" {
  type       = "beta"
  spot       = 100
  rate       = 0.05
  volatility = 0.2
  c1         = sweep.activity
  alpha1     = 2
  beta1      = 6
  lambda1    = 1.5
  c2         = sweep.activity
  alpha2     = 1.5
  beta2      = 5
  lambda2    = 1.5
}

payoff "barrier" {
  strike   = 100
  barrier  = 85
  knock    = "down_and_out"
  maturity = 1
}

payoff "lookback" { maturity = 1 }

estimator "monte_carlo" {
  paths = var.paths
  steps = 256
}

study "vanishing_jumps" {
  model     = model.fading
  payoff    = [payoff.barrier, payoff.lookback]
  scheme    = scheme.wiener_hopf
  estimator = estimator.monte_carlo
  sweep { activity = [1, 0.1, 0.0001] }
}

locals { black_scholes = { barrier = 9.949270309, lookback = 17.216802237 } }

table "vanishing_jumps" {
  from    = study.vanishing_jumps
  caption = "The down-and-out and floating-strike lookback calls on 256 exponential steps, as the activity $C_1 = C_2$ of the jumps falls."
  columns = [payoff, activity, estimate]

  column "black_scholes" {
    value = local.black_scholes[payoff]
    label = "Black-Scholes"
  }
}

check "black_scholes_limit" {
  from   = study.vanishing_jumps
  where  = activity == 0.0001
  series = payoff
  value  = estimate
  near   = local.black_scholes[payoff]
}

# A payoff of the end point tends to its Fourier price, with an error like 1/n.

payoff "european" {
  strike   = 100
  maturity = 1
}

estimator "refined" {
  type  = "monte_carlo"
  paths = sweep.steps <= 8 ? 200 * var.paths : var.paths
  steps = sweep.steps
}

study "end_point" {
  model     = model.beta
  payoff    = payoff.european
  scheme    = scheme.wiener_hopf
  estimator = estimator.refined
  reference = estimator.lewis
  sweep { steps = [2, 3, 4, 6, 8, 256] }
}

table "end_point" {
  from    = study.end_point
  caption = "The European call against its Fourier price."
  columns = [steps, estimate, reference, error]
}

check "fourier_limit" {
  from  = study.end_point
  where = steps == 256
  value = error
  near  = 0
}

check "weak_order" {
  from      = study.end_point
  where     = steps <= 8
  x         = steps
  y         = error
  order     = -1
  tolerance = 0.15
}

estimator "levels" {
  steps  = 8
  levels = 7
  paths  = var.paths
}

study "levels" {
  model     = model.beta
  payoff    = [payoff.european, payoff.lookback, payoff.barrier]
  scheme    = scheme.wiener_hopf
  estimator = estimator.levels
}

figure "variance" {
  from    = study.levels
  where   = level > 0
  x       = step
  y       = variance
  series  = payoff
  log     = "xy"
  slopes  = [0.5]
  fit     = level >= 3
  x_label = "mean time step $h_\\ell$"
  y_label = "variance $V_\\ell$"
  rename  = { european = "European" }
  caption = "Variance of the correction under Poisson thinning. The two grids end about $\\sqrt{h_\\ell}$ apart in time, whatever the payoff. Bars are 95% intervals."
}

check "variance_order" {
  from      = study.levels
  where     = level >= 3
  series    = payoff
  x         = step
  y         = variance
  order     = 0.5
  tolerance = 0.1
}

check "telescoping" {
  from   = study.levels
  where  = level > 0
  assert = consistency < 1
}
