// Package experiments holds the experiments that come with mcexp.
package experiments

import "embed"

// Starter names the experiment that a new user gets.
const Starter = "asian"

// Files has the experiments and their data.
//
//go:embed *.hcl *.csv */*.hcl
var Files embed.FS
