title = "Constructions of Brownian motion (Bayer, Figures 3.1 and 3.2)"
seed  = 1

variable "steps" { default = 1000 }
profile "quick" { steps = 250 }

model "brownian" {
  type = "sde"
  state "B" {
    initial   = 0
    diffusion = [1]
  }
}

estimator "random_walk" {
  type  = "sample_paths"
  steps = var.steps
}

estimator "bridge" {
  type   = "sample_paths"
  steps  = 1
  levels = 10
  where  = B > 0.5 && B < 1.5 # a path that goes somewhere is easier to follow
}

study "random_walk" {
  model     = model.brownian
  estimator = estimator.random_walk
}

study "bridge" {
  model     = model.brownian
  estimator = estimator.bridge
}

figure "figure_3_1" {
  from       = study.random_walk
  caption    = "Brownian motion as a random walk of ${var.steps} independent increments."
  x          = time
  y          = B
  x_label    = "$t$"
  y_label    = "$B_t$"
  line_width = 0.6
  height     = 7
}

figure "figure_3_2" {
  from    = study.bridge
  caption = "The Brownian bridge construction of the first simulated path that ends between 0.5 and 1.5. Each panel inserts a point in the middle of every step of the solid path, and the dashed line joins them. The last panel shows the 8 steps over the path that seven more rounds give."
  x       = time
  y       = B
  x_label = "$t$"
  y_label = "$B_t$"
  share   = "xy"
  legend  = "none"
  panel {
    for_each = [0, 1, 2]
    title    = ["from 1 step to 2", "from 2 steps to 4", "from 4 steps to 8"][each.value]
    layer {
      where  = level == each.value + 1
      colour = "vermilion"
      dash   = "dashed"
      marker = "circle"
      hollow = true
    }
    layer {
      where  = level == each.value
      colour = "blue"
      dash   = "solid"
      marker = "circle"
    }
  }
  panel {
    title = "1024 steps"
    layer {
      where      = level == 10
      colour     = "vermilion"
      dash       = "solid"
      line_width = 0.4
    }
    layer {
      where  = level == 3
      colour = "blue"
      dash   = "solid"
      marker = "circle"
    }
  }
}

# The quadratic variation of n steps has mean 1 and variance 2/n.
table "variation" {
  from    = [study.random_walk, study.bridge]
  where   = source == "random_walk" || level == 10
  caption = "The quadratic variation of the two paths."
  columns = [source]
  column "steps" { value = count() - 1 }
  column "variation" { value = sum(pow(B - previous(B), 2)) }
}

check "quadratic_variation" {
  from   = table.variation
  assert = abs(variation - 1) < 4 * sqrt(2 / steps)
}

check "the_bridge_keeps_its_points" {
  from   = study.bridge
  assert = abs(B - lookup(study.bridge, B, time, level == 10)) < 1e-12
}
