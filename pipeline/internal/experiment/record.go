package experiment

import (
	"encoding/json"
	"os"
	"path/filepath"

	"mcexp/pipeline/internal/experiment/folder"
	"mcexp/results"
)

const recordFormat = 1

// record is what a run knows but must keep out of its results, because it
// depends on the machine. The cache has one for each results folder.
type record struct {
	Format  int               `json:"format"`
	Source  string            `json:"source"` // absolute
	Studies map[string]timing `json:"studies"`
}

// timing is the cost of a study when it was last computed.
type timing struct {
	Seconds   float64 `json:"seconds"` // summed over cores
	PathSteps float64 `json:"path_steps"`
}

func (p *Settings) recordPath(s File) string {
	dir := filepath.Join(RealPath(p.Out), filepath.FromSlash(s.Name))
	return filepath.Join(p.Cache, "runs", filepath.Base(dir)+"-"+results.Sum([]byte(dir)).String()[:16]+".json")
}

// loadRecord returns an empty record if there is none that it can read.
func (p *Settings) loadRecord(s File) record {
	var r record
	data, err := os.ReadFile(p.recordPath(s))
	if err != nil || json.Unmarshal(data, &r) != nil || r.Format != recordFormat || r.Studies == nil {
		return record{Format: recordFormat, Studies: map[string]timing{}}
	}
	return r
}

func (p *Settings) saveRecord(e *Experiment) {
	r, path := p.loadRecord(e.File), RealPath(e.Path)
	changed := r.Source != path
	r.Source = path
	for _, st := range e.Wanted {
		if _, tally := st.job.Progress(); tally.Ran > 0 && p.Slurm == nil {
			r.Studies[st.Name], changed = timing{tally.Busy.Seconds(), tally.Steps}, true
		}
	}
	if data, err := json.MarshalIndent(r, "", "  "); err == nil && changed {
		_ = results.WriteFile(p.recordPath(e.File), append(data, '\n')) // a read-only cache does without
	}
}

// CheckOwner refuses to replace the results of another file with the same stem.
func (p *Settings) CheckOwner(e *Experiment) error {
	owner := p.loadRecord(e.File).Source
	ours, _ := os.Stat(e.Path)
	if theirs, err := os.Stat(owner); err != nil || os.SameFile(ours, theirs) {
		return nil //nolint:nilerr // it has moved, or there was none
	}
	dir := p.FolderOf(e.File)
	if m, err := folder.ReadManifest(dir); err != nil || e.sameSources(m) {
		return nil //nolint:nilerr // there is nothing to lose
	}
	return Inputf("%s holds the results of %s; for %s, choose another folder with --out, or remove that one", dir, owner, e.Path)
}
