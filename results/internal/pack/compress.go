package pack

import (
	"slices"
	"sync"

	"github.com/klauspost/compress/zstd"
)

// A compressed payload is a byte that gives a stride, and then Zstandard frames
// of the content as transposed by that stride.
//
// A large table is nearly all 8-byte numbers. With a stride of 8, their signs
// and exponents lie together and compress, where they would be lost among the
// random low bytes. Other contents have a stride of 1, and stay as they are.
const (
	numberSize = 8
	arrowMagic = "ARROW1"
)

// Records have their own checksums. Both of these are safe for goroutines, and
// fail only on a bad option.
var (
	encoder = sync.OnceValue(func() *zstd.Encoder {
		e, _ := zstd.NewWriter(nil, zstd.WithEncoderCRC(false), zstd.WithEncoderLevel(zstd.SpeedFastest),
			zstd.WithAllLitEntropyCompression(true), zstd.WithWindowSize(1<<20))
		return e
	})
	decoder = sync.OnceValue(func() *zstd.Decoder {
		d, _ := zstd.NewReader(nil, zstd.WithDecoderConcurrency(0))
		return d
	})
)

func compress(data []byte) []byte {
	stride := 1
	if len(data) > 4<<10 && string(data[:len(arrowMagic)]) == arrowMagic {
		stride, data = numberSize, transpose(data, len(data)/numberSize, numberSize)
	}
	payload := append(make([]byte, 0, len(data)+256), byte(stride))
	// A frame has one code for its bytes, so each place in a number gets a frame,
	// if that is worth the frame's header.
	frame := max(len(data)/stride+1, 2<<10)
	for part := range slices.Chunk(data, frame) {
		payload = encoder().EncodeAll(part, payload)
	}
	return payload
}

func decompress(payload []byte) ([]byte, error) {
	if len(payload) == 0 || payload[0] == 0 {
		return nil, errDamaged
	}
	stride := int(payload[0])
	data, err := decoder().DecodeAll(payload[1:], nil)
	switch {
	case err != nil:
		return nil, errDamaged
	case stride == 1:
		return data, nil
	}
	return transpose(data, stride, len(data)/stride), nil
}

// transpose returns a matrix of bytes, given row by row, column by column. Any
// bytes after the matrix stay at the end.
func transpose(data []byte, rows, columns int) []byte {
	out := make([]byte, len(data))
	for i := range rows {
		for j, b := range data[i*columns : (i+1)*columns] {
			out[j*rows+i] = b
		}
	}
	copy(out[rows*columns:], data[rows*columns:])
	return out
}
