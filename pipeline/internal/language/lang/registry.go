package lang

import (
	"sync/atomic"

	"mcexp/stages"
)

// FromTypes returns a function that gives what build makes of the block types
// in package stages. It builds again when a Go program has added one.
func FromTypes[T any](build func() T) func() T {
	type built struct {
		types int
		value T
	}
	var latest atomic.Pointer[built]
	return func() T {
		types := len(stages.Models) + len(stages.Payoffs) + len(stages.Schemes) + len(stages.Estimators)
		b := latest.Load()
		if b == nil || b.types != types {
			latest.CompareAndSwap(b, &built{types, build()}) // so that callers who race share one value
			b = latest.Load()
		}
		return b.value
	}
}
