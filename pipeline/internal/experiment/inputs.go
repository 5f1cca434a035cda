package experiment

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"mcexp/pipeline/internal/language/lang"
	"mcexp/pipeline/internal/report/datafile"
	"mcexp/pipeline/internal/report/output"
	"mcexp/results"
)

// inputs is all that an experiment is loaded from. It reads each file once, so
// that a second load, with the results of some studies, sees the same bytes.
type inputs struct {
	lang.Options
	file File
	text []byte
	data map[string][]byte // by path from the experiment's folder
}

// newInputs takes included files from the disk, unless the options give them.
func newInputs(file File, text []byte, o lang.Options) inputs {
	in := inputs{Options: o, file: file, text: text, data: map[string][]byte{}}
	if in.ReadIncluded == nil {
		included := map[string][]byte{}
		read := func(path string) ([]byte, error) { return ReadAtMost(path, lang.MaxFileSize+1) }
		in.ReadIncluded = func(name string) ([]byte, error) { return file.readOnce(included, name, read) }
	}
	in.ReadData = func(b *hclsyntax.Block, ctx *hcl.EvalContext) (*results.Table, hcl.Diagnostics) {
		return output.ReadData(b, output.Input{Path: file.Path, Context: ctx, ReadFile: in.readData})
	}
	in.BindProgram = newBinder(file, o.AllowCommands).bind
	return in
}

func (in inputs) readData(path string) ([]byte, error) {
	return in.file.readOnce(in.data, path, datafile.ReadFile)
}

// readOnce reads a file beside the experiment, unless it is among those known.
func (s File) readOnce(known map[string][]byte, path string, read func(string) ([]byte, error)) ([]byte, error) {
	if content, ok := known[path]; ok {
		return content, nil
	}
	full := lang.Beside(s.Path, filepath.FromSlash(path))
	s.watcher.add(full)
	if info, err := os.Stat(full); err == nil && !info.Mode().IsRegular() {
		return nil, errors.New(full + " is not a regular file")
	}
	content, err := read(full)
	if err == nil {
		known[path] = content
	}
	return content, err
}

// ReadAtMost reads the first size bytes of a file.
func ReadAtMost(path string, size int64) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close() //nolint:errcheck // it is only read
	return io.ReadAll(io.LimitReader(f, size))
}

// recordedIncludes reads included files from a manifest.
func recordedIncludes(m *results.Manifest) func(name string) ([]byte, error) {
	return func(name string) ([]byte, error) {
		lines, ok := m.Included[name]
		if !ok {
			return nil, fs.ErrNotExist
		}
		return joinLines(lines), nil
	}
}
