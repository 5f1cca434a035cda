package datafile

import (
	"encoding/json"
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"
)

// jsonStart matches the start of a JSON table, but not a heading such as [mm].
// It looks past comments, so that they are refused for what they are.
var jsonStart = regexp.MustCompile(`\A(\s*(//|#|\x60).*\n)*\s*(\{\s*["'}]|\[\s*([\[{\]]|\z)|\[["\d-].*\]\s*(\[|\z))`)

type jsonKind uint8

const (
	jsonText jsonKind = iota // a string, a truth value or null, as a cell of a CSV file
	jsonNumber
	jsonList
	jsonObject
)

// node is a JSON value. Unlike a map, it keeps the order of an object's keys.
type node struct {
	key, text string
	items     []node
	line      int32
	kind      jsonKind
}

type jsonParser struct {
	*json.Decoder
	text          string
	line, counted int // the line at the offset counted
}

// parseJSON returns the values in a text, of which JSON Lines has several.
func parseJSON(text string) ([]node, error) {
	p := jsonParser{text: quoteNonFinite(text), line: 1}
	p.Decoder = json.NewDecoder(strings.NewReader(p.text))
	p.UseNumber()
	var values []node
	for end := int64(len(strings.TrimRight(p.text, " \t\n"))); p.InputOffset() < end; {
		n, err := p.value(0)
		if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			return nil, errorf(p.currentLine(), "check that the program that writes it has finished", "the JSON is cut short")
		} else if err != nil {
			return nil, errorf(p.currentLine(), "mend it; JSON has double quotation marks, no comments and no comma after a last item", "the JSON is not valid: %v", err)
		}
		values = append(values, n)
	}
	return values, nil
}

func (p *jsonParser) currentLine() int {
	offset := int(p.InputOffset())
	p.line, p.counted = p.line+strings.Count(p.text[p.counted:offset], "\n"), offset
	return p.line
}

func (p *jsonParser) value(depth int) (node, error) {
	const maxDepth = 32
	token, err := p.Token()
	n := node{line: int32(p.currentLine())}
	switch token := token.(type) {
	case string:
		n.text = token
	case bool:
		n.text = strconv.FormatBool(token)
	case json.Number:
		n.text, n.kind = token.String(), jsonNumber
	case json.Delim:
		if depth == maxDepth {
			return n, errors.New("it is nested too deeply for a table")
		}
		n.kind = jsonList
		if token == '{' {
			n.kind = jsonObject
		}
		n.items, err = p.items(n.kind, depth)
	}
	return n, err
}

// items reads to the end of a list or an object.
func (p *jsonParser) items(kind jsonKind, depth int) (items []node, err error) {
	for p.More() {
		var key json.Token
		if kind == jsonObject {
			key, err = p.Token()
			if err != nil {
				return nil, err
			}
		}
		item, err := p.value(depth + 1)
		if err != nil {
			return nil, err
		}
		item.key, _ = key.(string)
		items = append(items, item)
	}
	_, err = p.Token()
	return items, err
}

var stringOrNonFinite = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|NaN|-?Infinity`)

// quoteNonFinite makes strings of the bare NaN and Infinity that Python writes.
func quoteNonFinite(text string) string {
	if !strings.Contains(text, "NaN") && !strings.Contains(text, "Infinity") {
		return text
	}
	return stringOrNonFinite.ReplaceAllStringFunc(text, func(s string) string {
		if s[0] == '"' {
			return s
		}
		return `"` + s + `"`
	})
}
