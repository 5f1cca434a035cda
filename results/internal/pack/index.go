package pack

import (
	"io"
	"os"
)

// extent is the place of a record in its file.
type extent struct {
	offset int64
	size   uint32 // 0 for a use, which is never read
}

// row is what an index says of a record.
type row struct {
	key Key
	extent
	time int64
}

// An index's payload is its rows, in the order of the file, and then their
// count. So the last bytes of a file say where its index starts.
const (
	rowSize   = len(Key{}) + 8 + 4 + 8
	countSize = 4
)

func (r record) row(offset int64) row {
	if r.kind == use {
		return row{key: r.key, time: r.time}
	}
	return row{r.key, extent{offset, uint32(r.size())}, r.time}
}

func (r row) isUse() bool { return r.size == 0 }

func (r row) appendTo(b []byte) []byte {
	b = append(b, r.key[:]...)
	b = little.AppendUint64(b, uint64(r.offset))
	b = little.AppendUint32(b, r.size)
	return little.AppendUint64(b, uint64(r.time))
}

func parseRow(b []byte) row {
	key, b := Key(b), b[len(Key{}):]
	return row{key, extent{int64(little.Uint64(b)), little.Uint32(b[8:])}, int64(little.Uint64(b[12:]))}
}

// listing is the rows of a file, or of its latest part.
type listing struct {
	rows    []row
	end     int64 // of the last whole record
	damaged bool  // some records may be lost, and their keys are not known
}

// list returns the rows of a file from an offset on, which is 0 for a sealed
// one. If the file has no sound index, it scans the records.
func list(path string, from int64) (listing, error) {
	f, err := os.Open(path)
	if err != nil {
		return listing{}, err
	}
	defer f.Close() //nolint:errcheck // it is only read
	info, err := f.Stat()
	if err != nil {
		return listing{}, err
	}
	isSealed := stateOf(path) == sealed
	var l listing
	if isSealed {
		l, err = readIndex(f, info.Size())
	}
	if err == nil && (!isSealed || l.damaged) {
		l, err = scan(f, from, info.Size())
		l.damaged = l.damaged || isSealed
	}
	// Nothing in a file is later than its last write, whatever a writer's clock said.
	for i := range l.rows {
		l.rows[i].time = min(l.rows[i].time, info.ModTime().UnixNano())
	}
	return l, err
}

// readAt returns the bytes from start to end, or those that the file has.
func readAt(f io.ReaderAt, start, end int64) ([]byte, error) {
	if start < 0 || end <= start {
		return nil, nil
	}
	b := make([]byte, end-start)
	n, err := f.ReadAt(b, start)
	if err == io.EOF {
		err = nil
	}
	return b[:n], err
}

func readIndex(f io.ReaderAt, size int64) (listing, error) {
	b, err := readAt(f, size-countSize, size)
	if len(b) < countSize {
		return listing{damaged: true}, err
	}
	count := int64(little.Uint32(b))
	b, err = readAt(f, size-countSize-count*int64(rowSize)-int64(headerSize), size)
	r, ok := parseRecord(b)
	if !ok || r.kind != index || r.size() != len(b) {
		return listing{damaged: true}, err
	}
	l := listing{rows: make([]row, count), end: size}
	for i := range l.rows {
		l.rows[i] = parseRow(r.payload[i*rowSize:])
	}
	return l, nil
}

// scan lists the whole records between two offsets. A last one that is cut short
// is no damage: its writer is still at work, or was killed.
func scan(f io.ReaderAt, from, size int64) (listing, error) {
	from = max(from, int64(len(magic)))
	b, err := readAt(f, from, size)
	l := listing{end: from}
	for at, r := range wholeRecords(b) {
		offset := from + int64(at)
		l.damaged = l.damaged || offset != l.end
		l.end = offset + int64(r.size())
		if r.kind != index {
			l.rows = append(l.rows, r.row(offset))
		}
	}
	return l, err
}
