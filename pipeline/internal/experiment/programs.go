package experiment

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/hashicorp/hcl/v2"

	"mcexp/internal/command"
	"mcexp/internal/spec"
	"mcexp/pipeline/internal/language/eval"
	"mcexp/results"
	"mcexp/stages"
)

// binder gives the programs of one experiment their folder and their state. It
// reads each file once, and runs each version command once.
type binder struct {
	file    File
	allowed bool

	digests  map[string]results.Digest
	versions map[string]func() (string, error)
}

func newBinder(file File, allowed bool) *binder {
	return &binder{file, allowed, map[string]results.Digest{}, map[string]func() (string, error){}}
}

// bind leaves the version empty if commands are not allowed. No result has that key.
func (b *binder) bind(p *command.Program) (err error) {
	p.Folder, p.Allowed = RealPath(filepath.Dir(b.file.Path)), b.allowed
	for _, name := range p.Files {
		digest, err := b.digest(p.Path(name))
		if errors.Is(err, fs.ErrNotExist) {
			return spec.Errorf("files", "there is no file %s", name).Fix("give its path from the experiment's folder, %s", p.Folder)
		}
		if err != nil {
			return spec.Errorf("files", "%s cannot be read: %v", name, err).Fix("list readable files one by one, and no folder")
		}
		p.State.Digests = append(p.State.Digests, digest)
	}
	if p.VersionCommand == nil || !b.allowed {
		return nil
	}
	words := command.Quote(p.VersionCommand)
	if b.versions[words] == nil {
		b.versions[words] = sync.OnceValues(func() (string, error) { return p.AskVersion(context.Background()) })
	}
	p.State.Version, err = b.versions[words]()
	return err
}

func (b *binder) digest(path string) (results.Digest, error) {
	if digest, ok := b.digests[path]; ok {
		return digest, nil
	}
	b.file.watcher.add(path)
	digest, err := command.Digest(path)
	if err == nil {
		b.digests[path] = digest
	}
	return digest, err
}

// recordedBinder gives programs the state that a manifest holds, and no right to run.
func recordedBinder(m *results.Manifest) func(*command.Program) error {
	record := cmp.Or(m.Programs, &results.ProgramRecord{})
	return func(p *command.Program) error {
		for _, name := range p.Files {
			p.State.Digests = append(p.State.Digests, record.Files[name])
		}
		p.State.Version = record.Versions[command.Quote(p.VersionCommand)]
		return nil
	}
}

// programsOf returns the programs that a point runs.
func programsOf(point stages.Point) (programs []command.Program) {
	for _, block := range []any{point.Problem.Model, point.Estimator, point.Reference} {
		if b, ok := block.(command.Block); ok {
			programs = append(programs, b.Command())
		}
	}
	return programs
}

// CheckConsent refuses, before anything runs, the studies that need a command
// when none is allowed. What is cached makes no difference, so that a command
// line that works on one machine works on the next.
func (p *Settings) CheckConsent(experiments []*Experiment) error {
	if p.AllowCommands {
		return nil
	}
	refused := false
	for _, e := range experiments {
		var diags hcl.Diagnostics
		for _, st := range e.Wanted {
			if commands := st.commands(); commands != nil {
				diags = append(diags, eval.Errorf(st.Range, strings.Join(commands, "\n"), "study.%s runs a command", st.Name))
			}
		}
		p.Diagnose(p.Stderr, e.Files, diags)
		refused = refused || diags != nil
	}
	if refused {
		return Inputf("nothing was run, since a command can do whatever you can; %s", command.Consent)
	}
	return nil
}

// commands returns the distinct commands of a study.
func (st *Study) commands() []string {
	distinct := map[string]bool{}
	for _, point := range st.Points {
		for _, p := range programsOf(point.Stage) {
			distinct[command.Quote(p.Words)], distinct[command.Quote(p.VersionCommand)] = true, true
		}
	}
	delete(distinct, "")
	return slices.Sorted(maps.Keys(distinct))
}

// programRecord returns the state of the experiment's programs, or nil if it has none.
func (e *Experiment) programRecord() (record *results.ProgramRecord) {
	for _, st := range e.Wanted {
		for _, point := range st.Points {
			for _, p := range programsOf(point.Stage) {
				if record == nil {
					record = &results.ProgramRecord{Files: map[string]results.Digest{}, Versions: map[string]string{}}
				}
				for i, name := range p.Files {
					record.Files[name] = p.State.Digests[i]
				}
				if p.VersionCommand != nil {
					record.Versions[command.Quote(p.VersionCommand)] = p.State.Version
				}
			}
		}
	}
	return record
}

// samePrograms reports whether the listed files are those of a manifest. The
// files of a study that waits for another are not known yet.
func (e *Experiment) samePrograms(m *results.Manifest) bool {
	now := e.programRecord()
	if now == nil || m.Programs == nil {
		return true
	}
	for name, digest := range now.Files {
		if m.Programs.Files[name] != digest {
			return false
		}
	}
	return true
}

// programChanges says how the files, the versions and the input of a point's
// programs differ from those of an earlier one.
func programChanges(old, now stages.Point) (changes []string) {
	before, after := programsOf(old), programsOf(now)
	for i := range min(len(before), len(after)) {
		was, is := before[i], after[i]
		for k, name := range is.Files {
			if j := slices.Index(was.Files, name); j >= 0 && was.State.Digests[j] != is.State.Digests[k] {
				changes = append(changes, name+" has changed")
			}
		}
		switch {
		case is.VersionCommand != nil && !is.Allowed:
			changes = append(changes, "perhaps the version, which takes --allow-commands to find out")
		case was.State.Version != is.State.Version:
			changes = append(changes, fmt.Sprintf("the version %.60q → %.60q", was.State.Version, is.State.Version))
		}
		changes = append(changes, inputChanges(was.Input, is.Input)...)
	}
	return changes
}

func inputChanges(old, now command.Object) (changes []string) {
	was, is := old.Fields(), now.Fields()
	all := maps.Clone(was)
	maps.Copy(all, is)
	for _, name := range slices.Sorted(maps.Keys(all)) {
		if !bytes.Equal(was[name], is[name]) {
			changes = append(changes, fmt.Sprintf("input.%s %.60s → %.60s", name, cmp.Or(string(was[name]), "unset"), cmp.Or(string(is[name]), "unset")))
		}
	}
	return changes
}

// inProgramChanges reports whether programChanges covers a path of key.Change.
func inProgramChanges(path string) bool {
	return strings.Contains(path, ".program_state.") || strings.HasSuffix(path, ".input")
}
