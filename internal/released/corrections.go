package main

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"
)

// corrections has, for a released study or table, the columns that were wrong.
type corrections map[string][]string

// parseCorrections reads lines of the form "study | column, column | reason".
func parseCorrections(text string) (corrections, error) {
	list := corrections{}
	for i, line := range strings.Split(text, "\n") {
		line = strings.TrimSpace(line)
		if line == "" || line[0] == '#' {
			continue
		}
		fields := strings.SplitN(line, "|", 3)
		if len(fields) < 3 || strings.TrimSpace(fields[2]) == "" {
			return nil, fmt.Errorf("line %d is not of the form: study | columns | reason", i+1)
		}
		study := strings.TrimSpace(fields[0])
		for name := range strings.SplitSeq(fields[1], ",") {
			list[study] = append(list[study], strings.TrimSpace(name))
		}
	}
	return list, nil
}

// judge fails unless the columns that moved are just those listed for a study.
func (c corrections) judge(study string, moves []move) error {
	var faults []error
	var unlisted []string
	for _, m := range moves {
		if !slices.Contains(c[study], m.column) {
			unlisted = append(unlisted, m.column)
			faults = append(faults, fmt.Errorf("%s: %s %s", study, m.column, m.how))
		}
	}
	if len(unlisted) > 0 {
		faults = append(faults, fmt.Errorf("    as a correction: %s | %s | REASON", study, strings.Join(unlisted, ", ")))
	}
	for _, name := range c[study] {
		if !slices.ContainsFunc(moves, func(m move) bool { return m.column == name }) {
			faults = append(faults, fmt.Errorf("%s: %s is listed as corrected, but has not moved", study, name))
		}
	}
	return errors.Join(faults...)
}

// unknown fails if a correction names a study that the release does not have.
func (c corrections) unknown(release fs.FS) error {
	var faults []error
	for _, study := range slices.Sorted(maps.Keys(c)) {
		if _, err := fs.Stat(release, "results/"+study+".csv"); err != nil {
			faults = append(faults, fmt.Errorf("%s is listed as corrected, but is not in the release", study))
		}
	}
	return errors.Join(faults...)
}
