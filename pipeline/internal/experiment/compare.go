package experiment

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"mcexp/pipeline/internal/difference"
	"mcexp/pipeline/internal/executor/key"
	"mcexp/pipeline/internal/experiment/folder"
	"mcexp/pipeline/internal/phrase"
	"mcexp/results"
)

// Comparison is how a report stands to the manifest of an earlier run.
type Comparison struct {
	// Difference describes the first thing that is not reproduced, if any.
	Difference string
	// Rewritten names the outputs that have other bytes for the same numbers.
	Rewritten []string
}

// Compare holds a whole report to the old manifest in dir.
func (s *Session) Compare(ctx context.Context, r *Report, old *results.Manifest, dir string) (c Comparison, err error) {
	if name := r.changedData(old); name != "" {
		return Comparison{Difference: "the file of data." + name + " has changed"}, nil
	}
	files, now, err := r.Assemble()
	if err != nil {
		return c, err
	}
	stored := difference.Run{Manifest: old, Dir: dir}
	c.Difference = r.firstStudy(stored, now)
	if c.Difference != "" {
		return c, nil
	}
	unedited, err := s.unedited(ctx, r, old, now)
	if err != nil {
		return c, err
	}
	c.Difference = cmp.Or(firstTable(stored, files), firstEdited(unedited, now), FirstOnDisk(dir, old))
	for _, name := range slices.Sorted(maps.Keys(old.Files)) {
		if old.Files[name] != now.Files[name] {
			c.Rewritten = append(c.Rewritten, name)
		}
	}
	return c, nil
}

// unedited returns the manifest that the old source gives today, which tells
// what an edit has changed from what this version of mcexp has.
func (s *Session) unedited(ctx context.Context, r *Report, old, now *results.Manifest) (*results.Manifest, error) {
	if r.sameSources(old) {
		return now, nil
	}
	o := recordedOptions(old)
	o.AllowCommands = s.AllowCommands
	original, diags := loadRecorded(r.File, RecordedText(old), o, old)
	if diags.HasErrors() {
		return old, nil
	}
	reports, err := s.EvaluateAll(ctx, []*Experiment{original})
	if err != nil {
		return nil, err
	}
	_, m, err := reports[0].Assemble()
	return m, err
}

// firstStudy describes the first point whose numbers differ, if one's do.
func (r *Report) firstStudy(old difference.Run, now *results.Manifest) string {
	for i, st := range r.Wanted {
		k := slices.IndexFunc(old.Studies, func(s results.StudyRecord) bool { return s.Name == st.Name })
		if k < 0 {
			return "study." + st.Name + " is not in the manifest"
		}
		was, is := old.Studies[k], now.Studies[i]
		if len(was.Points) != len(is.Points) {
			return fmt.Sprintf("study.%s has %s, not %d", st.Name, phrase.Count(len(is.Points), "point"), len(was.Points))
		}
		n, detail := firstPoint(st, old, was)
		switch {
		case n < 0:
			continue
		case is.Points[n].Key != was.Points[n].Key:
			past := newHistory(r.Experiment, func() *results.Manifest { return old.Manifest })
			return fmt.Sprintf("%s has other numbers and another recipe: %s%s", st.describe(n), past.changes(st, n), detail)
		}
		var kinds []string
		for _, kind := range key.Kinds(st.Points[n].Stage.Kind()) {
			kinds = append(kinds, kind.Name)
		}
		digests := fmt.Sprintf(": the digest is %.12s, not %.12s", is.Points[n].Digest, was.Points[n].Digest)
		return fmt.Sprintf("%s gives other numbers from the same recipe (%s)%s", st.describe(n), strings.Join(kinds, ", "), cmp.Or(detail, digests))
	}
	return ""
}

// firstPoint returns the first point of a study that does not hold its old
// numbers, or -1. New columns and other warnings are no difference. If the old
// table is at hand, detail says which number has moved.
func firstPoint(st *Study, old difference.Run, was results.StudyRecord) (point int, detail string) {
	var narrower difference.Narrower
	oldParts := sync.OnceValue(func() []difference.Part { return old.Study(was) })
	for n, result := range st.job.Results {
		record := was.Points[n]
		if result.Digest == record.Digest {
			continue
		}
		if parts := oldParts(); len(parts) == len(was.Points) {
			move, moved := firstMove(parts[n], difference.Part{At: parts[n].At, Table: result.Table})
			if moved {
				return n, "; " + move.String()
			}
			if result.Key != record.Key {
				continue // under its old key, it must match its digest too
			}
		}
		then := &results.Table{Columns: result.Table.Columns, Warnings: warningsAt(was, record.At)}
		if !narrower.Holds(then, arrowBytes, record.Digest) {
			return n, ""
		}
	}
	return -1, ""
}

// firstMove returns the first old cell that is otherwise now, or the first row
// that only one side has.
func firstMove(was, is difference.Part) (difference.Move, bool) {
	for _, m := range difference.Block("", []difference.Part{was}, []difference.Part{is}) {
		if m.Kind != difference.Added || m.Column == "" {
			m.At = strings.TrimPrefix(strings.TrimPrefix(m.At, was.At), ", ")
			return m, true
		}
	}
	return difference.Move{}, false
}

// warningsAt returns the warnings of one point, as its own table had them.
func warningsAt(study results.StudyRecord, at string) (warnings []string) {
	if at == "" {
		return study.Warnings
	}
	for _, w := range study.Warnings {
		if text, ok := strings.CutPrefix(w, at+": "); ok {
			warnings = append(warnings, text)
		}
	}
	return warnings
}

func arrowBytes(t *results.Table) []byte {
	data, _ := results.EncodeArrow(t) // a part of a stored table can be stored
	return data
}

// firstTable describes the first table block whose numbers differ, if one's do.
func firstTable(old difference.Run, files []folder.File) string {
	for _, name := range old.TableBlocks() {
		digest := old.Files[name+".csv"]
		i := slices.IndexFunc(files, func(f folder.File) bool { return f.Name == name+".csv" })
		if i < 0 || results.Sum(files[i].Data) == digest {
			continue
		}
		was, is := old.Table(name), difference.DecodeCSV(files[i].Data)
		differs := "every stage gives the same numbers, but table." + name + " has others"
		if is == nil {
			return differs
		}
		if was == nil && !new(difference.Narrower).Holds(is, results.EncodeCSV, digest) {
			return differs
		}
		if was == nil {
			continue
		}
		if move, moved := firstMove(difference.Part{Table: was}, difference.Part{Table: is}); moved {
			return differs + "; " + move.String()
		}
	}
	return ""
}

// firstEdited describes the first output that an edit of the source has
// changed. The page comes last, since it shows the source and so always has.
func firstEdited(expected, now *results.Manifest) string {
	for _, name := range slices.Sorted(maps.Keys(expected.Files)) {
		if _, ok := now.Files[name]; !ok {
			return name + " is no longer made"
		}
	}
	names := slices.DeleteFunc(slices.Sorted(maps.Keys(now.Files)), func(name string) bool { return name == PageName })
	for _, name := range append(names, PageName) {
		if expected.Files[name] != now.Files[name] {
			return "every stage gives the same numbers, but the source has been edited, and " + name + " comes out differently"
		}
	}
	return ""
}

// FirstOnDisk describes the first file beside a manifest that is not as it
// says. One that is absent, as when only some are committed, is no difference.
func FirstOnDisk(dir string, m *results.Manifest) string {
	for _, name := range slices.Sorted(maps.Keys(m.Files)) {
		path := filepath.Join(dir, filepath.Base(name))
		if data, err := os.ReadFile(path); err == nil && !folder.Matches(data, m.Files[name]) {
			return "the results can be reproduced, but " + path + " has been changed since; run the experiment to write it again"
		}
	}
	return ""
}
