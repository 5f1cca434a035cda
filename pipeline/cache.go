package pipeline

import (
	"context"
	"fmt"
	"math"
	"time"

	"mcexp/pipeline/internal/phrase"
	"mcexp/results"
)

func describeEntries(entries []results.Entry) string {
	var size int64
	for _, e := range entries {
		size += e.Size
	}
	return phrase.Count(len(entries), "entry") + ", " + phrase.Scaled(float64(size), " B", " kB", " MB", " GB", " TB")
}

// CacheStatus prints the size and age of the cache.
func (p *Pipeline) CacheStatus() error {
	entries, err := results.NewStore(p.Cache).Entries()
	if err != nil {
		return err
	}
	fmt.Fprintf(p.Stdout, "%s: %s\n", p.Cache, describeEntries(entries))
	if len(entries) > 0 {
		fmt.Fprintf(p.Stdout, "last used between %s and %s\n",
			entries[0].Used.Format(time.DateOnly), entries[len(entries)-1].Used.Format(time.DateOnly))
	}
	return nil
}

// AuditCache checks every entry against its digest. It returns ErrNotPassed if
// some are damaged, unless it is to remove them.
func (p *Pipeline) AuditCache(ctx context.Context, remove bool) error {
	store := results.NewStore(p.Cache)
	entries, err := store.Entries()
	if err != nil {
		return err
	}
	var damaged []results.Entry
	for _, e := range entries {
		if err := ctx.Err(); err != nil {
			return err
		}
		if !e.Partial && !store.Has(e.Key) {
			fmt.Fprintln(p.Stdout, "damaged:", e.Key)
			damaged = append(damaged, e)
		}
	}
	fmt.Fprintf(p.Stdout, "checked %s: %d damaged\n", describeEntries(entries), len(damaged))
	switch {
	case len(damaged) == 0:
		return nil
	case remove:
		return p.remove(ctx, damaged)
	}
	fmt.Fprintln(p.Stdout, "A run computes again any that it needs; --remove deletes them now.")
	return ErrNotPassed
}

// Retention says what a collection keeps. A nil limit is no limit.
type Retention struct {
	Age  *time.Duration // since the last use
	Size *int64         // in bytes, of all that is kept
}

// CollectCache removes the least recently used entries beyond the limits, and
// what killed runs left behind.
func (p *Pipeline) CollectCache(ctx context.Context, keep Retention, dryRun bool) error {
	entries, err := results.NewStore(p.Cache).Entries()
	if err != nil {
		return err
	}
	cutoff, size := time.Time{}, int64(math.MaxInt64)
	if keep.Age != nil {
		cutoff = time.Now().Add(-*keep.Age)
	}
	if keep.Size != nil {
		size = *keep.Size
	}
	surplus := results.Surplus(entries, cutoff, size)
	if dryRun {
		fmt.Fprintf(p.Stdout, "would remove %s of %s\n", describeEntries(surplus), describeEntries(entries))
		return nil
	}
	return p.remove(ctx, surplus)
}

func (p *Pipeline) remove(ctx context.Context, entries []results.Entry) error {
	for _, e := range entries {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := e.Remove(); err != nil {
			return err
		}
	}
	fmt.Fprintln(p.Stdout, "removed", describeEntries(entries))
	return nil
}
