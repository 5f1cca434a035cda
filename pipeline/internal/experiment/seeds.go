package experiment

import (
	"context"
	"fmt"

	"mcexp/reports/check"
)

// AcrossSeeds tries further seeds, and merges their verdicts into the reports.
func (s *Session) AcrossSeeds(ctx context.Context, reports []*Report, seeds int) (err error) {
	trials := make([][]check.Trial, len(reports))
	for i, r := range reports {
		trials[i] = []check.Trial{{Seed: r.Seed, Verdicts: r.Verdicts}}
	}
	for n := 1; n < seeds && err == nil; n++ {
		experiments := make([]*Experiment, len(reports))
		for i, r := range reports {
			experiments[i], err = r.reseed(r.Seed + uint64(n))
			if err != nil {
				return err
			}
		}
		var next []*Report
		next, err = s.EvaluateAll(ctx, experiments)
		if err != nil {
			err = fmt.Errorf("with seed %d of %d, %w", n+1, seeds, err)
		}
		for i, r := range next {
			trials[i] = append(trials[i], check.Trial{Seed: r.Seed, Verdicts: append(r.Verdicts, r.Unjudged()...)})
		}
	}
	for i, r := range reports {
		r.Verdicts = check.AcrossSeeds(trials[i])
	}
	return err
}

// reseed loads the checks of an experiment again, under another seed.
func (e *Experiment) reseed(seed uint64) (*Experiment, error) {
	in := e.inputs
	in.Seed, in.Results = &seed, nil
	again, diags := in.load()
	if diags.HasErrors() {
		return nil, &InputError{diags}
	}
	wanted := map[string]bool{}
	for _, item := range e.items {
		wanted[item.Name] = true
	}
	again.keep(func(kind, name string) bool { return kind == "check" && wanted[name] })
	return again, nil
}
