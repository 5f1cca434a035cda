package pipeline

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"mcexp/pipeline/internal/difference"
	"mcexp/pipeline/internal/experiment"
	"mcexp/reports/table"
	"mcexp/results"
)

// DiffOptions are the choices of Diff.
type DiffOptions struct {
	// Accept is the gravest move that passes: "nothing", which is the default,
	// "rounding" or "noise".
	Accept string
	// StdErrors is the most that noise may move a number. If 0, it is set by
	// how many numbers have moved.
	StdErrors float64
	Format    TableFormat
}

// Diff prints how the numbers of two results folders or manifests differ. It
// returns ErrNotPassed if one has moved by more than is accepted.
func (p *Pipeline) Diff(oldPath, newPath string, o DiffOptions) error {
	kinds := map[string]difference.Kind{"nothing": difference.Added, "rounding": difference.Rounding, "noise": difference.Noise}
	accepted, ok := kinds[cmp.Or(o.Accept, "nothing")]
	if !ok {
		return experiment.Inputf("%q cannot be accepted; choose from nothing, rounding, noise", o.Accept)
	}
	moves, err := p.movesBetween(oldPath, newPath)
	if err != nil {
		return err
	}
	tested := 0
	for _, some := range moves {
		for _, m := range some {
			if m.Kind == difference.Noise {
				tested++
			}
		}
	}
	limit := cmp.Or(o.StdErrors, difference.Limit(tested))
	var all []difference.Move
	list, asText := difference.NewList(), o.Format != "csv" && o.Format != "json"
	for _, name := range slices.Sorted(maps.Keys(moves)) {
		difference.Judge(moves[name], limit)
		all = append(all, moves[name]...)
		if asText && len(moves[name]) > 0 {
			fmt.Fprintf(p.Stdout, "%s\n%s\n", table.Printable(name), difference.Text(moves[name]))
		} else {
			for _, m := range moves[name] {
				m.AppendTo(list, name)
			}
		}
	}
	if asText {
		fmt.Fprintln(p.Stdout, "Differences:", difference.Summary(all))
		if tested > 0 {
			fmt.Fprintf(p.Stdout, "Noise is a move of up to %.2f standard errors.\n", limit)
		}
	} else if err := p.print(list, nil, o.Format); err != nil {
		return err
	}
	if difference.Gravest(all) > accepted {
		return ErrNotPassed
	}
	return nil
}

// movesBetween returns the moves of each experiment, by its name.
func (p *Pipeline) movesBetween(oldPath, newPath string) (map[string][]difference.Move, error) {
	old, errOld := p.storedRuns(oldPath)
	now, errNow := p.storedRuns(newPath)
	if err := cmp.Or(errOld, errNow); err != nil {
		return nil, err
	}
	moves, shared := map[string][]difference.Move{}, false
	for dir, run := range now {
		if _, ok := old[dir]; !ok {
			moves[runName(dir, run)] = []difference.Move{{Block: run.File, New: "the experiment", Kind: difference.Added}}
		}
	}
	for _, dir := range slices.Sorted(maps.Keys(old)) {
		name := runName(dir, old[dir])
		if _, ok := now[dir]; !ok {
			moves[name] = []difference.Move{{Block: old[dir].File, Old: "the experiment", Kind: difference.Changed}}
			continue
		}
		found, err := difference.Runs(old[dir], now[dir])
		if err != nil {
			return nil, experiment.Inputf("%s: %w", name, err)
		}
		moves[name], shared = found, true
	}
	if !shared {
		return nil, experiment.Inputf("%s and %s have no experiment in the same place; give two folders of the same level, or two manifests", oldPath, newPath)
	}
	return moves, nil
}

// storedRuns returns the runs at a path, by their folder within it.
func (p *Pipeline) storedRuns(root string) (map[string]difference.Run, error) {
	paths, err := findManifests([]string{root})
	if err != nil {
		return nil, err
	}
	runs := map[string]difference.Run{}
	for _, path := range paths {
		m, err := experiment.ReadManifest(path)
		if err != nil {
			return nil, err
		}
		dir, run := ".", difference.Run{
			Manifest: m, Dir: filepath.Dir(path), Cache: results.NewStore(p.Cache), AsFound: path != root, Seeded: experiment.Seeded(m),
		}
		if run.AsFound {
			dir, _ = filepath.Rel(root, run.Dir) // it was found below root
		}
		runs[filepath.ToSlash(dir)] = run
	}
	return runs, nil
}

func runName(dir string, run difference.Run) string {
	if dir == "." {
		return run.File[:len(run.File)-len(filepath.Ext(run.File))]
	}
	return dir
}
