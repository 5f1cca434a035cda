package syntax

import (
	"bytes"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"mcexp/pipeline/internal/language/eval"
)

// A typo is notation that HCL refuses or would misread, with its replacement.
// It lies within one line.
type typo struct {
	start, end int // byte offsets
	fix        string
	problem    string
}

// A rule looks for a typo at the scanner's token.
type rule func(*scanner) *typo

var rules = []rule{colourCode, quotes, backslashes, character, groupedDigits, decimalComma, barePoint, percent, juxtaposition, hyphen, power, singleEquals, foreignSyntax}

const (
	mendingRounds = 6    // one fix can uncover another, as in (S−K)²
	maxTypos      = 30   // lines reported
	maxFound      = 3000 // typos, after which the rest of the file is not read
)

// scanner is a position among the tokens.
type scanner struct {
	*source
	i        int
	inList   []bool          // for each open bracket, whether commas belong in it
	labels   map[string]bool // quoted names of blocks
	assigned map[string]bool // names that stand before =
}

// at returns the token at an offset from the current one.
func (s *scanner) at(offset int) hclsyntax.Token {
	if i := s.i + offset; i >= 0 && i < len(s.tokens) {
		return s.tokens[i]
	}
	return hclsyntax.Token{Type: hclsyntax.TokenNewline}
}

func (s *scanner) is(offset int, types ...hclsyntax.TokenType) bool {
	return slices.Contains(types, s.at(offset).Type)
}

func (s *scanner) text(offset int) string { return string(s.at(offset).Bytes) }
func (s *scanner) start(offset int) int   { return s.at(offset).Range.Start.Byte }
func (s *scanner) end(offset int) int     { return s.at(offset).Range.End.Byte }

// touches reports whether a token follows the one before it with no space.
func (s *scanner) touches(offset int) bool { return s.start(offset) == s.end(offset-1) }

// ahead returns the rest of the line from the current token, or its start if it is long.
func (s *scanner) ahead() string {
	rest := s.bytes[s.start(0):]
	line, _, _ := bytes.Cut(rest[:min(len(rest), 1000)], []byte("\n"))
	return string(line)
}

// replace returns a typo over the tokens from one offset to another.
func (s *scanner) replace(from, to int, fix, problem string) *typo {
	return &typo{s.start(from), s.end(to), fix, problem}
}

// typos returns typos in order, none overlapping.
func (s *source) typos() []typo {
	sc := &scanner{source: s, labels: map[string]bool{}, assigned: map[string]bool{}}
	for sc.i = range s.tokens {
		if sc.is(0, hclsyntax.TokenQuotedLit) && sc.is(2, hclsyntax.TokenOBrace) {
			sc.labels[sc.text(0)] = true
		} else if sc.is(1, hclsyntax.TokenEqual) {
			sc.assigned[sc.text(0)] = true
		}
	}
	var found []typo
	done := 0
	for sc.i = range s.tokens {
		switch sc.at(0).Type {
		case hclsyntax.TokenQuotedNewline:
			return found // from here on, strings and code have changed places
		case hclsyntax.TokenOBrace, hclsyntax.TokenOBrack, hclsyntax.TokenOParen:
			sc.inList = append(sc.inList, !sc.is(0, hclsyntax.TokenOBrace))
		case hclsyntax.TokenCBrace, hclsyntax.TokenCBrack, hclsyntax.TokenCParen:
			sc.inList = sc.inList[:max(len(sc.inList)-1, 0)]
		default:
		}
		for _, r := range rules {
			if sc.start(0) < done || len(found) > maxFound {
				break
			}
			if next := r(sc); next != nil && next.start >= done {
				found, done = append(found, *next), next.end
			}
		}
	}
	return found
}

// mend applies the fixes.
func (s *source) mend(typos []typo) *source {
	var out []byte
	done := 0
	for _, x := range typos {
		out = append(append(out, s.bytes[done:x.start]...), x.fix...)
		done = x.end
	}
	return lex(s.name, append(out, s.bytes[done:]...))
}

// diagnoseTypos reports each line that has typos once, with the mended line.
func (s *source) diagnoseTypos() (diags hcl.Diagnostics) {
	found := s.typos()
	if len(found) == 0 {
		return nil
	}
	mended := s
	if len(found) > maxFound {
		mended = &source{name: s.name, bytes: s.bytes[:found[len(found)-1].end]}
	}
	for round, more := 0, found; round < mendingRounds && len(more) > 0; round++ {
		mended = mended.mend(more)
		more = mended.typos()
	}
	lines := strings.Split(string(mended.bytes), "\n")
	last := 0
	for _, x := range found {
		if len(diags) == maxTypos {
			break
		}
		from := s.position(x.start)
		if from.Line == last {
			continue
		}
		last = from.Line
		fix := strings.TrimSpace(lines[last-1])
		if len(fix) > 200 {
			fix = x.fix
		}
		diags = append(diags, eval.Errorf(hcl.Range{Filename: s.name, Start: from, End: s.position(x.end)}, "write: "+fix, "%s", x.problem))
	}
	return diags
}

func (s *source) position(offset int) hcl.Pos {
	before := s.bytes[:offset]
	line := before[bytes.LastIndexByte(before, '\n')+1:]
	return hcl.Pos{Line: bytes.Count(before, []byte("\n")) + 1, Column: len(bytes.Runes(line)) + 1, Byte: offset}
}
