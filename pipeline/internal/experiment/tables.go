package experiment

import (
	"path/filepath"
	"strings"

	"mcexp/pipeline/internal/report/query"
	"mcexp/results"
)

// Given returns the file at a path, whose content is text unless that is nil.
func Given(path string, text []byte) File {
	return File{Path: path, Name: strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)), text: text}
}

// WithoutFigures spares the drawing of the figures.
func (e *Experiment) WithoutFigures() { e.apply(func(e *Experiment) { e.figures = nil }) }

// Tables returns the tables of the studies and table blocks, by kind.name.
func (r *Report) Tables() map[string]*results.Table {
	for _, item := range r.evaluated {
		if item.Kind == "table" {
			_ = r.outputs.Resolve(r.tables, []query.Ref{{Kind: item.Kind, Name: item.Name}}) // it has been evaluated without error
		}
	}
	tables := map[string]*results.Table{}
	for ref, t := range r.tables {
		if ref.Kind == "study" || ref.Kind == "table" {
			tables[ref.String()] = t
		}
	}
	return tables
}
