title = "Coupled paths (Schrei, Figures 5.1 and 5.2)"
seed  = 1

profile "quick" {} # the default run is quick already

# Figure 5.1

model "growth" {
  type = "sde"
  state "X" {
    initial   = 1
    drift     = 3 * X
    diffusion = [X]
  }
  state "W" {
    initial   = 0
    diffusion = [1]
  }
}

estimator "nested" {
  type   = "sample_paths"
  steps  = 1
  levels = 9
}

study "levels" {
  model     = model.growth
  scheme    = scheme.euler
  estimator = estimator.nested
}

figure "figure_5_1" {
  from     = study.levels
  where    = level >= 1
  caption  = "Euler paths of $dX = 3X\\,dt + X\\,dW$ with $2^\\ell$ steps on the levels $\\ell = 1, \\dots, 9$, all from one Brownian motion. The original does not give $X_0$ or $T$; both are 1 here."
  x        = time
  y        = X
  x_label  = "$t$"
  y_label  = "$X_t$"
  panel_by = "$\\ell = ${level}$"
  share    = "xy"
  letters  = false
  marker   = "none"
}

check "one_brownian_motion" {
  from   = study.levels
  assert = abs(W - lookup(study.levels, W, time, level == 9)) < 1e-12
}

# The log of Euler's relative error has mean about −7.5h and deviation √(h/2).
check "the_finest_path_is_near_the_solution" {
  from   = study.levels
  where  = level == 9
  assert = abs(log(X) - (2.5 * time + W)) < 0.15
}

# Figure 5.2

model "black_scholes" {
  spot       = 100
  rate       = 0.05
  volatility = 0.2
}

locals { barrier = 85 }

# The margins of 2 keep the picture clear.
estimator "crossing" {
  type         = "sample_paths"
  steps        = 8
  levels       = 1
  where        = minimum(S) < local.barrier - 2 && S > 100
  where_coarse = minimum(S) > local.barrier + 2
}

study "pair" {
  model     = model.black_scholes
  scheme    = scheme.milstein
  estimator = estimator.crossing
}

figure "figure_5_2" {
  from    = study.pair
  caption = "The first simulated pair of Milstein paths ($S_0 = 100$, $r = 0.05$, $\\sigma = 0.2$) whose fine path clearly crosses the barrier and whose coarse path clearly does not. A down-and-out call struck at 100 pays on one and not on the other, however close they are. The original is a sketch."
  x       = time
  y       = S
  x_label = "$t$"
  y_label = "$S_t$"
  height  = 7.5
  layer {
    where       = level == 0
    label       = "coarse path"
    colour      = "vermilion"
    dash        = "dashed"
    marker      = "circle"
    marker_size = 6
    hollow      = true
  }
  layer {
    where  = level == 1
    label  = "fine path"
    colour = "blue"
    dash   = "solid"
    marker = "circle"
    hollow = false
  }
  rule {
    y     = local.barrier
    label = "barrier"
  }
}

check "only_the_fine_path_crosses" {
  from     = study.pair
  group_by = [level]
  assert   = (min(S) < local.barrier) == (level == 1)
}

check "the_pair_is_coupled" {
  from   = study.pair
  where  = level == 0
  assert = abs(S - lookup(study.pair, S, time, level == 1)) < 0.5
}
