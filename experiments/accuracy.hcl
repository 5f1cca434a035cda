# Do the estimators keep their word? Over independent runs, multilevel Monte
# Carlo must reach its epsilon, and 95% intervals must cover 95% of the time.
#
#   mcexp run experiments/accuracy.hcl

title   = "Errors and intervals over many runs"
seed    = 1
include = ["black_scholes.hcl"]

variable "runs" { default = 200 }
profile "quick" { runs = 100 }

locals {
  epsilon = 0.05
  # Sobol's standard error comes from 32 randomisations, so it has Student's law.
  quantile = { random = 1.96, sobol = 2.04 }
}

payoff "asian" {
  strike   = 100
  maturity = 1
}

payoff "lookback" { maturity = 1 }

payoff "barrier" {
  strike   = 100
  maturity = 1
  barrier  = 85
  knock    = "down_and_out"
}

payoff "digital" {
  strike   = 100
  maturity = 1
  cash     = 100
}

estimator "mlmc" { epsilon = local.epsilon }

study "multilevel" {
  model      = model.black_scholes
  payoff     = [payoff.european, payoff.asian, payoff.lookback, payoff.barrier, payoff.digital]
  scheme     = [scheme.euler, scheme.milstein]
  estimator  = estimator.mlmc
  reference  = estimator.closed_form
  replicates = var.runs
}

# Few paths pay these, so a small first sample can look converged when it is not.
payoff "far_call" {
  type     = "european"
  strike   = 160
  maturity = 1
}

payoff "knock_in" {
  type     = "barrier"
  strike   = 100
  maturity = 1
  barrier  = 85
  knock    = "down_and_in"
}

estimator "by_sequence" {
  type     = "mlmc"
  epsilon  = local.epsilon
  sequence = sweep.sequence
}

study "rare" {
  model      = model.black_scholes
  payoff     = [payoff.far_call, payoff.knock_in]
  scheme     = scheme.milstein
  estimator  = estimator.by_sequence
  reference  = estimator.closed_form
  replicates = var.runs
  sweep { sequence = ["random", "sobol"] }
}

estimator "monte_carlo" {
  steps    = 1
  paths    = 8192
  sequence = sweep.sequence
}

study "intervals" {
  model      = model.black_scholes
  payoff     = payoff.european
  scheme     = scheme.exact
  estimator  = estimator.monte_carlo
  reference  = estimator.closed_form
  replicates = 5 * var.runs
  sweep { sequence = ["random", "sobol"] }
}

table "errors" {
  from    = study.multilevel
  caption = "The root-mean-square error of multilevel Monte Carlo, in units of $\\varepsilon$."
  columns = [payoff]
  pivot   = scheme

  column "ratio" { value = rms(error) / local.epsilon }
}

table "rare_errors" {
  from    = study.rare
  caption = "The same for payoffs that rarely pay, with Milstein's scheme."
  columns = [payoff]
  pivot   = sequence

  column "ratio" { value = rms(error) / local.epsilon }
}

table "coverage" {
  from    = study.intervals
  caption = "The share of runs whose 95% interval holds the price."
  columns = [sequence]

  column "share" { value = mean(abs(error) < local.quantile[sequence] * std_error) }
}

check "reaches_epsilon" {
  from    = study.multilevel
  series  = [payoff, scheme]
  value   = rms(error) / local.epsilon
  at_most = 1.1
}

check "rare_payoffs_reach_epsilon" {
  from    = study.rare
  series  = [payoff, sequence]
  value   = rms(error) / local.epsilon
  at_most = 1.1
}

check "intervals_cover" {
  from   = study.intervals
  series = sequence
  value  = mean(abs(error) < local.quantile[sequence] * std_error)
  near   = 0.95
}
