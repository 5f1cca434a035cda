# Schrei, Figures 1.1 and 6.4: a Brownian path in space, and the excursions that
# a Parisian option counts. He gives no parameters.

title = "Paths of Lévy processes"
seed  = 1

variable "steps" { default = 5000 }
variable "paths" { default = 200000 }

profile "quick" {
  steps = 2000
  paths = 10000
}

model "brownian" {
  type = "sde"
  state "W" {
    for_each  = [1, 2, 3]
    initial   = 0
    diffusion = [for j in [1, 2, 3] : j == each.value ? 1 : 0]
  }
}

estimator "one_path" {
  type  = "sample_paths"
  steps = var.steps
}

study "brownian" {
  model     = model.brownian
  estimator = estimator.one_path
}

figure "figure_1_1" {
  from       = study.brownian
  type       = "path"
  x          = W1
  y          = W2
  z          = W3
  x_label    = "$W^1$"
  y_label    = "$W^2$"
  z_label    = "$W^3$"
  line_width = 0.4
  caption    = "A three-dimensional Brownian motion up to time 1, on ${var.steps} steps."
}

check "quadratic_variation" {
  from  = study.brownian
  value = var.steps * mean(pow(W1 - previous(W1), 2) + pow(W2 - previous(W2), 2) + pow(W3 - previous(W3), 2))
  near  = 3
}

model "cgmy" {
  spot = 100
  rate = 0.05
  c    = 0.1
  g    = 6
  m    = 9
  y    = 1.3
}

estimator "crossing_paths" {
  type  = "sample_paths"
  paths = 3
  steps = 500
  where = maximum(S) > 120
}

study "excursions" {
  model     = model.cgmy
  estimator = estimator.crossing_paths
}

figure "figure_6_4" {
  from            = study.excursions
  x               = time
  y               = S
  split           = path
  highlight       = S > 120
  highlight_label = "excursion above $B$"
  x_label         = "time $t$"
  y_label         = "price $S_t$"
  caption         = "The first three paths of a CGMY model that pass $B = 120$, with their excursions marked. A Parisian option knocks when one excursion is long enough, and a cumulative one when all together are. The parameters are ours: $C = 0.1$, $G = 6$, $M = 9$, $Y = 1.3$ and $r = 0.05$."

  rule {
    y     = 120
    label = "$B = 120$"
  }
}

check "each_path_has_an_excursion" {
  from     = study.excursions
  group_by = [path]
  assert   = count(S > 120) > 0 && count(S < 120) > 0
}

payoff "parisian" {
  strike   = 100
  barrier  = 120
  knock    = "up_and_out"
  maturity = 1
  duration = sweep.duration
  clock    = sweep.clock
}

estimator "monte_carlo" {
  paths = var.paths
  steps = 250
}

study "parisian" {
  model     = model.cgmy
  payoff    = payoff.parisian
  estimator = estimator.monte_carlo
  sweep {
    duration = [0.004, 0.04, 0.2, 2]
    clock    = ["consecutive", "cumulative"]
  }
}

table "parisian" {
  from    = study.parisian
  caption = "Up-and-out Parisian calls in that model, with $K = 100$ and 250 steps. A duration of one step gives the barrier option, and one beyond the maturity the plain call."
  columns = [duration, estimate]
  pivot   = clock
}

check "cumulative_knocks_sooner" {
  from     = study.parisian
  where    = clock == "consecutive" && duration == 0.2
  value    = estimate - lookup(study.parisian, estimate, duration, clock == "cumulative")
  at_least = 0
}
