// Package pack keeps many contents in few files, without locks.
//
// A process appends records to a file of its own, which others may read as it
// grows. It then ends the file with an index and renames it, and the file never
// changes again. A merge writes a new file and only then removes the old ones.
// So no file has two writers, and a kill loses at most the record that it cuts.
// Every record has a checksum, and damage is a miss.
package pack

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"iter"
	"math"
)

// Key names a content.
type Key = [32]byte

// A file is the magic line and then records. A record is a header and a payload,
// and its numbers are little-endian. These are the places of the header's fields.
const (
	magic  = "mcexp pack 2\n"
	marker = "\xf5mcx" // starts a record, so that a scan can find the next after damage

	atChecksum = len(marker) // the CRC-32C of the rest of the record
	atKind     = atChecksum + 4
	atLength   = atKind + 1 // of the payload
	atTime     = atLength + 4
	atKey      = atTime + 8
	atDigest   = atKey + len(Key{})
	headerSize = atDigest + len(shortDigest{})

	maxPayload = math.MaxUint32 - headerSize
)

// shortDigest is the start of a content's SHA-256. It checks the decoding.
type shortDigest = [8]byte

// kind says what a payload is.
type kind byte

const (
	compressed kind = 'c' // a content, by compress
	delta      kind = 'd' // a content, as its difference from an earlier one in the file
	use        kind = 'u' // nothing: the key was read at the record's time
	index      kind = 'i' // a row for each record before it
)

type record struct {
	kind    kind
	time    int64 // in nanoseconds since 1970
	key     Key
	digest  shortDigest
	payload []byte
}

var (
	little     = binary.LittleEndian
	castagnoli = crc32.MakeTable(crc32.Castagnoli)
)

func (r record) size() int { return headerSize + len(r.payload) }

func (r record) encode() []byte {
	b := make([]byte, r.size())
	copy(b, marker)
	b[atKind] = byte(r.kind)
	little.PutUint32(b[atLength:], uint32(len(r.payload)))
	little.PutUint64(b[atTime:], uint64(r.time))
	copy(b[atKey:], r.key[:])
	copy(b[atDigest:], r.digest[:])
	copy(b[headerSize:], r.payload)
	little.PutUint32(b[atChecksum:], crc32.Checksum(b[atKind:], castagnoli))
	return b
}

// parseRecord returns the record at the start of b, if it is whole.
func parseRecord(b []byte) (record, bool) {
	if len(b) < headerSize || string(b[:atChecksum]) != marker {
		return record{}, false
	}
	size := int64(headerSize) + int64(little.Uint32(b[atLength:]))
	if size > int64(len(b)) || crc32.Checksum(b[atKind:size], castagnoli) != little.Uint32(b[atChecksum:]) {
		return record{}, false
	}
	return record{
		kind: kind(b[atKind]), time: int64(little.Uint64(b[atTime:])),
		key: Key(b[atKey:]), digest: shortDigest(b[atDigest:]), payload: b[headerSize:size],
	}, true
}

// wholeRecords yields the records in b with their offsets, and skips whatever
// lies between them.
func wholeRecords(b []byte) iter.Seq2[int, record] {
	return func(yield func(int, record) bool) {
		for at := 0; ; {
			skip := bytes.Index(b[at:], []byte(marker))
			if skip < 0 {
				return
			}
			at += skip
			r, ok := parseRecord(b[at:])
			switch {
			case !ok:
				at++
			case yield(at, r):
				at += r.size()
			default:
				return
			}
		}
	}
}
