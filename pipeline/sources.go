package pipeline

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/text/unicode/norm"

	"mcexp/pipeline/internal/lang"
)

const extension = ".hcl"

// source is an experiment file.
type source struct {
	path string
	// name is its output folder within Pipeline.Out, with forward slashes.
	name string
}

// findSources lists the files given and those in the folders given, each once.
// It also reports whether there was a folder.
func findSources(paths []string) (sources []source, folders bool, err error) {
	seen := map[string]bool{}
	add := func(path, relative string) {
		if resolved := realPath(path); !seen[resolved] {
			seen[resolved] = true
			sources = append(sources, source{path: path, name: filepath.ToSlash(strings.TrimSuffix(relative, filepath.Ext(relative)))})
		}
	}
	for _, root := range paths {
		info, err := os.Stat(root)
		switch {
		case errors.Is(err, fs.ErrNotExist):
			return nil, false, missing(root)
		case err != nil:
			return nil, false, &InputError{err}
		case !info.IsDir():
			add(root, filepath.Base(root))
			continue
		}
		found := false
		err = fs.WalkDir(os.DirFS(root), ".", func(relative string, d fs.DirEntry, err error) error {
			hidden := err == nil && relative != "." && strings.HasPrefix(d.Name(), ".")
			switch {
			case hidden && d.IsDir():
				return fs.SkipDir
			case err == nil && !hidden && !d.IsDir() && strings.EqualFold(filepath.Ext(relative), extension):
				add(filepath.Join(root, relative), relative)
				found, folders = true, true
			}
			return err
		})
		if err != nil {
			return nil, false, inputf("in %s: %w", root, err)
		}
		if !found {
			return nil, false, inputf("the folder %s has no %s files; `mcexp init` writes one to start from", root, extension)
		}
	}
	return sources, folders, nil
}

func missing(path string) error {
	if _, err := os.Stat(path + extension); err == nil {
		return inputf("there is no file %s; did you mean %s?", path, path+extension)
	}
	return inputf("there is no file or folder %s; `mcexp init` writes an experiment to start from", path)
}

func realPath(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		path = resolved
	}
	if absolute, err := filepath.Abs(path); err == nil {
		return absolute
	}
	return path
}

// checkNames refuses sources whose outputs would meet, on any file system, or
// would leave the output folder.
func checkNames(sources []source) error {
	taken := map[string]string{}
	for _, s := range sources {
		if !filepath.IsLocal(s.name) || s.name == "." {
			return inputf("the name of %s cannot name its output folder; rename the file", s.path)
		}
		if other, ok := taken[fold(s.name)]; ok {
			return inputf("%s and %s would both write to the folder %s; rename one, or give a folder that holds both", other, s.path, s.name)
		}
		taken[fold(s.name)] = s.path
	}
	return nil
}

// fold gives one form to the names that some file system takes for the same.
func fold(name string) string { return norm.NFC.String(strings.ToLower(name)) }

// read returns the file's content, or enough of it to show that it is too long.
func (s source) read() ([]byte, error) {
	raw, err := readAtMost(s.path, lang.MaxFileSize+1)
	if err != nil {
		return nil, &InputError{err}
	}
	return raw, nil
}
