# The payoffs of TestMethodsAgree, in the form that models.hcl describes.

payoff "european" {
  strike   = local.strike
  maturity = local.maturity
  right    = local.right
}

payoff "european_as_conditional" {
  type      = "european"
  strike    = local.strike
  maturity  = local.maturity
  right     = local.right
  treatment = "conditional"
}

payoff "european_as_formula" {
  type     = "formula"
  maturity = local.maturity
  value    = max(local.sign * (local.price - local.strike), 0)
}

payoff "european_as_contract" {
  type     = "contract"
  maturity = local.maturity
  event {
    times = [local.maturity]
    pay   = max(local.sign * (local.price - local.strike), 0)
  }
}

payoff "digital" {
  strike   = local.strike
  maturity = local.maturity
  right    = local.right
  cash     = 10
}

payoff "digital_as_formula" {
  type     = "formula"
  maturity = local.maturity
  value    = local.sign * (local.price - local.strike) > 0 ? 10 : 0
}

payoff "asian" {
  strike   = local.strike
  maturity = local.maturity
  right    = local.right
}

payoff "asian_as_bridge" {
  type      = "asian"
  strike    = local.strike
  maturity  = local.maturity
  right     = local.right
  treatment = "bridge"
}

payoff "asian_as_taylor" {
  type      = "asian"
  strike    = local.strike
  maturity  = local.maturity
  right     = local.right
  treatment = "taylor"
}

payoff "asian_as_formula" {
  type     = "formula"
  maturity = local.maturity
  value    = max(local.sign * (average(local.price) - local.strike), 0)
}

payoff "asian_as_contract" {
  type     = "contract"
  maturity = local.maturity
  event {
    times = [local.maturity]
    pay   = max(local.sign * (average(local.price) - local.strike), 0)
  }
}

payoff "geometric_asian" {
  type             = "asian"
  strike           = local.strike
  maturity         = local.maturity
  right            = local.right
  average          = "geometric"
  monitoring_dates = local.dates
}

payoff "geometric_asian_as_contract" {
  type     = "contract"
  maturity = local.maturity
  memory "total" {
    initial = 0
  }
  event {
    times = local.schedule
    set   = { total = total + log(local.price) }
  }
  event {
    times = [local.maturity]
    pay   = max(local.sign * (exp(total / local.dates) - local.strike), 0)
  }
}

payoff "window_asian" {
  type     = "asian"
  strike   = local.strike
  maturity = local.maturity
  right    = local.right
  window   = [local.early * local.maturity, local.late * local.maturity]
}

payoff "dated_asian" {
  type             = "asian"
  strike           = local.strike
  maturity         = local.maturity
  right            = local.right
  monitoring_times = [local.early * local.maturity, local.late * local.maturity]
}

payoff "dated_asian_as_formula" {
  type     = "formula"
  maturity = local.maturity
  value    = max(local.sign * ((at(local.price, local.early * local.maturity) + at(local.price, local.late * local.maturity)) / 2 - local.strike), 0)
}

payoff "lookback" {
  maturity = local.maturity
  right    = "put"
}

payoff "lookback_as_shift" {
  type      = "lookback"
  maturity  = local.maturity
  right     = "put"
  treatment = "shift"
}

payoff "lookback_as_formula" {
  type     = "formula"
  maturity = local.maturity
  value    = maximum(local.price) - local.price
}

payoff "lookback_as_contract" {
  type     = "contract"
  maturity = local.maturity
  event {
    times = [local.maturity]
    pay   = maximum(local.price) - local.price
  }
}

payoff "knock_out" {
  type     = "barrier"
  strike   = local.strike
  maturity = local.maturity
  right    = local.right
  barrier  = local.up
  knock    = "up_and_out"
}

payoff "knock_out_as_bridge" {
  type      = "barrier"
  strike    = local.strike
  maturity  = local.maturity
  right     = local.right
  barrier   = local.up
  knock     = "up_and_out"
  treatment = "bridge"
}

payoff "knock_out_as_formula" {
  type     = "formula"
  maturity = local.maturity
  value    = maximum(local.price) < local.up ? max(local.sign * (local.price - local.strike), 0) : 0
}

payoff "knock_out_as_contract" {
  type     = "contract"
  maturity = local.maturity
  event {
    watch = local.price
    above = local.up
    stop  = true
  }
  event {
    times = [local.maturity]
    pay   = max(local.sign * (local.price - local.strike), 0)
  }
}

payoff "knock_in" {
  type     = "barrier"
  strike   = local.strike
  maturity = local.maturity
  right    = local.right
  barrier  = local.down
  knock    = "down_and_in"
}

payoff "knock_in_as_contract" {
  type     = "contract"
  maturity = local.maturity
  memory "started" {
    initial = 0
  }
  event {
    watch = local.price
    below = local.down
    set   = { started = 1 }
  }
  event {
    times = [local.maturity]
    pay   = started * max(local.sign * (local.price - local.strike), 0)
  }
}

payoff "dated_barrier" {
  type             = "barrier"
  strike           = local.strike
  maturity         = local.maturity
  right            = local.right
  barrier          = local.up
  knock            = "up_and_out"
  monitoring_times = [local.early * local.maturity, local.late * local.maturity]
}

payoff "dated_barrier_as_formula" {
  type     = "formula"
  maturity = local.maturity
  value    = max(at(local.price, local.early * local.maturity), at(local.price, local.late * local.maturity)) < local.up ? max(local.sign * (local.price - local.strike), 0) : 0
}

payoff "dated_barrier_as_contract" {
  type     = "contract"
  maturity = local.maturity
  event {
    times = [local.early * local.maturity, local.late * local.maturity]
    when  = local.price >= local.up
    stop  = true
  }
  event {
    times = [local.maturity]
    pay   = max(local.sign * (local.price - local.strike), 0)
  }
}

payoff "parisian" {
  strike   = local.strike
  maturity = local.maturity
  right    = local.right
  barrier  = 110
  knock    = "up_and_out"
  duration = 0.2 * local.maturity
  clock    = "cumulative"
}

payoff "forward_start" {
  start    = local.early * local.maturity
  maturity = local.maturity
  right    = local.right
}

payoff "forward_start_as_formula" {
  type     = "formula"
  maturity = local.maturity
  value    = max(local.sign * (local.price - at(local.price, local.early * local.maturity)), 0)
}

payoff "forward_start_as_contract" {
  type     = "contract"
  maturity = local.maturity
  memory "fixed" {
    initial = 0
  }
  event {
    times = [local.early * local.maturity]
    set   = { fixed = local.price }
  }
  event {
    times = [local.maturity]
    pay   = max(local.sign * (local.price - fixed), 0)
  }
}

payoff "one_date" {
  type     = "formula"
  alone    = true
  maturity = local.maturity
  value    = local.price + at(local.price, local.early * local.maturity)
}

payoff "halfway" {
  type     = "formula"
  alone    = true
  maturity = local.maturity
  value    = local.price + at(local.price, local.maturity / 2)
}

payoff "two_dates" {
  type     = "formula"
  maturity = local.maturity
  value    = local.price + at(local.price, local.early * local.maturity) - at(local.price, local.late * local.maturity) / 2
}

payoff "two_dates_as_contract" {
  type     = "contract"
  maturity = local.maturity
  memory "total" {
    initial = 0
  }
  event {
    times = [local.early * local.maturity]
    set   = { total = local.price }
  }
  event {
    times = [local.late * local.maturity]
    set   = { total = total - local.price / 2 }
  }
  event {
    times = [local.maturity]
    pay   = local.price + total
  }
}

payoff "asset" {
  type     = "european"
  alone    = true
  strike   = 0
  maturity = local.maturity
}

payoff "bermudan" {
  strike         = local.strike
  maturity       = local.maturity
  right          = "put"
  exercise_dates = local.dates
}

payoff "bermudan_as_formula" {
  type           = "bermudan"
  maturity       = local.maturity
  value          = local.strike - local.price
  exercise_dates = local.dates
}

payoff "bermudan_as_contract" {
  type     = "contract"
  maturity = local.maturity
  event {
    times    = local.schedule
    exercise = "holder"
    pay      = max(local.strike - local.price, 0)
    stop     = true
  }
}

payoff "american" {
  strike   = local.strike
  maturity = local.maturity
  right    = local.right
}

payoff "american_as_contract" {
  type     = "contract"
  maturity = local.maturity
  event {
    exercise = "holder"
    pay      = max(local.sign * (local.price - local.strike), 0)
    stop     = true
  }
}

payoff "swing" {
  alone          = true
  strike         = local.strike
  maturity       = local.maturity
  exercise_dates = 6
  max_daily      = 1
  min_total      = 2
  max_total      = 4
}

payoff "spread" {
  alone    = true
  strike   = 0
  maturity = local.maturity
  right    = local.right
}

payoff "spread_as_formula" {
  type     = "formula"
  maturity = local.maturity
  value    = max(local.sign * (S1 - S2), 0)
}

payoff "spread_as_contract" {
  type     = "contract"
  maturity = local.maturity
  event {
    times = [local.maturity]
    pay   = max(local.sign * (S1 - S2), 0)
  }
}

payoff "best_of" {
  alone    = true
  strike   = local.strike
  maturity = local.maturity
  right    = local.right
}

payoff "best_of_as_formula" {
  type     = "formula"
  maturity = local.maturity
  value    = max(local.sign * (max(S1, S2) - local.strike), 0)
}

payoff "best_of_as_contract" {
  type     = "contract"
  maturity = local.maturity
  event {
    times = [local.maturity]
    pay   = max(local.sign * (max(S1, S2) - local.strike), 0)
  }
}

payoff "bond" {
  alone    = true
  maturity = local.maturity
}

payoff "bond_as_formula" {
  type     = "formula"
  maturity = local.maturity
  value    = 1
}

payoff "bond_as_contract" {
  type     = "contract"
  maturity = local.maturity
  event {
    times = [local.maturity]
    pay   = 1
  }
}

payoff "caplet" {
  alone    = true
  strike   = 0.05
  maturity = local.maturity
  right    = local.right
}

payoff "caplet_as_contract" {
  type     = "contract"
  maturity = local.maturity
  event {
    times = [local.maturity]
    pay   = 0.5 * max(local.sign * (L[2 * local.maturity] - 0.05), 0) / (1 + 0.5 * L[2 * local.maturity])
  }
}

payoff "basket" {
  alone    = true
  strike   = local.strike
  maturity = local.maturity
  right    = local.right
  average  = "geometric"
  weights  = [0.7, 0.3]
}

payoff "basket_as_contract" {
  type     = "contract"
  maturity = local.maturity
  event {
    times = [local.maturity]
    pay   = max(local.sign * (pow(S1, 0.7) * pow(S2, 0.3) - local.strike), 0)
  }
}

payoff "grid_digital" {
  type      = "digital"
  alone     = true
  strike    = local.strike
  maturity  = local.maturity
  right     = local.right
  treatment = "grid"
}

payoff "grid_digital_as_contract" {
  type     = "contract"
  maturity = local.maturity
  event {
    times = [local.maturity]
    pay   = local.sign * (local.price - local.strike) > 0
  }
}

# The two are the same on a grid of eight equal steps alone.
payoff "grid_parisian" {
  type     = "parisian"
  alone    = true
  strike   = local.strike
  maturity = local.maturity
  right    = local.right
  barrier  = 105
  knock    = "up_and_out"
  duration = 0.3 * local.maturity
}

payoff "grid_parisian_as_contract" {
  type     = "contract"
  maturity = local.maturity
  memory "beyond" {
    initial = 0
  }
  event {
    times = linspace(local.maturity / 8, local.maturity, 8)
    set   = { beyond = local.price >= 105 ? beyond + 1 : 0 }
  }
  event {
    times = linspace(local.maturity / 8, local.maturity, 8)
    when  = beyond >= 3
    stop  = true
  }
  event {
    times = [local.maturity]
    pay   = max(local.sign * (local.price - local.strike), 0)
  }
}

payoff "rebate_out" {
  type     = "barrier"
  strike   = local.strike
  maturity = local.maturity
  right    = local.right
  barrier  = local.up
  knock    = "up_and_out"
  rebate   = local.rebate
}

payoff "rebate_out_as_contract" {
  type     = "contract"
  maturity = local.maturity
  event {
    watch = local.price
    above = local.up
    pay   = local.rebate
    stop  = true
  }
  event {
    times = [local.maturity]
    pay   = max(local.sign * (local.price - local.strike), 0)
  }
}

payoff "rebate_out_as_bridge" {
  type      = "barrier"
  strike    = local.strike
  maturity  = local.maturity
  right     = local.right
  barrier   = local.up
  knock     = "up_and_out"
  rebate    = local.rebate
  treatment = "bridge"
}

payoff "rebate_in" {
  type     = "barrier"
  strike   = local.strike
  maturity = local.maturity
  right    = local.right
  barrier  = local.down
  knock    = "down_and_in"
  rebate   = local.rebate
}

payoff "rebate_in_as_formula" {
  type     = "formula"
  maturity = local.maturity
  value    = minimum(local.price) <= local.down ? max(local.sign * (local.price - local.strike), 0) : local.rebate
}

payoff "double_barrier" {
  strike   = local.strike
  maturity = local.maturity
  right    = local.right
  lower    = local.down
  upper    = local.up
  rebate   = local.rebate
}

payoff "double_barrier_as_contract" {
  type     = "contract"
  maturity = local.maturity
  event {
    watch = local.price
    below = local.down
    above = local.up
    pay   = local.rebate
    stop  = true
  }
  event {
    times = [local.maturity]
    pay   = max(local.sign * (local.price - local.strike), 0)
  }
}

payoff "double_knock_in" {
  type     = "double_barrier"
  strike   = local.strike
  maturity = local.maturity
  right    = local.right
  lower    = local.down
  upper    = local.up
  knock    = "in"
}

payoff "double_knock_in_as_formula" {
  type     = "formula"
  maturity = local.maturity
  value    = minimum(local.price) <= local.down || maximum(local.price) >= local.up ? max(local.sign * (local.price - local.strike), 0) : 0
}

payoff "late_touch" {
  type     = "contract"
  maturity = local.maturity
  event {
    watch  = local.price
    above  = 110
    window = [local.early * local.maturity, local.late * local.maturity]
    pay    = 10
  }
}

payoff "late_touch_as_bridge" {
  type     = "contract"
  maturity = local.maturity
  event {
    watch     = local.price
    above     = 110
    window    = [local.early * local.maturity, local.late * local.maturity]
    pay       = 10
    stop      = true
    treatment = "bridge"
  }
}

payoff "fixed_asian" {
  type             = "asian"
  strike           = local.strike
  maturity         = local.maturity
  right            = local.right
  monitoring_times = [local.early * local.maturity, local.late * local.maturity]
  past_fixings     = [92, 113]
}

payoff "fixed_asian_as_formula" {
  type     = "formula"
  maturity = local.maturity
  value    = max(local.sign * ((205 + at(local.price, local.early * local.maturity) + at(local.price, local.late * local.maturity)) / 4 - local.strike), 0)
}

payoff "running_asian" {
  type           = "asian"
  strike         = local.strike
  maturity       = local.maturity
  right          = local.right
  elapsed        = 0.4
  average_so_far = 108
}

payoff "running_asian_as_formula" {
  type     = "formula"
  maturity = local.maturity
  value    = max(local.sign * ((0.4 * 108 + integral(local.price)) / (0.4 + local.maturity) - local.strike), 0)
}

payoff "running_lookback" {
  type           = "lookback"
  maturity       = local.maturity
  extreme_so_far = local.down
}

payoff "running_lookback_as_formula" {
  type     = "formula"
  maturity = local.maturity
  value    = local.price - min(minimum(local.price), local.down)
}

payoff "autocall" {
  type     = "contract"
  maturity = local.maturity
  memory "missed" {
    initial = 0
  }
  event {
    times = local.schedule
    pay   = local.price >= local.down ? 4 * (1 + missed) : 0
    set   = { missed = local.price >= local.down ? 0 : missed + 1 }
  }
  event {
    times = local.schedule
    when  = local.price >= 105
    pay   = 100
    stop  = true
  }
  event {
    times = [local.maturity]
    pay   = local.price < local.down ? local.price : 100
  }
}

payoff "autocall_as_memory" {
  type     = "contract"
  maturity = local.maturity
  memory "owed" {
    initial = 4
  }
  memory "alive" {
    initial = 1
  }
  event {
    times = local.schedule
    pay   = alive * ((local.price >= local.down) * owed + (local.price >= 105) * 100)
    set   = { owed = (local.price < local.down) * owed + 4, alive = alive * (local.price < 105) }
  }
  event {
    times = [local.maturity]
    pay   = alive * (local.price < local.down ? local.price : 100)
  }
}

payoff "bermudan_knock_out" {
  type           = "bermudan"
  strike         = local.strike
  maturity       = local.maturity
  right          = "put"
  exercise_dates = local.dates
  barrier        = local.up
  knock          = "up_and_out"
  rebate         = local.rebate
}

payoff "bermudan_knock_out_as_events" {
  type     = "contract"
  maturity = local.maturity
  event {
    watch = local.price
    above = local.up
    pay   = local.rebate
    stop  = true
  }
  event {
    times    = local.schedule
    exercise = "holder"
    pay      = max(local.strike - local.price, 0)
    stop     = true
  }
}

payoff "american_knock_in" {
  type     = "american"
  strike   = local.strike
  maturity = local.maturity
  right    = "put"
  barrier  = local.down
  knock    = "down_and_in"
}

payoff "callable" {
  type     = "contract"
  maturity = local.maturity
  event {
    times = local.schedule
    pay   = 2
  }
  event {
    times    = local.schedule
    exercise = "issuer"
    pay      = 108
    stop     = true
  }
  event {
    times = [local.maturity]
    pay   = max(local.price, 90)
  }
}

payoff "shout" {
  strike         = local.strike
  maturity       = local.maturity
  right          = local.right
  exercise_dates = local.dates
}

payoff "shout_as_contract" {
  type     = "contract"
  maturity = local.maturity
  memory "locked" {
    initial = 0
  }
  memory "shouted" {
    initial = 0
  }
  event {
    times    = local.schedule
    exercise = "holder"
    when     = shouted < 1 && locked < max(local.sign * (local.price - local.strike), 0)
    set      = { locked = max(local.sign * (local.price - local.strike), 0), shouted = shouted + 1 }
  }
  event {
    times = [local.maturity]
    pay   = max(locked, max(local.sign * (local.price - local.strike), 0))
  }
}

payoff "two_rights" {
  type           = "swing"
  alone          = true
  strike         = local.strike
  maturity       = local.maturity
  exercise_dates = 4
  max_daily      = 1
  max_total      = 2
}

payoff "two_rights_as_choices" {
  type     = "contract"
  maturity = local.maturity
  memory "taken" {
    initial = 0
  }
  event {
    times    = linspace(0, 0.75 * local.maturity, 4)
    exercise = "holder"
    when     = taken < 2
    pay      = local.price - local.strike
    set      = { taken = taken + 1 }
  }
}
