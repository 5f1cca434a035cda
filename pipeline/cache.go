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

func describeSurvey(s *results.Survey) string {
	return describeEntries(s.Entries) + ", in " + phrase.Count(s.Files, "file")
}

// CacheStatus prints the size and age of the cache.
func (p *Pipeline) CacheStatus() error {
	survey, err := results.NewStore(p.Cache).Survey()
	if err != nil {
		return err
	}
	fmt.Fprintf(p.Stdout, "%s: %s\n", p.Cache, describeSurvey(survey))
	if entries := survey.Entries; len(entries) > 0 {
		fmt.Fprintf(p.Stdout, "last used between %s and %s\n",
			entries[0].Used.Format(time.DateOnly), entries[len(entries)-1].Used.Format(time.DateOnly))
	}
	return nil
}

// AuditCache checks every entry and pack against its checksums. It returns
// ErrNotPassed if some are damaged, unless it is to remove them.
func (p *Pipeline) AuditCache(ctx context.Context, remove bool) error {
	store := results.NewStore(p.Cache)
	survey, err := store.Survey()
	if err != nil {
		return err
	}
	for _, path := range survey.DamagedPacks {
		fmt.Fprintln(p.Stdout, "damaged:", path)
	}
	var damaged []results.Entry
	for _, e := range survey.Entries {
		if err := ctx.Err(); err != nil {
			return err
		}
		if !e.Partial && !store.Has(e.Key) {
			fmt.Fprintln(p.Stdout, "damaged:", e.Key)
			damaged = append(damaged, e)
		}
	}
	faults := len(damaged) + len(survey.DamagedPacks)
	fmt.Fprintf(p.Stdout, "checked %s: %d damaged\n", describeEntries(survey.Entries), faults)
	switch {
	case faults == 0:
		return nil
	case !remove:
		fmt.Fprintln(p.Stdout, "A run computes again any that it needs; --remove deletes them now, and keeps what is sound in a pack.")
		return ErrNotPassed
	}
	if err := store.Repack(ctx, damaged); err != nil {
		return withRoomAdvice(err)
	}
	fmt.Fprintln(p.Stdout, "removed", describeEntries(damaged))
	return nil
}

// Retention says what a collection keeps. A nil limit is no limit.
type Retention struct {
	Age  *time.Duration // since the last use
	Size *int64         // in bytes, of all that is kept
}

func (keep Retention) surplus(entries []results.Entry) []results.Entry {
	cutoff, size := time.Time{}, int64(math.MaxInt64)
	if keep.Age != nil {
		cutoff = time.Now().Add(-*keep.Age)
	}
	if keep.Size != nil {
		size = *keep.Size
	}
	return results.Surplus(entries, cutoff, size)
}

// CollectCache removes the least recently used entries beyond the limits, and
// what killed runs left behind. It repacks the rest.
func (p *Pipeline) CollectCache(ctx context.Context, keep Retention, dryRun bool) error {
	store := results.NewStore(p.Cache)
	survey, err := store.Survey()
	if err != nil {
		return err
	}
	surplus := keep.surplus(survey.Entries)
	if dryRun {
		fmt.Fprintf(p.Stdout, "would remove %s of %s\n", describeEntries(surplus), describeEntries(survey.Entries))
		return nil
	}
	// An entry that was stored as a difference from a removed one grows, so one
	// round may end just over the size. Runs that are adding could keep it there.
	const maxRounds = 4
	var removed []results.Entry
	for round := 0; round == 0 || len(surplus) > 0 && round < maxRounds; round++ {
		if err := store.Repack(ctx, surplus); err != nil {
			return withRoomAdvice(err)
		}
		survey, err = store.Survey()
		if err != nil {
			return err
		}
		removed, surplus = append(removed, surplus...), keep.surplus(survey.Entries)
	}
	fmt.Fprintf(p.Stdout, "removed %s\nkept %s\n", describeEntries(removed), describeSurvey(survey))
	return nil
}

func withRoomAdvice(err error) error {
	return fmt.Errorf("%w; repacking needs permission to write there, and up to 64 MB of room, or none with `cache collect --max-size 0`", err)
}
