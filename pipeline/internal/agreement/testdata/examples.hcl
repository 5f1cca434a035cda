# What TestEveryAttributeMatters starts from, where the reference's example of a
# type would leave an attribute without effect or out of reach.

# The variance must reach 0 for its boundary to matter.
model "heston" {
  spot            = 100
  rate            = 0.05
  variance        = 0.04
  mean_reversion  = 1
  long_variance   = 0.05
  vol_of_variance = 0.8
  correlation     = -0.5
}

model "bates" {
  spot            = 100
  rate            = 0.05
  variance        = 0.04
  mean_reversion  = 1
  long_variance   = 0.05
  vol_of_variance = 0.8
  correlation     = -0.5
  intensity       = 0.5
  jump_mean       = -0.1
  jump_deviation  = 0.2
}

model "square_root" {
  initial        = 0.03
  long_mean      = 0.05
  mean_reversion = 0.5
  volatility     = 0.5
}

model "stable" {
  spot       = 100
  rate       = 0.05
  index      = 1.6
  up_scale   = 0
  down_scale = 0.02
}

# Upward jumps need a drift, since the price has no mean.
model "two_sided" {
  type       = "stable"
  spot       = 100
  rate       = 0.05
  drift      = 0
  index      = 1.6
  up_scale   = 0.001
  down_scale = 0.02
  cutoff     = 0.1
}

model "one_state" {
  type = "sde"
  rate = 0.05
  parameter "sigma" {
    value = 0.2
  }
  state "S" {
    initial   = 100
    drift     = 0.03 * S
    diffusion = [sigma * S]
  }
}

model "two_states" {
  type        = "sde"
  correlation = -0.3
  state "S" {
    initial   = 100
    diffusion = [exp(Y) * S, 0]
  }
  state "Y" {
    initial   = -1.5
    diffusion = [0, 0.5]
  }
}

model "libor" {
  forwards   = repeat(0.05, 12)
  tenor      = 0.5
  volatility = 0.15 + 0.05 * exp(-tau)
}

payoff "asian" {
  strike   = 100
  maturity = 1
}

payoff "formula" {
  maturity = 1
  value    = maximum(S) - average(S)
}

payoff "of_the_end" {
  type     = "formula"
  maturity = 1
  value    = max(S - 100, 0)
}

payoff "bermudan" {
  strike         = 100
  maturity       = 1
  exercise_dates = 2
}

payoff "bermudan_value" {
  type           = "bermudan"
  maturity       = 1
  value          = S - 100
  exercise_dates = 2
}

payoff "american" {
  strike   = 100
  maturity = 1
}

payoff "american_value" {
  type     = "american"
  maturity = 1
  value    = S - 100
}

payoff "swing" {
  strike         = 100
  maturity       = 1
  exercise_dates = 4
  max_daily      = 3
  min_total      = 5
  max_total      = 8
}

# A little less than this duration is one step less.
payoff "parisian" {
  strike   = 90
  maturity = 1
  barrier  = 98
  knock    = "down_and_out"
  duration = 0.26
}

payoff "caplet" {
  strike   = 0.045
  maturity = 1.5
}

payoff "under_way" {
  type           = "asian"
  strike         = 100
  maturity       = 1
  elapsed        = 0.5
  average_so_far = 104
}

payoff "partly_fixed" {
  type             = "asian"
  strike           = 100
  maturity         = 1
  monitoring_times = [0.5, 1]
  past_fixings     = [98, 107]
}

payoff "bermudan_barrier" {
  type           = "bermudan"
  strike         = 100
  maturity       = 1
  exercise_dates = 2
  barrier        = 90
  knock          = "down_and_out"
}

payoff "american_barrier" {
  type     = "american"
  strike   = 100
  maturity = 1
  barrier  = 90
  knock    = "down_and_out"
}

payoff "double_barrier" {
  strike   = 100
  maturity = 1
  lower    = 90
  upper    = 135
}

payoff "shout" {
  strike   = 100
  maturity = 1
}

payoff "dated" {
  type     = "contract"
  maturity = 1
  memory "locked" {
    initial = 2
  }
  event {
    times = [0.5]
    pay   = S - 98
    set   = { locked = S / 10 + locked }
  }
  event {
    times = [1]
    pay   = locked + maximum(S) / 10
  }
}

payoff "crossing" {
  type     = "contract"
  maturity = 1
  memory "locked" {
    initial = 2
  }
  event {
    above = 125
    pay   = 7 + t
  }
  event {
    times = [1]
    pay   = locked + S / 10
  }
}

payoff "choice" {
  type     = "contract"
  maturity = 1
  event {
    times    = [0.5]
    exercise = "holder"
    pay      = S - 98
    stop     = true
  }
  event {
    times = [1]
    pay   = maximum(S) / 10
  }
}

model "black_scholes" {
  spot       = 100
  rate       = 0.05
  volatility = 0.2
  event {
    times = [0.4]
    set   = { S = S - 5 }
  }
}

model "one_asset" {
  type       = "black_scholes"
  spot       = 100
  rate       = 0.05
  volatility = 0.2
}

model "two_assets" {
  type        = "black_scholes"
  spot        = [100, 95]
  rate        = 0.05
  volatility  = [0.2, 0.3]
  correlation = 0.4
}

model "with_jumps" {
  type = "sde"
  state "S" {
    initial   = 100
    diffusion = [0.2 * S]
  }
  jump {
    process     = model.jumps
    coefficient = [S]
  }
}
