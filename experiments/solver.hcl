# Check the convergence orders of a program of your own, from the CSV file that
# it writes. Nothing is simulated here: solver.csv stands in for your results.
title = "Strong orders of an outside solver"

profile "quick" {}

# The columns are scheme, steps, error and std_error. A deterministic solver
# leaves out std_error.
data "solver" {
  file = "solver.csv"
}

locals { theory = { euler = 0.5, milstein = 1 } }

check "strong_order" {
  from      = data.solver
  series    = scheme
  x         = 1 / steps
  y         = error
  order     = local.theory[scheme]
  tolerance = 0.05
}

table "convergence" {
  from    = data.solver
  caption = "Strong error at maturity, and the order observed between successive grids."
  columns = [steps, error]
  pivot   = scheme
  spread  = [error, observed]

  column "observed" {
    value = observed_order(1 / steps, error)
    label = "order"
  }
}

table "orders" {
  from    = data.solver
  caption = "Fitted strong orders with 95% intervals, beside the theory."
  columns = [scheme]

  column "fitted" {
    value       = order(1 / steps, error)
    uncertainty = "interval"
  }
  column "theory" { value = local.theory[scheme] }
}

# \MilsteinOrder, for the prose of a LaTeX document.
value "milstein_order" {
  from  = table.orders
  where = scheme == "milstein"
  value = fitted
}
