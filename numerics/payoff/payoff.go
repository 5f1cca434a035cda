// Package payoff writes contracts as expressions of path functionals.
package payoff

// Payoff is a payoff block.
type Payoff interface{}
