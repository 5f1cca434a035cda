package check

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"mcexp/reports/internal/digits"
)

// Trial is the verdicts under one seed.
type Trial struct {
	Seed     uint64
	Verdicts []Verdict
}

// AcrossSeeds merges the trials into one verdict a check, which has the worst
// status and says how often the check passed, so that every report takes it.
func AcrossSeeds(trials []Trial) []Verdict {
	type identity struct{ experiment, name, series string }
	var order []identity
	runs, seeds := map[identity][]Verdict{}, map[identity][]uint64{}
	for _, trial := range trials {
		for _, v := range trial.Verdicts {
			id := identity{v.Experiment, v.Name, v.Series}
			if runs[id] == nil {
				order = append(order, id)
			}
			runs[id], seeds[id] = append(runs[id], v), append(seeds[id], trial.Seed)
		}
	}
	merged := make([]Verdict, len(order))
	for i, id := range order {
		merged[i] = merge(runs[id], seeds[id])
	}
	return merged
}

func merge(runs []Verdict, seeds []uint64) Verdict {
	worst := 0
	var values []float64
	var seconds float64
	var others [Error + 1][]string
	for k, v := range runs {
		if v.Status > runs[worst].Status {
			worst = k
		}
		if v.Measured != nil {
			values = append(values, v.Measured.Value)
		}
		others[v.Status] = append(others[v.Status], strconv.FormatUint(seeds[k], 10))
		seconds += v.Seconds
	}
	v := runs[worst]
	v.Seconds = seconds
	v.Seeds, v.Passes, v.Measured, v.Notes = len(runs), len(others[Pass]), nil, nil
	v.Finding = fmt.Sprintf("passed with %d of %d seeds", v.Passes, v.Seeds)
	if len(values) > 0 {
		low, high := slices.Min(values), slices.Max(values)
		v.Finding += "; measured " + digits.Beside(low, high-low) + " to " + digits.Beside(high, high-low)
	}
	for status := Error; status > Pass; status-- {
		if list := others[status]; len(list) > 0 {
			v.notef("%s with seed %s", status, strings.Join(list, ", "))
		}
	}
	if v.Status != Pass {
		v.notef("seed %d: %s", seeds[worst], runs[worst].Finding)
		v.Notes = append(v.Notes, runs[worst].Notes...)
	}
	return v
}
