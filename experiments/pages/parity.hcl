# What the two experiments on put-call parity share. Each declares var.paths
# and local.steps.

locals {
  names = { crude = "crude call", parity = "synthetic parity call", adaptive = "interpolated synthetic call" }
}

estimator "crude" {
  type  = "monte_carlo"
  paths = var.paths
  steps = local.steps
}

# The call less all of (call − put) is the put.
estimator "parity" {
  type  = "monte_carlo"
  paths = var.paths
  steps = local.steps
  control "parity" { coefficient = 1 }
}

estimator "adaptive" {
  type     = "monte_carlo"
  paths    = var.paths
  steps    = local.steps
  adaptive = true
  control "parity" {}
}
