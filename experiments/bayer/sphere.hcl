# Bayer, Computational Finance (2010), Example 3.19 and Figure 3.5.

title = "A call on the sphere"
seed  = 1

variable "paths" { default = 200000 }
profile "quick" { paths = 20000 }

# dX = A₁X ∘ dW₁ + A₂X ∘ dW₂ with antisymmetric matrices, so |X| stays 1.
model "sphere" {
  type     = "sde"
  calculus = "stratonovich"
  state "X" {
    initial   = 1
    diffusion = [Y + Z, (Y - Z) / 2]
  }
  state "Y" {
    initial   = 0
    diffusion = [Z - X, (Z - X) / 2]
  }
  state "Z" {
    initial   = 0
    diffusion = [-X - Y, (X - Y) / 2]
  }
}

payoff "call" {
  type     = "formula"
  maturity = 1
  value    = max(sqrt(X * X + Y * Y + Z * Z) - 1, 0)
}

scheme "milstein" { drop_levy_areas = true }

estimator "monte_carlo" {
  steps = sweep.steps
  paths = var.paths
}

study "error" {
  model     = model.sphere
  payoff    = payoff.call
  scheme    = [scheme.euler, scheme.milstein]
  estimator = estimator.monte_carlo
  reference = 0
  sweep { steps = geomspace(4, 1024, 9) }
}

figure "figure_3_5" {
  from    = study.error
  x       = steps
  y       = error
  series  = scheme
  rename  = { euler = "Euler", milstein = "Milstein" }
  log     = "xy"
  slopes  = [-0.5, -1]
  fit     = steps >= 64
  x_label = "time steps $n$"
  y_label = "weak error"
  caption = "Weak error of $\\mathbb{E}(|X_1| - 1)^+ = 0$ for a diffusion on the unit sphere. The payoff has its kink where the solution lives, so Euler's weak order is only its strong order ½. Milstein's scheme needs no Lévy areas here. The slopes are fitted from 64 steps on."
}

check "orders" {
  from      = study.error
  where     = steps >= 64
  series    = scheme
  x         = step
  y         = error
  order     = { euler = 0.5, milstein = 1 }[scheme]
  tolerance = 0.1
}
