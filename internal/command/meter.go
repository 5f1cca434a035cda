package command

import (
	"context"
	"time"
)

type meterKey struct{}

// WithMeter returns a context under which each call adds the processor time of
// its program to spent. The calls must not overlap.
func WithMeter(ctx context.Context, spent *time.Duration) context.Context {
	return context.WithValue(ctx, meterKey{}, spent)
}

func charge(ctx context.Context, d time.Duration) {
	if spent, ok := ctx.Value(meterKey{}).(*time.Duration); ok {
		*spent += d
	}
}
