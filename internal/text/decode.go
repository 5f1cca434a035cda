// Package text reads the encodings in which editors and spreadsheets save files.
package text

import (
	"bytes"
	"errors"
	"fmt"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Encoding names the encoding of a file.
type Encoding string

// The encodings. Nothing in a file marks Windows1252: it is the guess for
// whatever is not Unicode.
const (
	UTF8        Encoding = "UTF-8"
	UTF16       Encoding = "UTF-16"
	UTF32       Encoding = "UTF-32"
	Windows1252 Encoding = "Windows-1252"
)

const byteOrderMark = "\uFEFF"

// Decode returns raw as UTF-8, with no byte-order mark and with LF line ends.
// It refuses what is not text.
func Decode(raw []byte) ([]byte, Encoding, error) {
	name, codec := detect(raw)
	if name == UTF16 && len(raw)%2 != 0 || name == UTF32 && len(raw)%4 != 0 {
		return nil, name, fmt.Errorf("the %s text ends within a character; save the file again as UTF-8", name)
	}
	if name == Windows1252 {
		if mended, ok := mendStrays(raw); ok {
			raw, codec = mended, unicode.UTF8
		}
	}
	clean, err := codec.NewDecoder().Bytes(raw)
	if err != nil {
		return nil, name, fmt.Errorf("the text is not valid %s (%w); save the file again as UTF-8", name, err)
	}
	if bytes.IndexByte(clean, 0) >= 0 {
		return nil, name, errors.New("the file holds zero bytes, so it is not text; save it as plain UTF-8 text")
	}
	clean = bytes.TrimLeft(clean, byteOrderMark)
	clean = bytes.TrimSuffix(clean, []byte{0x1a}) // the end-of-file mark of DOS
	for _, end := range []string{"\r\r\n", "\r\n", "\r"} {
		clean = bytes.ReplaceAll(clean, []byte(end), []byte("\n"))
	}
	return clean, name, nil
}

func detect(raw []byte) (Encoding, encoding.Encoding) {
	starts := func(mark string) bool { return bytes.HasPrefix(raw, []byte(mark)) }
	// Unmarked UTF-16 shows in the zero halves of its ASCII characters.
	var zeros [2]int
	for i, b := range raw {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case starts("\xff\xfe\x00\x00"):
		return UTF32, utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xfe\xff"):
		return UTF32, utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xff\xfe"), zeros[1] > len(raw)/4 && zeros[1] > 8*zeros[0]:
		return UTF16, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts("\xfe\xff"), zeros[0] > len(raw)/4 && zeros[0] > 8*zeros[1]:
		return UTF16, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case starts(byteOrderMark), utf8.Valid(raw):
		return UTF8, unicode.UTF8
	}
	return Windows1252, charmap.Windows1252
}

// mendStrays reads as Windows-1252 only the bytes that are not UTF-8, as when
// a line was pasted from an older file. It reports whether the rest is enough
// to show that the file is UTF-8.
func mendStrays(raw []byte) ([]byte, bool) {
	var mended []byte
	sound, strays := 0, 0
	for len(raw) > 0 {
		r, size := utf8.DecodeRune(raw)
		if size > 1 {
			sound++
		} else if r == utf8.RuneError {
			r, strays = charmap.Windows1252.DecodeByte(raw[0]), strays+1
		}
		mended, raw = utf8.AppendRune(mended, r), raw[size:]
	}
	return mended, sound >= strays
}
