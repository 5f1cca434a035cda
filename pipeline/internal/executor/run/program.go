package run

import (
	"slices"
	"strings"

	"mcexp/pipeline/internal/executor/key"
	"mcexp/stages/stage"
)

// StartsProgram reports whether a stage may start a user's own program.
func StartsProgram(s stage.Stage) bool {
	return slices.ContainsFunc(key.Kinds(s.Kind()), func(k *stage.Kind) bool { return strings.HasPrefix(k.Name, "command") })
}
