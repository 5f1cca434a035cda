package pack

import (
	"crypto/sha256"
	"errors"
	"io"
	"time"
)

// Item is a content with its key.
type Item struct {
	Key    Key
	Data   []byte
	Digest [sha256.Size]byte // of Data
	Used   time.Time

	payload []byte // Data compressed, if that has been done
}

// compress fills in the payload.
func (it *Item) compress() {
	if it.payload == nil {
		it.payload = compress(it.Data)
	}
}

var errDamaged = errors.New("the record is damaged")

// readItem returns the content at a place, without its time. The error is
// errDamaged unless the file could not be read.
func readItem(f io.ReaderAt, key Key, at extent) (Item, error) {
	r, err := readRecord(f, at)
	if err != nil {
		return Item{}, err
	}
	it := Item{Key: key}
	switch r.kind {
	case compressed:
		it.payload = r.payload
		it.Data, err = decompress(r.payload)
	case delta:
		it.Data, err = readDelta(f, r.payload)
	default:
		err = errDamaged
	}
	if err != nil {
		return Item{}, err
	}
	it.Digest = sha256.Sum256(it.Data)
	if r.key != key || r.digest != shortDigest(it.Digest[:]) {
		return Item{}, errDamaged
	}
	return it, nil
}

func readRecord(f io.ReaderAt, at extent) (record, error) {
	b, err := readAt(f, at.offset, at.offset+int64(at.size))
	if err != nil {
		return record{}, err
	}
	r, ok := parseRecord(b)
	if !ok {
		return record{}, errDamaged
	}
	return r, nil
}

func readDelta(f io.ReaderAt, payload []byte) ([]byte, error) {
	at, runs, ok := parseDelta(payload)
	if !ok {
		return nil, errDamaged
	}
	from, err := readRecord(f, at)
	if err != nil {
		return nil, err
	}
	data, err := decompress(from.payload)
	if err != nil || !patch(data, runs) {
		return nil, errDamaged
	}
	return data, nil
}
