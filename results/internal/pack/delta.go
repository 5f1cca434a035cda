package pack

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
)

// A small table is nearly all schema: five numbers are 40 bytes of an Arrow file
// of over a thousand. So a small content is stored as its difference from a base,
// which is an earlier, compressed content of the same length in the same file.
const (
	maxDeltaContent = 16 << 10
	// maxDeltas bounds the contents that one damaged base takes with it.
	maxDeltas = 128
)

// shape is equal for contents that are likely to differ little.
type shape struct {
	length int
	start  uint32 // a checksum of the first bytes, where a schema is
}

func shapeOf(data []byte) shape {
	return shape{len(data), crc32.Checksum(data[:min(len(data)/4, 256)], castagnoli)}
}

type base struct {
	extent
	data   []byte
	deltas int
}

// encodeDelta returns the base's offset and size, and then, for each run of
// bytes that differ, the count of equal bytes before it, its length and the new
// bytes. The numbers are varints.
func encodeDelta(from *base, data []byte) []byte {
	const gap = 3 // equal bytes that end a run; fewer cost less than a new run
	b := binary.AppendUvarint(nil, uint64(from.offset))
	b = binary.AppendUvarint(b, uint64(from.size))
	done := 0
	for start := 0; start < len(data); start++ {
		if data[start] == from.data[start] {
			continue
		}
		end := start + 1
		for i := end; i < min(end+gap, len(data)); i++ {
			if data[i] != from.data[i] {
				end = i + 1
			}
		}
		b = binary.AppendUvarint(b, uint64(start-done))
		b = binary.AppendUvarint(b, uint64(end-start))
		b = append(b, data[start:end]...)
		done, start = end, end-1
	}
	return b
}

// readPair reads two varints.
func readPair(r *bytes.Reader) (first, second uint64, ok bool) {
	first, err1 := binary.ReadUvarint(r)
	second, err2 := binary.ReadUvarint(r)
	return first, second, err1 == nil && err2 == nil
}

// parseDelta returns the place of a delta's base, and its runs.
func parseDelta(payload []byte) (from extent, runs *bytes.Reader, ok bool) {
	runs = bytes.NewReader(payload)
	offset, size, ok := readPair(runs)
	return extent{int64(offset), uint32(size)}, runs, ok
}

// patch turns a base's content into the delta's.
func patch(data []byte, runs *bytes.Reader) bool {
	for runs.Len() > 0 {
		skip, length, ok := readPair(runs)
		if !ok || skip > uint64(len(data)) || length > uint64(min(len(data)-int(skip), runs.Len())) {
			return false
		}
		_, _ = runs.Read(data[skip : skip+length]) // it has that many
		data = data[skip+length:]
	}
	return true
}
