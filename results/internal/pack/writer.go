package pack

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// writer appends to a new file. It keeps no buffer, so that a record outlives a
// kill as soon as it is added.
type writer struct {
	file  *os.File
	path  string
	size  int64
	rows  []byte // the index so far
	bases map[shape]*base
}

func newWriter(dir string, s state) (*writer, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	path := filepath.Join(dir, newName(s))
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, err
	}
	w := &writer{file: file, path: path, bases: map[shape]*base{}}
	if err := w.write([]byte(magic)); err != nil {
		w.discard()
		return nil, err
	}
	return w, nil
}

// write appends all of b or none of it.
func (w *writer) write(b []byte) error {
	if _, err := w.file.WriteAt(b, w.size); err != nil {
		_ = w.file.Truncate(w.size) // or else the next write covers the part
		return err
	}
	w.size += int64(len(b))
	return nil
}

func (w *writer) append(r record) (row, error) {
	if int64(len(r.payload)) > int64(maxPayload) {
		return row{}, fmt.Errorf("an entry of %d bytes is over the limit of 4 GiB", len(r.payload))
	}
	added := r.row(w.size)
	if err := w.write(r.encode()); err != nil {
		return row{}, err
	}
	w.rows = added.appendTo(w.rows)
	return added, nil
}

// add appends a content, as a delta if that is short.
func (w *writer) add(it Item) (row, error) {
	r := record{time: it.Used.UnixNano(), key: it.Key, digest: shortDigest(it.Digest[:])}
	s := shapeOf(it.Data)
	if from := w.bases[s]; from != nil && from.deltas < maxDeltas {
		r.kind, r.payload = delta, encodeDelta(from, it.Data)
		if len(r.payload) < int(from.size) {
			from.deltas++
			return w.append(r)
		}
	}
	it.compress()
	r.kind, r.payload = compressed, it.payload
	added, err := w.append(r)
	if err == nil && len(it.Data) <= maxDeltaContent {
		const maxBases = 1024 // bounds the memory
		if len(w.bases) == maxBases {
			clear(w.bases)
		}
		w.bases[s] = &base{extent: added.extent, data: bytes.Clone(it.Data)}
	}
	return added, err
}

// close ends the file with its index. A draft is about to replace other files,
// so it must first be on the disk.
func (w *writer) close() error {
	count := uint32(len(w.rows) / rowSize)
	err := w.write(record{kind: index, payload: little.AppendUint32(w.rows, count)}.encode())
	if err == nil && stateOf(w.path) == draft {
		err = w.file.Sync()
	}
	return cmp.Or(err, w.file.Close())
}

// seal gives a closed file its last name.
func (w *writer) seal() error {
	return os.Rename(w.path, strings.TrimSuffix(w.path, string(stateOf(w.path)))+string(sealed))
}

// discard removes the file, unless it has been sealed.
func (w *writer) discard() {
	_ = w.file.Close() // it may be closed already
	_ = os.Remove(w.path)
}
