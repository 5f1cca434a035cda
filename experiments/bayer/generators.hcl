title = "Random and quasi-random points (Bayer, Table 2.1 and Figures 2.1 to 2.3)"
seed  = 1

variable "pairs" { default = 2000000 }
variable "triples" { default = 1000000 }
profile "quick" {
  pairs   = 400000
  triples = 100000
}

# Table 2.1. RANDU is not in the original: it shows what the tests can catch.

estimator "uniformity" {
  points     = var.triples
  dimensions = 3
  bins       = 16
  congruential {
    modulus    = sweep.generator.m
    multiplier = sweep.generator.a
    increment  = sweep.generator.c
  }
}

study "generators" {
  estimator = estimator.uniformity
  sweep {
    generator = [
      { name = "Numerical Recipes", m = pow(2, 32), a = 1664525, c = 1013904223 },
      { name = "glibc", m = pow(2, 32), a = 1103515245, c = 12345 },
      { name = "Microsoft C/C++", m = pow(2, 32), a = 214013, c = 2531011 },
      { name = "Apple CarbonLib", m = pow(2, 31) - 1, a = 16807, c = 0 },
      { name = "RANDU", m = pow(2, 31), a = 65539, c = 0 },
    ]
  }
}

table "table_2_1" {
  from    = study.generators
  caption = "Linear congruential generators $x_{l+1} = (a x_l + c)$ mod $m$, tested on ${var.triples} triples: the chances of the chi-square (16 bins), Kolmogorov-Smirnov and serial ($16^3$ cells) statistics, and the spectral test's distance between the planes that hold all triples, with its merit (1 is ideal). RANDU is added for contrast."
  columns = [generator]
  column "generator" { label = "source" }
  column "modulus" { label = "$m$" }
  column "multiplier" { label = "$a$" }
  column "increment" { label = "$c$" }
  dynamic "column" {
    for_each = { chi_square_p = "$\\chi^2$", kolmogorov_smirnov_p = "K-S", serial_p = "serial" }
    labels   = [column.key]
    content {
      label    = column.value
      decimals = 2
    }
  }
  column "plane_distance" {
    label    = "distance"
    decimals = 5
  }
  column "merit" { decimals = 2 }
}

check "the_four_pass" {
  from   = study.generators
  where  = generator != "RANDU"
  assert = min(chi_square_p, min(kolmogorov_smirnov_p, serial_p)) > 1e-4 && merit > 0.3
}

check "randu_fails_in_three_dimensions" {
  from   = study.generators
  where  = generator == "RANDU"
  assert = serial_p < 1e-10 && abs(plane_distance - 1 / sqrt(118)) < 1e-12
}

# Figure 2.1

estimator "minimal_standard" {
  type   = "points"
  points = sweep.pairs
  where  = u1 < sweep.width
  congruential {
    modulus    = pow(2, 31) - 1
    multiplier = 16807
  }
}

study "pairs" {
  estimator = estimator.minimal_standard
  sweep {
    zip {
      pairs = [var.pairs, 3000]
      width = [0.001, 1]
    }
  }
}

figure "figure_2_1" {
  from        = study.pairs
  caption     = "Pairs of successive numbers from the generator with $a = 16807$, $c = 0$ and $m = 2^{31} - 1$. (a) Those of ${var.pairs} pairs that fall in a strip of width 0.001 lie on 17 lines. (b) 3000 pairs on the whole square show no pattern."
  type        = "points"
  x           = u1
  y           = u2
  x_label     = "$u_i$"
  y_label     = "$u_{i+1}$"
  marker_size = 1
  height      = 6.8
  panel {
    title   = "a thin strip"
    where   = width < 1
    x_ticks = [0, 0.0005, 0.001]
  }
  panel {
    title = "the whole square"
    where = width == 1
  }
}

# The numbers are (x + ½)/m, which moves the lines by 8403/m.
check "pairs_lie_on_lines" {
  from   = study.pairs
  assert = abs(sin(3.141592653589793 * (16807 * u1 - u2 - 8403 / 2147483647))) < 1e-9
}

# Figures 2.2 and 2.3

estimator "points" {
  points        = 1024
  sequence      = sweep.set.sequence
  randomization = sweep.set.randomization
  successive    = sweep.set.successive
}

estimator "discrepancy" {
  points        = sweep.points
  norm          = "star"
  sequence      = sweep.set.sequence
  randomization = sweep.set.randomization
  successive    = sweep.set.successive
}

locals {
  sets = [
    { name = "random", sequence = "random", randomization = null, successive = false },
    { name = "sobol", sequence = "sobol", randomization = "none", successive = false },
    { name = "paired", sequence = "sobol", randomization = "none", successive = true },
  ]
}

study "points" {
  estimator = estimator.points
  sweep { set = local.sets }
}

study "discrepancy" {
  estimator = estimator.discrepancy
  sweep {
    set    = local.sets
    points = [for m in range(6, 13) : pow(2, m)]
  }
}

figure "figure_2_2" {
  from         = study.points
  where        = set != "paired"
  caption      = "1024 points in the unit square. Pseudo-random points leave clumps and holes; Sobol's cover it far more evenly."
  type         = "points"
  x            = u1
  y            = u2
  x_label      = "$x^1$"
  y_label      = "$x^2$"
  panel_by     = set
  rename       = { random = "pseudo-random", sobol = "Sobol" }
  marker_size  = 1.4
  equal_aspect = true
}

figure "figure_2_3" {
  from         = study.points
  where        = set == "paired"
  caption      = "1024 pairs of successive numbers of the one-dimensional Sobol sequence, in Gray-code order. They lie on a few segments, so a point in two dimensions must come from a two-dimensional sequence."
  type         = "points"
  x            = u1
  y            = u2
  x_label      = "$x_{2i-1}$"
  y_label      = "$x_{2i}$"
  marker_size  = 1.4
  equal_aspect = true
  width        = 7.5
}

figure "star_discrepancy" {
  from    = study.discrepancy
  caption = "The exact star discrepancy of the three sets above, as they grow."
  x       = points
  y       = discrepancy
  x_label = "points $M$"
  y_label = "star discrepancy $D^*_M$"
  series  = set
  rename  = { random = "pseudo-random", sobol = "Sobol", paired = "pairs of one-dimensional Sobol" }
  log     = "xy"
  slopes  = [-0.5, -1]
}

# The order of log(M)/M over this range is −0.84.
check "sobol_discrepancy" {
  from    = study.discrepancy
  where   = set == "sobol"
  x       = points
  y       = discrepancy
  at_most = -0.75
}

check "sobol_is_more_even" {
  from     = study.discrepancy
  where    = set == "random" && points >= 1024
  value    = discrepancy / lookup(study.discrepancy, discrepancy, points, set == "sobol")
  at_least = 4
}

check "pairs_never_fill_the_square" {
  from     = study.discrepancy
  where    = set == "paired"
  value    = discrepancy
  at_least = 0.1
}
