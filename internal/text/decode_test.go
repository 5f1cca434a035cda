package text

import (
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestEveryEncodingGivesTheSameText(t *testing.T) {
	const want = "# Pagès – 5 €\nspot = 100\n"
	for _, c := range []struct {
		name  Encoding
		codec encoding.Encoding
	}{
		{UTF8, unicode.UTF8},
		{UTF8, unicode.UTF8BOM},
		{UTF16, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)},
		{UTF16, unicode.UTF16(unicode.BigEndian, unicode.UseBOM)},
		{UTF16, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
		{UTF16, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
		{UTF32, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)},
		{UTF32, utf32.UTF32(utf32.BigEndian, utf32.UseBOM)},
		{Windows1252, charmap.Windows1252},
	} {
		for _, end := range []string{"\n", "\r\n", "\r", "\r\r\n"} {
			raw, err := c.codec.NewEncoder().Bytes([]byte("# Pagès – 5 €" + end + "spot = 100" + end))
			if err != nil {
				t.Fatal(err)
			}
			if got, name, err := Decode(raw); string(got) != want || name != c.name || err != nil {
				t.Errorf("%v with %q: got %q as %s, %v", c.codec, end, got, name, err)
			}
		}
	}
}

func TestWhatIsNotTextIsRefused(t *testing.T) {
	for _, raw := range []string{"PK\x03\x04\x14\x00\x00\x00\x08\x00", "\xff\xfea\x00b", "\x00\x00\x00\x00"} {
		if got, _, err := Decode([]byte(raw)); err == nil {
			t.Errorf("%q was read as %q", raw, got)
		}
	}
}

func TestAStrayByteDoesNotGarbleTheRest(t *testing.T) {
	if got, name, _ := Decode([]byte("Pagès, L\xe9vy")); string(got) != "Pagès, Lévy" || name != Windows1252 {
		t.Errorf("got %q as %s", got, name)
	}
}
