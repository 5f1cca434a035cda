package main

import (
	"io/fs"
	"slices"
	"strings"

	ownprogram "mcexp/examples/own_program"
	"mcexp/experiments"
)

// starters is the folder of experiments, with the files of own_program added.
type starters struct{}

func (starters) Open(name string) (fs.File, error) {
	if f, err := experiments.Files.Open(name); err == nil {
		return f, nil
	}
	return ownprogram.Files.Open(name)
}

func (starters) ReadDir(name string) ([]fs.DirEntry, error) {
	entries, err := experiments.Files.ReadDir(name)
	more, _ := ownprogram.Files.ReadDir(name) // it has no sub-folders
	entries = append(entries, more...)
	slices.SortFunc(entries, func(a, b fs.DirEntry) int { return strings.Compare(a.Name(), b.Name()) })
	return entries, err
}
