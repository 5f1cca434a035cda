// Package experiments holds the experiments that come with mcexp.
package experiments

import "embed"

// Starter names the experiment that a new user gets.
const Starter = "asian"

// Files has the experiments and their data. It also has this package's own
// source, which no pattern can leave out.
//
//go:embed *
var Files embed.FS
