// Package ownprogram holds the starter that runs a user's own program. It needs
// Python and consent, so it is not in the folder of experiments, which needs
// neither.
package ownprogram

import "embed"

// Files has the experiment and its sampler.
//
//go:embed *.hcl *.py
var Files embed.FS
