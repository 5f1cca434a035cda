package experiment

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/text/unicode/norm"

	"mcexp/pipeline/internal/language/lang"
)

// Extension ends the name of an experiment file.
const Extension = ".hcl"

// File is an experiment file.
type File struct {
	Path string
	// Name is its output folder within Settings.Out, with forward slashes.
	Name string

	inFolder bool     // the command named a folder that holds it
	watcher  *Watcher // told of each file that it reads, if set
	// text is its content, if that is not on the disk.
	text []byte
}

// FindFiles lists the files given and those in the folders given, each once.
// It also reports whether there was a folder.
func FindFiles(paths []string) (sources []File, folders bool, err error) {
	seen := map[string]bool{}
	add := func(path, relative string, inFolder bool) {
		if resolved := RealPath(path); !seen[resolved] {
			seen[resolved] = true
			sources = append(sources, File{Path: path, Name: filepath.ToSlash(strings.TrimSuffix(relative, filepath.Ext(relative))), inFolder: inFolder})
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
			add(root, filepath.Base(root), false)
			continue
		}
		found := false
		err = fs.WalkDir(os.DirFS(root), ".", func(relative string, d fs.DirEntry, err error) error {
			hidden := err == nil && relative != "." && strings.HasPrefix(d.Name(), ".")
			switch {
			case hidden && d.IsDir():
				return fs.SkipDir
			case err == nil && !hidden && !d.IsDir() && strings.EqualFold(filepath.Ext(relative), Extension):
				add(filepath.Join(root, relative), relative, true)
				found, folders = true, true
			}
			return err
		})
		if err != nil {
			return nil, false, Inputf("in %s: %w", root, err)
		}
		if !found {
			return nil, false, Inputf("the folder %s has no %s files; `mcexp init` writes one to start from", root, Extension)
		}
	}
	return sources, folders, nil
}

func missing(path string) error {
	if _, err := os.Stat(path + Extension); err == nil {
		return Inputf("there is no file %s; did you mean %s?", path, path+Extension)
	}
	return Inputf("there is no file or folder %s; `mcexp init` writes an experiment to start from", path)
}

// RealPath returns the absolute path with its links followed, as far as it can.
func RealPath(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		path = resolved
	}
	if absolute, err := filepath.Abs(path); err == nil {
		return absolute
	}
	return path
}

// CheckNames refuses sources whose outputs would meet, on any file system, or
// would leave the output folder.
func CheckNames(sources []File) error {
	taken := map[string]string{}
	for _, s := range sources {
		if !filepath.IsLocal(s.Name) || s.Name == "." {
			return Inputf("the name of %s cannot name its output folder; rename the file", s.Path)
		}
		if other, ok := taken[fold(s.Name)]; ok {
			return Inputf("%s and %s would both write to the folder %s; rename one, or give a folder that holds both", other, s.Path, s.Name)
		}
		taken[fold(s.Name)] = s.Path
	}
	return nil
}

// fold gives one form to the names that some file system takes for the same.
func fold(name string) string { return norm.NFC.String(strings.ToLower(name)) }

// Read returns the file's content, or enough of it to show that it is too long.
func (s File) Read() ([]byte, error) {
	if s.text != nil {
		return s.text, nil
	}
	raw, err := ReadAtMost(s.Path, lang.MaxFileSize+1)
	if err != nil {
		return nil, &InputError{err}
	}
	return raw, nil
}
