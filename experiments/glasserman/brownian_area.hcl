title = "The area under a Brownian step (Glasserman, Figure 6.1)"
seed  = 1

variable "paths" { default = 1000000 }
profile "quick" { paths = 100000 }

model "brownian" {
  type = "sde"
  state "W" {
    initial   = 0
    diffusion = [1]
  }
}

# Level 0 is the chord. The condition picks a path with a plain picture.
estimator "step" {
  type       = "sample_paths"
  steps      = 1
  levels     = 1
  refinement = 512
  where      = W > 1 && minimum(W) > -0.05
}

study "step" {
  model     = model.brownian
  estimator = estimator.step
}

figure "figure_6_1" {
  from    = study.step
  caption = "The shaded area is $\\Delta I$, the integral of $W(u) - W(t)$ over a step of length $h$. Given the two ends, the mean of $W$ is the chord, so the mean of $\\Delta I$ is the triangle's area $h\\,\\Delta W/2$. The path is the first simulated one that rises by $\\sqrt{h}$ and hardly dips below its start."
  x       = time
  y       = W
  x_label = "$(u - t)/h$"
  y_label = "$(W(u) - W(t))/\\sqrt{h}$"
  height  = 7.5
  layer {
    type   = "area"
    where  = level == 1
    label  = "$\\Delta I$"
    colour = "sky"
  }
  layer {
    where      = level == 1
    label      = "$W$"
    colour     = "blue"
    dash       = "solid"
    line_width = 0.6
  }
  layer {
    where  = level == 0
    label  = "chord"
    colour = "black"
    dash   = "dashed"
    marker = "circle"
  }
}

check "the_chord_joins_the_ends" {
  from   = study.step
  where  = level == 0
  assert = abs(W - lookup(study.step, W, time, level == 1)) < 1e-12
}

# The moments that the figure illustrates, for h = 1.

payoff "covariance" {
  type     = "formula"
  maturity = 1
  value    = integral(W) * W
}

payoff "variance" {
  type     = "formula"
  maturity = 1
  value    = pow(integral(W), 2)
}

payoff "conditional_variance" {
  type     = "formula"
  maturity = 1
  value    = pow(integral(W) - W / 2, 2)
}

estimator "monte_carlo" {
  paths = var.paths
  steps = 64
}

study "moments" {
  model     = model.brownian
  payoff    = sweep.moment
  estimator = estimator.monte_carlo
  reference = sweep.exact
  sweep {
    zip {
      moment = [payoff.covariance, payoff.variance, payoff.conditional_variance]
      exact  = [1 / 2, 1 / 3, 1 / 12]
    }
  }
}

table "area_moments" {
  from    = study.moments
  caption = "The covariance of $\\Delta I$ with $\\Delta W$, its variance, and its variance given $\\Delta W$, for $h = 1$. They are $h^2/2$, $h^3/3$ and $h^3/12$."
  columns = [moment, estimate, reference]
}

# The trapezoid rule on 64 steps lacks a variance of 1/(12·64²).
check "area_moments" {
  from      = study.moments
  value     = estimate
  near      = reference
  tolerance = 1 / (12 * 64 * 64)
}
