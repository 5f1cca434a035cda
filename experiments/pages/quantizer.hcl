title = "Pagès, Figure 9: optimal quantization of the normal law"
seed  = 1

variable "samples" { default = 20000 }     # per point, for the figure
variable "rate_samples" { default = 2000 } # per point, for the rates

profile "quick" {
  samples      = 4000
  rate_samples = 400
}

estimator "plane" {
  type       = "quantizer"
  dimensions = 2
  points     = 500
  samples    = var.samples
  output     = "cells"
}

estimator "methods" {
  type       = "quantizer"
  dimensions = 2
  points     = 500
  samples    = var.samples
  method     = sweep.method
}

estimator "sizes" {
  type       = "quantizer"
  dimensions = sweep.dimensions
  points     = sweep.points
  samples    = var.rate_samples
}

study "cells" { estimator = estimator.plane }

study "methods" {
  estimator = estimator.methods
  sweep { method = ["clvq", "lloyd", "clvq_lloyd"] }
}

study "sizes" {
  estimator = estimator.sizes
  sweep {
    dimensions = [1, 2, 4]
    points     = [16, 32, 64, 128, 256, 512, 1024, 2048]
  }
}

figure "figure_9" {
  from         = study.cells
  x            = x1
  y            = x2
  equal_aspect = true
  width        = 11
  height       = 11
  x_min        = -4
  x_max        = 4
  y_min        = -4
  y_max        = 4
  x_label      = "$x_1$"
  y_label      = "$x_2$"
  caption      = "An optimised quantizer of the bivariate normal law with $N = 500$ points, and its Voronoi cells."

  layer {
    type       = "polygon"
    where      = part == "cell"
    split      = point
    line_width = 0.4
    colour     = "grey"
  }
  layer {
    type   = "points"
    where  = part == "centre"
    colour = "black"
    marker = "circle"
  }
}

table "distortion" {
  from    = study.methods
  caption = "Distortion of 500 points in the plane, measured on new samples, beside Zador's asymptotic value."
  columns = [method, distortion, zador]

  column "ratio" { value = distortion / zador }
}

figure "rates" {
  from    = study.sizes
  x       = points
  y       = sqrt(distortion)
  series  = "$d = ${dimensions}$"
  log     = "xy"
  fit     = points >= 128
  x_label = "points $N$"
  y_label = "quantization error"
  caption = "The root mean square distance from a standard normal vector to its grid falls as $N^{-1/d}$."
}

check "zador" {
  from               = study.methods
  where              = method == "clvq_lloyd"
  value              = distortion
  near               = zador
  relative_tolerance = 0.02
}

check "rate" {
  from      = study.sizes
  where     = points >= 128
  x         = points
  y         = sqrt(distortion)
  series    = dimensions
  order     = -1 / dimensions
  tolerance = 0.025
}
