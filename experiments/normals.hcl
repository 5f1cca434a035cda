title = "Four ways to make normal variates"
seed  = 1

variable "trials" { default = 1000000 }
profile "quick" { trials = 100000 }

locals {
  methods = ["inversion", "box_muller", "polar", "rejection"]
  names   = { inversion = "inversion", box_muller = "Box-Muller", polar = "polar", rejection = "rejection" }
}

estimator "normality" {
  points = var.trials
  method = sweep.method
}

estimator "normals" {
  points = 4000
  method = sweep.method
}

study "summary" {
  estimator = estimator.normality
  sweep { method = local.methods }
}

study "trials" {
  estimator = estimator.normals
  sweep { method = local.methods }
}

table "methods" {
  from    = study.summary
  caption = "${var.trials} trials of each method, with the chance of the Kolmogorov-Smirnov statistic."
  columns = [method, acceptance, normals, mean, variance, kurtosis, kolmogorov_smirnov_p]
}

figure "accepted" {
  from         = study.trials
  where        = method == "polar" || method == "rejection"
  caption      = "The uniform pairs that the polar method, and rejection from the double exponential law, accept."
  type         = "points"
  x            = u1
  y            = u2
  x_label      = "$u_1$"
  y_label      = "$u_2$"
  panel_by     = method
  rename       = local.names
  marker_size  = 1.2
  equal_aspect = true
  layer {
    where = accepted
    label = "accepted"
  }
  layer {
    where  = !accepted
    label  = "rejected"
    colour = "orange"
  }
}

figure "histograms" {
  from     = study.trials
  where    = accepted
  caption  = "The first normal of each accepted trial, under the normal density."
  x        = z1
  x_label  = "$z$"
  y_label  = "density"
  panel_by = method
  rename   = local.names
  share    = "xy"
  legend   = "none"
  layer { type = "histogram" }
  layer {
    y      = norm_pdf(z1)
    colour = "black"
    dash   = "solid"
  }
}

check "acceptance" {
  from   = study.summary
  series = method
  value  = acceptance
  near   = { inversion = 1, box_muller = 1, polar = pi() / 4, rejection = sqrt(pi() / 2 / exp(1)) }[method]
}

check "normal_law" {
  from   = study.summary
  assert = kolmogorov_smirnov_p > 1e-4
}
