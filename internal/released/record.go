package main

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"encoding/csv"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
)

// A table of more rows than this is recorded as one row of digests, unless a
// column of it needs its numbers to be compared to rounding.
const (
	mostRows     = 100
	digestPrefix = "sha256:"
)

func digest(cells []string) string {
	return fmt.Sprintf("%s%x", digestPrefix, sha256.Sum256([]byte(strings.Join(cells, "\n"))))
}

// record writes the archive of a folder that holds files/ and results/.
func record(archive string, folder fs.FS) error {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	err := fs.WalkDir(folder, ".", func(name string, d fs.DirEntry, err error) error {
		isResult := strings.HasPrefix(name, "results/")
		if err != nil || d.IsDir() || isResult && path.Ext(name) != ".csv" {
			return err
		}
		read := fs.ReadFile
		if isResult {
			read = abridge
		}
		data, err := read(folder, name)
		if err != nil {
			return err
		}
		f, err := w.Create(name)
		if err == nil {
			_, err = f.Write(data)
		}
		return err
	})
	if err := errors.Join(err, w.Close()); err != nil {
		return err
	}
	return os.WriteFile(archive, out.Bytes(), 0o666)
}

// abridge returns a table as it is to be recorded.
func abridge(folder fs.FS, name string) ([]byte, error) {
	columns, errTable := readColumns(folder, name)
	source, errSource := fs.ReadFile(folder, "files"+strings.TrimPrefix(path.Dir(name), "results")+".hcl")
	blocks, errBlocks := parseBlocks(source)
	if err := errors.Join(errTable, errSource, errBlocks); err != nil {
		return nil, err
	}
	rounded := blocks.rounded(strings.TrimSuffix(path.Base(name), ".csv"))
	if len(columns[0].cells) <= mostRows || slices.ContainsFunc(columns, func(c column) bool { return rounded(c.name) }) {
		return fs.ReadFile(folder, name)
	}
	var names, digests []string
	for _, c := range columns {
		names, digests = append(names, c.name), append(digests, digest(c.cells))
	}
	var out bytes.Buffer
	err := csv.NewWriter(&out).WriteAll([][]string{names, digests})
	return out.Bytes(), err
}
