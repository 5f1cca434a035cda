# Leveilley and Timeus, section 4.2: the θ-scheme under Black-Scholes. They print
# r = 0.5 here and 0.05 elsewhere; for the second, run with --var rate=0.05.

title = "The θ-scheme for European options"

variable "rate" { default = 0.5 }
variable "spots" { default = 77 }
profile "quick" { spots = 39 }

model "black_scholes" {
  spot       = sweep.spot
  rate       = var.rate
  volatility = 0.2
}

payoff "european" {
  strike   = 1
  maturity = 1
  right    = sweep.right
}

# Their 400 inner nodes make 401 intervals.
estimator "finite_difference" {
  lower       = 0
  upper       = 2
  space_steps = 401
  steps       = 100
}

study "prices" {
  model     = model.black_scholes
  payoff    = payoff.european
  estimator = estimator.finite_difference
  reference = estimator.closed_form
  sweep {
    right = ["call", "put"]
    spot  = linspace(0.075, 1.975, var.spots)
  }
}

figure "figure_6" {
  from    = study.prices
  x       = spot
  series  = right
  x_label = "spot $S_0$"
  caption = "Crank-Nicolson on 400 inner nodes up to $S_{\\max} = 2$ and 100 time steps, against the Black-Scholes formula, for $K = T = 1$, $\\sigma = 0.2$ and $r = ${var.rate}$."

  panel {
    y_label = "price"
    layer {
      y     = reference
      label = "formula"
    }
    layer {
      type  = "points"
      where = round(40 * spot) % 4 == 3
      y     = estimate
      label = "θ-scheme"
    }
  }
  panel {
    y       = 1e5 * error
    y_label = "error $\\times 10^5$"
  }
}

check "closed_form" {
  from   = study.prices
  assert = abs(error) < 5e-5
}

model "at_the_money" {
  type       = "black_scholes"
  spot       = 1
  rate       = var.rate
  volatility = 0.2
}

payoff "call" {
  type     = "european"
  strike   = 1
  maturity = 1
}

estimator "refined" {
  type        = "finite_difference"
  lower       = 0
  upper       = 2
  theta       = sweep.theta
  steps       = sweep.grid.steps
  space_steps = sweep.grid.space_steps
}

study "time" {
  model     = model.at_the_money
  payoff    = payoff.call
  estimator = estimator.refined
  reference = estimator.closed_form
  sweep {
    theta = [1, 0.5]
    grid  = [for m in [20, 40, 80, 160, 320] : { name = "${m} steps", steps = m, space_steps = 12800 }]
  }
}

# The time step falls as the square of the space step, so that it hides nothing.
study "space" {
  model     = model.at_the_money
  payoff    = payoff.call
  estimator = estimator.refined
  reference = estimator.closed_form
  sweep {
    theta = [1, 0.5]
    grid  = [for n in [100, 140, 200, 280, 400] : { name = "${n} intervals", steps = n * n / 4, space_steps = n }]
  }
}

figure "figure_7" {
  y       = abs(error)
  series  = theta == 1 ? "implicit" : "Crank-Nicolson"
  log     = "xy"
  fit     = true
  y_label = "error"
  caption = "Error of the call at $S_0 = 1$, by time step on 12,800 intervals, and by space step with $\\Delta t = \\Delta x^2$."

  panel {
    from    = study.time
    x       = step
    slopes  = [1, 2]
    x_label = "time step $\\Delta t$"
  }
  panel {
    from    = study.space
    x       = space_step
    x_label = "space step $\\Delta x$"
  }
}

check "time_order" {
  from      = study.time
  series    = theta
  x         = step
  y         = error
  order     = theta == 1 ? 1 : 2
  tolerance = 0.1
}

check "space_order" {
  from      = study.space
  series    = theta
  x         = space_step
  y         = error
  order     = 2
  tolerance = 0.1
}
