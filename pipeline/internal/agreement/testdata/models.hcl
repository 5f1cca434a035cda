# The models of TestMethodsAgree. Their locals are drawn in problems_test.go.
# A block whose name has _as_ is another spelling of the model above it.
# The test reads three attributes, and removes them:
#
#   price  the formula of what built-in payoffs read, if it is not S
#   meets  payoffs that the model meets in every round
#   alone  true if it meets no others
#
# A parameter of the Greeks (spot, volatility, rate, intensity) must be that local or be absent.

model "black_scholes" {
  meets      = "european digital geometric_asian knock_out lookback bermudan rebate_out double_barrier double_knock_in"
  spot       = local.spot
  rate       = local.rate
  dividend   = local.dividend
  volatility = local.volatility
}

model "black_scholes_as_equation" {
  type = "sde"
  rate = rate
  parameter "spot" { value = local.spot }
  parameter "volatility" { value = local.volatility }
  parameter "rate" { value = local.rate }
  state "S" {
    initial   = spot
    drift     = (rate - local.dividend) * S
    diffusion = [volatility * S]
  }
}

model "black_scholes_as_stratonovich" {
  type     = "sde"
  calculus = "stratonovich"
  rate     = rate
  parameter "spot" { value = local.spot }
  parameter "volatility" { value = local.volatility }
  parameter "rate" { value = local.rate }
  state "S" {
    initial   = spot
    drift     = (rate - local.dividend - volatility * volatility / 2) * S
    diffusion = [volatility * S]
  }
}

model "two_assets" {
  type        = "black_scholes"
  price       = (S1 + S2) / 2
  meets       = "spread best_of basket"
  spot        = [local.spot, 97]
  rate        = local.rate
  dividend    = [local.dividend, 0]
  volatility  = [local.volatility, 0.25]
  correlation = local.correlation
}

model "heston" {
  meets           = "european"
  spot            = local.spot
  rate            = local.rate
  dividend        = local.dividend
  variance        = 0.05
  mean_reversion  = 2
  long_variance   = 0.07
  vol_of_variance = 0.3
  correlation     = local.correlation
}

model "cev" {
  spot       = local.spot
  rate       = local.rate
  dividend   = local.dividend
  volatility = 2.5
  elasticity = 0.5
}

model "cev_as_equation" {
  type = "sde"
  rate = rate
  parameter "spot" { value = local.spot }
  parameter "volatility" { value = local.volatility }
  parameter "rate" { value = local.rate }
  state "S" {
    initial   = spot
    drift     = (rate - local.dividend) * S
    diffusion = [2.5 * sqrt(max(S, 0))]
    bound     = max(S, 0)
  }
}

model "local_volatility" {
  spot       = local.spot
  rate       = local.rate
  dividend   = local.dividend
  volatility = 0.1 + 0.3 * exp(-t) * 100 / (100 + S)
}

model "ornstein_uhlenbeck" {
  price          = X
  initial        = 100
  long_mean      = 105
  mean_reversion = 1
  volatility     = 25
  rate           = local.rate
}

model "mean_reverting_forward" {
  meets          = "swing two_rights"
  forward        = 100 + 5 * sin(4 * t)
  mean_reversion = 2
  volatility     = local.volatility
  rate           = local.rate
}

model "vasicek" {
  type           = "ornstein_uhlenbeck"
  alone          = true
  meets          = "bond"
  initial        = 0.03
  long_mean      = 0.06
  mean_reversion = 0.5
  volatility     = 0.03
}

model "square_root" {
  alone          = true
  meets          = "bond"
  initial        = 0.04
  long_mean      = 0.06
  mean_reversion = 1
  volatility     = 0.15
}

model "libor" {
  alone      = true
  meets      = "caplet"
  forwards   = repeat(0.05, 5)
  tenor      = 0.5
  volatility = 0.15 + 0.05 * exp(-tau)
}

model "merton" {
  meets          = "european"
  spot           = local.spot
  rate           = local.rate
  dividend       = local.dividend
  volatility     = local.volatility
  intensity      = local.intensity
  jump_mean      = -0.08
  jump_deviation = 0.12
}

model "merton_as_equation" {
  type = "sde"
  rate = rate
  parameter "spot" { value = local.spot }
  parameter "volatility" { value = local.volatility }
  parameter "rate" { value = local.rate }
  state "S" {
    initial   = spot
    drift     = (rate - local.dividend) * S
    diffusion = [volatility * S]
  }
  jump {
    process     = model.jumps
    coefficient = [S]
    relative    = true
  }
}

model "bates" {
  meets           = "european"
  spot            = local.spot
  rate            = local.rate
  dividend        = local.dividend
  variance        = 0.05
  mean_reversion  = 2
  long_variance   = 0.07
  vol_of_variance = 0.3
  correlation     = local.correlation
  intensity       = local.intensity
  jump_mean       = -0.08
  jump_deviation  = 0.12
}

model "kou" {
  spot           = local.spot
  rate           = local.rate
  dividend       = local.dividend
  volatility     = local.volatility
  intensity      = 2
  up_probability = 0.4
  up_decay       = 14
  down_decay     = 9
}

model "kou_as_mixture" {
  type           = "hyper_exponential"
  spot           = local.spot
  rate           = local.rate
  dividend       = local.dividend
  volatility     = local.volatility
  up_intensity   = 0.8
  up_decay       = 14
  down_intensity = 1.2
  down_decay     = 9
}

model "variance_gamma" {
  alone      = true
  meets      = "european"
  spot       = local.spot
  rate       = local.rate
  dividend   = local.dividend
  volatility = local.volatility
  theta      = -0.14
  nu         = 0.2
}

model "additive_jumps" {
  type = "sde"
  rate = rate
  parameter "spot" { value = local.spot }
  parameter "volatility" { value = local.volatility }
  parameter "rate" { value = local.rate }
  state "S" {
    initial   = spot
    drift     = 0.5 * (100 - S)
    diffusion = [100 * volatility]
  }
  jump {
    process     = model.jumps
    coefficient = [60]
    relative    = false
  }
}

model "time_switch" {
  type  = "sde"
  alone = true
  meets = "european"
  rate  = rate
  parameter "spot" { value = local.spot }
  parameter "volatility" { value = local.volatility }
  parameter "rate" { value = local.rate }
  state "S" {
    initial   = spot
    drift     = (t < local.change ? 0.1 : -0.05) * S
    diffusion = [(t < local.change ? 0.6 : 1.3) * volatility * S]
  }
}

# The event puts the switch on every grid.
model "switch_on_grid" {
  type = "sde"
  rate = rate
  parameter "spot" { value = local.spot }
  parameter "volatility" { value = local.volatility }
  parameter "rate" { value = local.rate }
  state "S" {
    initial   = spot
    drift     = (t < local.change ? 0.1 : -0.05) * S
    diffusion = [(t < local.change ? 0.6 : 1.3) * volatility * S]
  }
  event {
    times = [local.change]
    set   = { S = S }
  }
}

model "varying_rate" {
  type = "sde"
  rate = rate + 0.05 * t + 0.2 * (1 - S / 100) / (1 + S / 100)
  parameter "spot" { value = local.spot }
  parameter "volatility" { value = local.volatility }
  parameter "rate" { value = local.rate }
  state "S" {
    initial   = spot
    drift     = (rate - local.dividend) * S
    diffusion = [volatility * S]
  }
}

# Its drift makes any slip in the grid stand out of the noise.
model "steep" {
  type  = "sde"
  alone = true
  meets = "one_date"
  rate  = rate
  parameter "spot" { value = local.spot }
  parameter "volatility" { value = local.volatility }
  parameter "rate" { value = local.rate }
  state "S" {
    initial   = spot
    drift     = 0.8 * S
    diffusion = [0.01 * volatility * S]
  }
}

model "reflected" {
  type  = "sde"
  meets = "european"
  rate  = rate
  parameter "spot" { value = local.spot }
  parameter "volatility" { value = local.volatility }
  parameter "rate" { value = local.rate }
  state "S" {
    initial   = spot
    drift     = (rate - local.dividend) * S
    diffusion = [volatility * S]
    bound     = min(S, 112)
  }
}

model "absorbed" {
  type  = "sde"
  alone = true
  meets = "asset"
  rate  = rate
  parameter "spot" { value = local.spot }
  parameter "volatility" { value = local.volatility }
  parameter "rate" { value = local.rate }
  state "S" {
    initial   = spot
    drift     = (rate - local.dividend) * S
    diffusion = [volatility * S]
    bound     = S < 88 ? 0 : S
  }
}

# The payoff puts this date on every grid.
model "dated_bound" {
  type  = "sde"
  alone = true
  meets = "halfway"
  rate  = rate
  parameter "spot" { value = local.spot }
  parameter "volatility" { value = local.volatility }
  parameter "rate" { value = local.rate }
  state "S" {
    initial   = spot
    drift     = (rate - local.dividend) * S
    diffusion = [volatility * S]
    bound     = S - 8 * (t == local.maturity / 2)
  }
}

model "running_maximum" {
  type   = "sde"
  alone  = true
  meets  = "asset"
  price  = M
  assets = [M]
  rate   = rate
  parameter "spot" { value = local.spot }
  parameter "volatility" { value = local.volatility }
  parameter "rate" { value = local.rate }
  state "S" {
    initial   = spot
    drift     = (rate - local.dividend) * S
    diffusion = [volatility * S]
  }
  state "M" {
    initial = 110
    bound   = max(M, S)
  }
}

model "killed" {
  type   = "sde"
  alone  = true
  meets  = "asset"
  price  = A * S
  assets = [A * S]
  rate   = rate
  parameter "spot" { value = local.spot }
  parameter "volatility" { value = local.volatility }
  parameter "rate" { value = local.rate }
  state "S" {
    initial   = spot
    drift     = (rate - local.dividend) * S
    diffusion = [volatility * S]
  }
  state "A" {
    initial = 1
    bound   = A * (S < 125)
  }
}

model "stepped_asset" {
  type   = "sde"
  alone  = true
  meets  = "asset"
  price  = S > 100 ? S + 20 : S
  assets = [S > 100 ? S + 20 : S]
  rate   = rate
  parameter "spot" { value = local.spot }
  parameter "volatility" { value = local.volatility }
  parameter "rate" { value = local.rate }
  state "S" {
    initial   = spot
    drift     = (rate - local.dividend) * S
    diffusion = [volatility * S]
  }
}

model "cash_dividend" {
  type       = "black_scholes"
  meets      = "bermudan"
  spot       = local.spot
  rate       = local.rate
  dividend   = local.dividend
  volatility = local.volatility
  event {
    times = [local.change]
    set   = { S = max(S - 6, 1) }
  }
}

model "cash_dividend_as_equation" {
  type = "sde"
  rate = local.rate
  state "S" {
    initial   = local.spot
    drift     = (local.rate - local.dividend) * S
    diffusion = [local.volatility * S]
  }
  event {
    times = [local.change]
    set   = { S = max(S - 6, 1) }
  }
}

model "jumps_and_dividend" {
  type           = "merton"
  spot           = local.spot
  rate           = local.rate
  dividend       = local.dividend
  volatility     = local.volatility
  intensity      = local.intensity
  jump_mean      = -0.08
  jump_deviation = 0.12
  event {
    times = [local.change]
    set   = { S = max(S - 6, 1) }
  }
}

model "jumps_and_dividend_as_equation" {
  type = "sde"
  rate = local.rate
  state "S" {
    initial   = local.spot
    drift     = (local.rate - local.dividend) * S
    diffusion = [local.volatility * S]
  }
  jump {
    process     = model.jumps
    coefficient = [S]
    relative    = true
  }
  event {
    times = [local.change]
    set   = { S = max(S - 6, 1) }
  }
}

# The two have the same law at the maturity alone.
model "share_dividend" {
  type       = "black_scholes"
  alone      = true
  meets      = "european"
  spot       = local.spot
  rate       = local.rate
  dividend   = local.dividend
  volatility = local.volatility
  event {
    times = [local.change]
    set   = { S = 0.9 * S }
  }
}

model "share_dividend_as_lower_spot" {
  type       = "black_scholes"
  spot       = 0.9 * local.spot
  rate       = local.rate
  dividend   = local.dividend
  volatility = local.volatility
}

model "curves" {
  type       = "black_scholes"
  meets      = "european knock_out bermudan"
  spot       = 100
  rate       = interpolate(t, [0, local.change, 2], [0.01, 0.07, 0.03], "monotone_cubic")
  dividend   = interpolate(t, [0, 0.3], [0.04, 0])
  volatility = interpolate(t, [0, local.change], [0.15, 0.3], "steps")
}

model "curves_as_equation" {
  type = "sde"
  rate = interpolate(t, [0, local.change, 2], [0.01, 0.07, 0.03], "monotone_cubic")
  state "S" {
    initial   = 100
    drift     = (interpolate(t, [0, local.change, 2], [0.01, 0.07, 0.03], "monotone_cubic") - 0.04 * max(1 - t / 0.3, 0)) * S
    diffusion = [(t < local.change ? 0.15 : 0.3) * S]
  }
}

model "hull_white" {
  alone          = true
  meets          = "bond"
  mean_reversion = 0.3
  volatility     = 0.04
  times          = [0.3, 0.8, 3]
  discount       = [0.99, 0.96, 0.85]
}
