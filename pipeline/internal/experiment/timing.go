package experiment

import "slices"

// timeVerdicts shares the time of each study equally among the verdicts that
// read it, so that their times add up to the work done.
func (r *Report) timeVerdicts() {
	reads := map[string][]string{} // the studies behind each check
	for _, item := range r.items {
		if item.Kind == "check" {
			reads[item.Name] = r.outputs.Studies(item.Sources)
		}
	}
	for _, st := range r.Wanted {
		var readers []int
		for i, v := range r.Verdicts {
			if slices.Contains(reads[v.Name], st.Name) {
				readers = append(readers, i)
			}
		}
		_, tally := st.job.Progress()
		for _, i := range readers {
			r.Verdicts[i].Seconds += tally.Busy.Seconds() / float64(len(readers))
		}
	}
}
