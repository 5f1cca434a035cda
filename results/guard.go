package results

import (
	"bytes"
	"encoding/binary"
	"errors"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/ipc"
	"github.com/apache/arrow/go/v17/arrow/memory"
)

// The Arrow library allocates whatever a length in its input asks for, and
// running out of memory cannot be recovered from. So lengths are checked here.

type recordReader interface {
	Schema() *arrow.Schema
	Read() (arrow.Record, error)
}

// openArrow opens a file or a stream. Like the library, it may panic.
func openArrow(data []byte) (recordReader, error) {
	allocator := ipc.WithAllocator(bounded{memory.DefaultAllocator})
	switch {
	case bytes.HasPrefix(data, []byte{0xff, 0xff, 0xff, 0xff}):
		message := flat(data[8 : 8+flat(data).word(4)])
		message.checkSchema(message.child(message.word(0), 2))
		return ipc.NewReader(bytes.NewReader(data), allocator)
	case !bytes.HasPrefix(data, ipc.Magic):
		return nil, errors.New("it starts neither as an IPC file nor as a stream")
	case len(data) == len(ipc.Magic) || !bytes.HasSuffix(data, ipc.Magic):
		return nil, errors.New("it is cut short")
	}
	end := len(data) - len(ipc.Magic) - 4
	footer := flat(data[end-flat(data).word(end) : end])
	footer.checkSchema(footer.child(footer.word(0), 1))
	return ipc.NewFileReader(bytes.NewReader(data), allocator)
}

// flat is a FlatBuffers message. Reading past its end panics.
type flat []byte

func (f flat) word(at int) int { return int(binary.LittleEndian.Uint32(f[at:len(f):len(f)])) }

// child returns the place of what a table's field points to, or 0 if nothing.
func (f flat) child(table, field int) int {
	vtable := f[table-int(int32(f.word(table))):]
	slot := 4 + 2*field
	if slot >= int(binary.LittleEndian.Uint16(vtable)) {
		return 0
	}
	offset := int(binary.LittleEndian.Uint16(vtable[slot:]))
	if offset == 0 {
		return 0
	}
	return table + offset + f.word(table+offset)
}

// checkSchema panics if a schema lists more columns or metadata than fit.
func (f flat) checkSchema(schema int) {
	room := len(f) / 4
	length := func(vector int) int {
		if vector == 0 {
			return 0
		}
		room -= f.word(vector)
		if room < 0 {
			panic("its schema is damaged")
		}
		return f.word(vector)
	}
	var check func(table, columns, metadata int)
	check = func(table, columns, metadata int) {
		length(f.child(table, metadata))
		vector := f.child(table, columns)
		for i := range length(vector) {
			at := vector + 4 + 4*i
			check(at+f.word(at), 5, 6) // Field.children and Field.custom_metadata
		}
	}
	check(schema, 1, 2) // Schema.fields and Schema.custom_metadata
}

// bounded refuses a buffer that is larger than any table.
type bounded struct{ memory.Allocator }

func (b bounded) Allocate(size int) []byte { return b.Reallocate(size, nil) }

func (b bounded) Reallocate(size int, old []byte) []byte {
	if size > 8*maxCells {
		panic("a buffer is larger than 1 GiB")
	}
	return b.Allocator.Reallocate(size, old)
}
