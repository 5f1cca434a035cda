# A three-year autocallable note, as a model validator would examine it: its
# price under two models, its Greeks, its convergence in the time step, and how
# long it lives.
#
#   mcexp run experiments/autocallable.hcl

title = "An autocallable under Black-Scholes and Heston"
seed  = 1

variable "paths" { default = 1000000 }
profile "quick" { paths = 400000 }

locals {
  dates = linspace(0.5, 3, 6)
}

model "black_scholes" {
  spot       = 100
  rate       = 0.03
  volatility = 0.25
}

model "heston" {
  spot            = 100
  rate            = 0.03
  variance        = 0.0625
  long_variance   = 0.0625
  mean_reversion  = 2
  vol_of_variance = 0.45
  correlation     = -0.7
}

# A coupon of 4 is paid while S is at least 80, with any that were missed. The
# note repays early once S is at least 100. At the end it bears a fall below 60.
payoff "autocall" {
  type     = "contract"
  maturity = 3
  memory "missed" { initial = 0 }
  event {
    times = local.dates
    pay   = S >= 80 ? 4 * (1 + missed) : 0
    set   = { missed = S >= 80 ? 0 : missed + 1 }
  }
  event {
    times = local.dates
    when  = S >= 100
    pay   = 100
    stop  = true
  }
  event {
    times = [3]
    pay   = S < 60 ? S : 100
  }
}

locals {
  models = [
    { name = "Black-Scholes", model = model.black_scholes, scheme = scheme.exact, steps = 6, level = "volatility" },
    { name = "Heston", model = model.heston, scheme = scheme.quadratic_exponential, steps = 48, level = "variance" },
  ]
}

estimator "price" {
  type     = "monte_carlo"
  paths    = var.paths
  steps    = sweep.case.steps
  sequence = "sobol"
}

study "price" {
  model     = sweep.case.model
  payoff    = payoff.autocall
  scheme    = sweep.case.scheme
  estimator = estimator.price
  sweep { case = local.models }
}

# The payments jump at the three levels, so a path has no derivative. The Greeks
# are central differences on common random numbers.
estimator "greeks" {
  type     = "monte_carlo"
  paths    = var.paths
  steps    = sweep.case.steps
  sequence = "sobol"
  greek {
    parameter = sweep.greek.name == "vega" ? sweep.case.level : "spot"
    order     = sweep.greek.order
    method    = "difference"
    bump      = sweep.greek.bump
  }
}

study "greeks" {
  model     = sweep.case.model
  payoff    = payoff.autocall
  scheme    = sweep.case.scheme
  estimator = estimator.greeks
  sweep {
    case = local.models
    greek = [
      { name = "delta", order = 1, bump = 1 },
      { name = "gamma", order = 2, bump = 2 },
      { name = "vega", order = 1, bump = 0.01 },
    ]
  }
}

scheme "log_euler" {
  type      = "euler"
  transform = "log"
}

estimator "levels" {
  levels   = 4
  steps    = 6
  paths    = 2000000
  sequence = "sobol"
}

study "steps" {
  model     = model.heston
  payoff    = payoff.autocall
  scheme    = scheme.log_euler
  estimator = estimator.levels
}

estimator "life" {
  type   = "distribution"
  of     = life
  output = "histogram"
  paths  = var.paths
  steps  = sweep.case.steps
}

estimator "loss" {
  type          = "distribution"
  of            = 100 - payoff
  probabilities = [0.95, 0.99]
  paths         = var.paths
  steps         = sweep.case.steps
}

study "life" {
  model     = sweep.case.model
  payoff    = payoff.autocall
  scheme    = sweep.case.scheme
  estimator = estimator.life
  sweep { case = local.models }
}

study "loss" {
  model     = sweep.case.model
  payoff    = payoff.autocall
  scheme    = sweep.case.scheme
  estimator = estimator.loss
  sweep { case = local.models }
}

table "prices" {
  from    = study.price
  caption = "The note's price."
  columns = [case, steps, estimate]
}

table "sensitivities" {
  from    = study.greeks
  caption = "Its Greeks. Vega is in the volatility, or under Heston in the initial variance."
  columns = [greek, estimate]
  pivot   = case
}

table "risk" {
  from    = study.loss
  caption = "The discounted loss of a buyer at par, under the pricing measure."
  columns = [case, probability]
  column "value_at_risk" { value = estimate }
  column "expected_shortfall" { value = shortfall }
}

figure "autocallable" {
  caption = "(a) What halving the time step changes in the price under Heston, with Euler's scheme on the log price. (b) When the note ends."
  panel {
    from    = study.steps
    where   = level > 0
    x       = step
    y       = abs(mean)
    log     = "xy"
    slopes  = [1]
    x_label = "time step $h$"
    y_label = "$|P_h - P_{2h}|$"
  }
  panel {
    from    = study.life
    type    = "bars"
    x       = middle
    y       = estimate
    series  = case
    x_label = "life in years"
    y_label = "probability"
  }
}

# From 40 million exact paths in NumPy, with a standard error of 0.0027.
check "price" {
  from      = study.price
  where     = case == "Black-Scholes"
  value     = estimate
  near      = 99.7924
  tolerance = 0.008
}

# The note ends on its first date if S is then above 100, a lognormal event.
check "first_call" {
  from  = study.life
  where = case == "Black-Scholes" && middle == 0.5
  value = estimate
  near  = norm_cdf((0.03 - 0.25 * 0.25 / 2) * sqrt(0.5) / 0.25)
}

check "bias_falls" {
  from     = study.steps
  where    = level > 0
  x        = step
  y        = mean
  at_least = 0.75
}
