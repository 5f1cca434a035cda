# Small studies of the kinds that use Go's math package or gonum, whose last
# digits may depend on the processor and the build.

model "black_scholes" {
  spot       = 100
  rate       = 0.05
  volatility = 0.2
}

model "heston" {
  spot            = 100
  rate            = 0.05
  variance        = 0.04
  mean_reversion  = 1.2
  long_variance   = 0.05
  vol_of_variance = 0.6
  correlation     = -0.5
}

model "kou" {
  spot           = 100
  rate           = 0.05
  volatility     = 0.16
  intensity      = 1
  up_probability = 0.4
  up_decay       = 10
  down_decay     = 5
}

model "cgmy" {
  spot = 100
  rate = 0.05
  c    = 1
  g    = 5
  m    = 10
  y    = 0.5
}

payoff "european" {
  strike   = 100
  maturity = 1
}

payoff "american" {
  strike   = 100
  maturity = 1
  right    = "put"
}

payoff "barrier" {
  strike   = 100
  maturity = 1
  barrier  = 130
  knock    = "up_and_out"
}

estimator "finite_difference" {
  steps       = 20
  space_steps = 50
}

estimator "heat_equation" {
  initial     = x * (1 - x)
  time        = 0.1
  steps       = 10
  space_steps = 8
}

estimator "wiener_hopf_factors" {
  intensity   = 2
  frequencies = [0.5, 3]
}

estimator "wiener_hopf_surface" {
  spots      = [95, 105]
  maturities = [0.5, 1]
  epsilon    = 0.5
  levels     = 2
}

payoff "knock_in" {
  type     = "barrier"
  strike   = 100
  maturity = 1
  barrier  = 130
  knock    = "up_and_in"
}

study "fourier" {
  model     = [model.heston, model.cgmy]
  payoff    = payoff.european
  estimator = [estimator.lewis, estimator.cos, estimator.carr_madan]
}

study "differences" {
  model     = model.black_scholes
  payoff    = [payoff.european, payoff.american, payoff.barrier]
  estimator = estimator.finite_difference
}

study "heat" {
  estimator = estimator.heat_equation
}

study "factors" {
  model     = model.kou
  estimator = estimator.wiener_hopf_factors
}

study "surface" {
  model     = model.kou
  payoff    = payoff.knock_in
  estimator = estimator.wiener_hopf_surface
}

data "errors" {
  columns = ["step", "error", "std_error"]
  rows    = [[0.4, 0.17, 0.01], [0.2, 0.04, 0.004], [0.1, 0.011, 0.002]]
}

figure "errors" {
  from    = data.errors
  x       = step
  y       = error
  log     = "xy"
  x_label = "$\\Delta t$"
}

model "for_orders" {
  type       = "cev"
  spot       = 1
  rate       = 0.05
  volatility = 0.3
  elasticity = 0.7
}
study "local_order" {
  model     = model.for_orders
  scheme    = [scheme.euler, scheme.taylor]
  estimator = estimator.local_order
}
