package results

import (
	"bytes"
	"encoding/json"
	"fmt"
)

// ManifestFormat is the latest version of the manifest. Version 2 adds Included.
const ManifestFormat = 2

// Manifest records what an experiment was and what it gave. It holds no date,
// machine or absolute path, so equal runs write equal manifests, unless a study
// measures its time.
type Manifest struct {
	Format int    `json:"format"`
	Mcexp  string `json:"mcexp"` // the version of the program
	File   string `json:"file"`  // the base name of the source
	Title  string `json:"title,omitempty"`
	Seed   uint64 `json:"seed"`
	// Variables has every variable's value, written as for --var.
	Variables map[string]string `json:"variables,omitempty"`
	Profile   string            `json:"profile,omitempty"`
	// Versions has the algorithm version of each kind of stage in the keys.
	Versions map[string]int    `json:"versions,omitempty"`
	Data     map[string]Digest `json:"data,omitempty"` // by data block
	Studies  []StudyRecord     `json:"studies,omitempty"`
	Checks   map[string]string `json:"checks,omitempty"` // verdicts
	Files    map[string]Digest `json:"files"`            // beside the manifest
	Source   []string          `json:"source"`           // by line
	// Included has the lines of each file that the source includes, by its path
	// from the source's folder.
	Included map[string][]string `json:"included,omitempty"`
	// Programs is set if a study runs a user's own program.
	Programs *ProgramRecord `json:"programs,omitempty"`
}

// ProgramRecord is what the keys knew of an experiment's programs.
type ProgramRecord struct {
	Files    map[string]Digest `json:"files,omitempty"`    // by their names in the source
	Versions map[string]string `json:"versions,omitempty"` // by the command that printed them
}

// StudyRecord is a study in a manifest.
type StudyRecord struct {
	Name     string        `json:"name"`
	Warnings []string      `json:"warnings,omitempty"`
	Points   []PointRecord `json:"points"`
}

// PointRecord is the stage at one point of a study.
type PointRecord struct {
	At     string `json:"at,omitempty"` // as in "scheme = euler, steps = 4"
	Key    Digest `json:"key"`
	Digest Digest `json:"digest"` // of its table's Arrow form
	// MeasuredSeconds is its processor time, if the study has asked for it.
	MeasuredSeconds *float64 `json:"measured_seconds,omitempty"`
}

// MeasuredColumn names the one column of a study that is measured, and so is not
// reproducible. It is in no key or digest of a point.
const MeasuredColumn = "measured_seconds"

// EncodeManifest returns m as JSON that is fit to commit.
func EncodeManifest(m *Manifest) ([]byte, error) {
	var out bytes.Buffer
	e := json.NewEncoder(&out)
	e.SetEscapeHTML(false)
	e.SetIndent("", "  ")
	err := e.Encode(m)
	return out.Bytes(), err
}

// DecodeManifest reads a manifest of this format or an earlier one.
func DecodeManifest(data []byte) (*Manifest, error) {
	var head struct {
		Format int    `json:"format"`
		Mcexp  string `json:"mcexp"`
	}
	data = bytes.TrimPrefix(data, []byte("\ufeff"))
	switch err := json.Unmarshal(data, &head); {
	case err != nil:
		return nil, fmt.Errorf("not a manifest: %w", err)
	case head.Format < 1 || head.Mcexp == "":
		return nil, fmt.Errorf("not a manifest: it names no format and version")
	case head.Format > ManifestFormat:
		return nil, fmt.Errorf("the manifest has format %d; use mcexp %s or later", head.Format, head.Mcexp)
	}
	m := new(Manifest)
	if err := json.Unmarshal(data, m); err != nil {
		return nil, fmt.Errorf("the manifest is damaged: %w", err)
	}
	return m, nil
}
