# Bayer, Example 4.3: the explicit scheme is stable only for Δt ≤ Δx²/2. His
# boundary value 1 is a misprint for 0.

title = "Instability of the explicit scheme"

# Every size is small already.
profile "quick" {}

locals { decay = exp(-pow(pi(), 2) / 2) }

estimator "heat_equation" {
  initial        = sin(pi() * x)
  time           = 0.5
  space_steps    = 10
  steps          = sweep.steps
  theta          = sweep.theta
  rannacher      = 0
  allow_unstable = true
}

study "heat" {
  estimator = estimator.heat_equation
  sweep {
    zip {
      theta   = [0, 0, 0, 0.5]
      steps   = [1000, 100, 50, 50]
      printed = [0.00435, null, -1.5e8, null]
    }
  }
}

table "example_4_3" {
  from    = study.heat
  where   = position == 0.2
  caption = "The heat equation from $\\sin \\pi x$, at $t = 0.5$ and $x = 0.2$, with $\\Delta x = 0.1$. What an unstable grid gives depends on rounding."

  column "scheme" { value = theta == 0 ? "explicit" : "Crank-Nicolson" }
  column "step" { label = "$\\Delta t$" }
  column "ratio" {
    value = step / pow(space_step, 2)
    label = "$\\Delta t/\\Delta x^2$"
  }
  column "computed" {
    value       = estimate
    digits      = 4
    notation    = "scientific"
    uncertainty = "none"
  }
  column "printed" { digits = 3 }
  column "exact" { value = local.decay * sin(pi() * position) }
}

figure "instability" {
  from    = study.heat
  x       = position
  y       = estimate
  x_label = "$x$"
  y_label = "$u(0.5, x)$"
  caption = "The explicit scheme on a stable grid and on an unstable one, where rounding errors have grown into the shortest wave."

  panel {
    where = steps == 1000
    title = "$\\Delta t = 0.0005$"
    y     = [estimate, local.decay * sin(pi() * position)]
    label = ["computed", "exact"]
  }
  panel {
    where = steps == 50 && theta == 0
    title = "$\\Delta t = 0.01$"
  }
}

check "stable_grid" {
  from      = study.heat
  where     = steps == 1000 && position == 0.2
  value     = estimate
  near      = 0.00435
  tolerance = 5e-6
}

check "unstable_grid_blows_up" {
  from     = study.heat
  where    = steps == 50 && theta == 0
  value    = max(abs(estimate))
  at_least = 1000
}

check "crank_nicolson_is_stable" {
  from      = study.heat
  where     = theta == 0.5
  value     = estimate
  near      = local.decay * sin(pi() * position)
  tolerance = 5e-4
}
