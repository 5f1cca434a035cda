package experiment

import (
	"bytes"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"mcexp/pipeline/internal/executor/key"
	"mcexp/pipeline/internal/experiment/folder"
	"mcexp/pipeline/internal/language/lang"
	"mcexp/reports/check"
	"mcexp/results"
)

// Assemble returns a whole report's files, its page among them, and their manifest.
func (r *Report) Assemble() ([]folder.File, *results.Manifest, error) {
	files, err := r.files()
	if err != nil {
		return nil, nil, err
	}
	m := r.manifest()
	page, err := r.page(m).Render()
	files = append(files, folder.File{Name: PageName, Data: page})
	for _, f := range files {
		m.Files[f.Name] = results.Sum(f.Data)
	}
	return files, m, err
}

// manifest records a whole report, but for its files.
func (r *Report) manifest() *results.Manifest {
	m := &results.Manifest{
		Format: 1, Mcexp: Release, File: filepath.Base(r.Path), Title: r.Title, Seed: r.Seed, Profile: r.Profile,
		Source:    strings.Split(string(r.Source), "\n"),
		Variables: map[string]string{}, Versions: map[string]int{}, Checks: map[string]string{},
		Data: map[string]results.Digest{}, Files: map[string]results.Digest{}, Programs: r.programRecord(),
	}
	if len(r.Included) > 0 { // without them, a program that knows only format 1 can read it
		m.Format, m.Included = results.ManifestFormat, map[string][]string{}
	}
	for name, text := range r.Included {
		m.Included[name] = strings.Split(string(text), "\n")
	}
	for _, v := range r.Variables {
		m.Variables[v.Name] = v.Value
	}
	for _, f := range r.outputs.DataFiles {
		m.Data[f.Name] = f.Digest
	}
	for _, st := range r.Wanted {
		record := results.StudyRecord{Name: st.Name, Warnings: r.tables[studyRef(st.Name)].Warnings}
		for i, result := range st.job.Results {
			record.Points = append(record.Points, results.PointRecord{At: st.Label(i), Key: result.Key, Digest: result.Digest, MeasuredSeconds: st.measuredAt(i)})
			for _, k := range key.Kinds(st.Points[i].Stage.Kind()) {
				m.Versions[k.Name] = k.Version
			}
		}
		m.Studies = append(m.Studies, record)
	}
	if len(r.drawings) > 0 {
		m.Versions[imageKind.Name] = imageKind.Version
	}
	worst := map[string]check.Status{}
	for _, v := range r.Verdicts {
		worst[v.Name] = max(worst[v.Name], v.Status)
		m.Checks[v.Name] = worst[v.Name].String()
	}
	return m
}

// sameInputs reports whether a manifest is of this source, seed and variables.
func (e *Experiment) sameInputs(m *results.Manifest) bool {
	return m.Mcexp == Release && m.Seed == e.Seed && m.Profile == e.Profile && e.sameSources(m) &&
		!slices.ContainsFunc(e.Variables, func(v lang.Variable) bool { return m.Variables[v.Name] != v.Value })
}

// sameSources reports whether a manifest holds the experiment's own text, and
// that of every file that it includes.
func (e *Experiment) sameSources(m *results.Manifest) bool {
	same := func(lines []string, text []byte) bool { return bytes.Equal(joinLines(lines), text) }
	return same(m.Source, e.Source) && maps.EqualFunc(m.Included, e.Included, same)
}

func joinLines(lines []string) []byte { return []byte(strings.Join(lines, "\n")) }

// RecordedText returns the source that a manifest holds.
func RecordedText(m *results.Manifest) []byte { return joinLines(m.Source) }

// recordedOptions returns the options under which a manifest was made.
func recordedOptions(m *results.Manifest) lang.Options {
	return lang.Options{Vars: m.Variables, Profile: m.Profile, Seed: &m.Seed, Inputs: lang.Inputs{ReadIncluded: recordedIncludes(m), BindProgram: recordedBinder(m)}}
}

// Release is the version of mcexp. It is not taken from the build, so that a
// manifest is the same however the program was installed.
const Release = "0.1.0"
