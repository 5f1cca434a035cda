package experiment

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"mcexp/pipeline/internal/experiment/folder"
	"mcexp/reports/figure"
	"mcexp/results"
)

// FolderOf returns the folder of an experiment's results.
func (p *Settings) FolderOf(s File) string { return filepath.Join(p.Out, filepath.FromSlash(s.Name)) }

// publish writes a report's files. The page and the manifest stand for the
// whole experiment, so a part of one leaves them as they were.
func (s *Session) publish(r *Report) (err error) {
	var files []folder.File
	var manifest []byte
	if r.partial || !r.Whole() {
		files, err = r.files()
	} else {
		var m *results.Manifest
		files, m, err = r.Assemble()
		if err == nil {
			manifest, err = results.EncodeManifest(m)
		}
	}
	if err != nil {
		return err
	}
	if err := folder.Publish(s.FolderOf(r.File), files, manifest); err != nil {
		return outputError(err)
	}
	s.saveRecord(r.Experiment)
	return nil
}

// CheckWritable refuses, before any work is done, a results folder that cannot
// be written. One that holds this very run is spared, since it may need no write.
func (p *Settings) CheckWritable(e *Experiment) error {
	dir := p.FolderOf(e.File)
	err := folder.Probe(dir)
	if err == nil {
		return nil
	}
	if m, unread := folder.ReadManifest(dir); unread == nil && e.sameInputs(m) {
		return nil
	}
	return outputError(err)
}

func outputError(err error) error {
	if _, ok := errors.AsType[*folder.ForeignError](err); ok {
		return &InputError{err}
	}
	return withAdvice(err, "--out")
}

func studyFiles(name string) []string { return []string{name + ".arrow", name + ".csv"} }

func imageFiles(name string) []string {
	var files []string
	for _, format := range figure.Formats {
		files = append(files, name+"."+string(format))
	}
	return files
}

// files returns the outputs of the blocks, in the order that they were made.
func (r *Report) files() ([]folder.File, error) {
	var files []folder.File
	for _, st := range r.Wanted {
		if t := r.tables[studyRef(st.Name)]; t != nil {
			data, err := results.EncodeArrow(t)
			if err != nil {
				return nil, fmt.Errorf("study.%s: %w", st.Name, err)
			}
			names := studyFiles(st.Name)
			files = append(files, folder.File{Name: names[0], Data: data}, folder.File{Name: names[1], Data: results.EncodeCSV(t)})
		}
	}
	for _, item := range r.evaluated {
		for _, f := range item.Result.Files {
			files = append(files, folder.File(f))
		}
	}
	for _, d := range r.drawings {
		for i, name := range imageFiles(d.Name) {
			files = append(files, folder.File{Name: name, Data: d.images[figure.Formats[i]]})
		}
	}
	return files, nil
}

// PublishAll runs experiments, and writes the outputs of each as soon as it
// ends. It says which were written.
func (s *Session) PublishAll(ctx context.Context, experiments []*Experiment) ([]*Report, []bool) {
	reports, written := make([]*Report, len(experiments)), make([]bool, len(experiments))
	s.simulate(ctx, experiments, func(ctx context.Context, i int) {
		r := s.evaluate(ctx, experiments[i])
		reports[i] = r
		if r.Whole() || s.KeepGoing && r.err == nil && !r.stopped {
			r.err = s.inSlot(func() error { return s.publish(r) })
			written[i] = r.err == nil
			if !written[i] {
				s.halt()
			}
		}
	})
	return reports, written
}
