// Package latex works out what a document must load to set a piece of LaTeX.
package latex

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// The characters beyond ASCII that pdflatex reads, by the font encoding that
// has them. A test sets every one.
const (
	// These need no package, and the default fonts of lualatex have them too.
	inAnyEncoding = "¡¢£¤¥¦§¨©ª¬®¯°´µ¶¸º¼½¾¿ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ" +
		"ĀāĂăĆćĈĉĊċČčĎďĒēĔĕĖėĚěĜĝĞğĠġĢģĤĥĨĩĪīĬĭİıĲĳĴĵĶķĹĺĻļĽľŁłŃńŅņŇňŌōŎŏŐőŒœŔŕŖŗŘřŚśŜŝŞşŠšŢţŤť" +
		"ŨũŪūŬŭŮůŰűŴŵŶŷŸŹźŻżŽžƒȘșȚț‐‑–—‘’“”‡•‰€№™℃\u00ad"
	inT1AndT2A = "«»„ĄąĘęĮįŲųǪǫ"
	inT1Only   = "‚‹›ÐðÞþĐđŊŋ"
	inT2AOnly  = "ЀЁЂЃЄЅІЇЈЉЊЋЌЍЎЏАБВГДЕЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯабвгдежзийклмнопрстуфхцчшщъыьэюяѐёђѓєѕіїјљњћќѝўџҐґ"
)

// Needs is what a piece of LaTeX asks of the document that includes it.
type Needs struct {
	packages []string
	encoding string // an option of fontenc, or ""
	encoded  []rune // the characters that call for it
	foreign  []rune // those that pdflatex is not known to set
}

// NeedsOf reads source that package label wrote, and that uses the given packages.
func NeedsOf(source string, packages ...string) Needs {
	n := Needs{packages: packages}
	if strings.Contains(source, `\mathbb{`) {
		n.packages = append(slices.Clip(packages), "amssymb")
	}
	n.encoding = "T1"
	available := inT1AndT2A + inT1Only
	if strings.ContainsAny(source, inT2AOnly) {
		n.encoding, available = "T2A", inT1AndT2A+inT2AOnly
	}
	seen := map[rune]bool{}
	for _, r := range source {
		if r <= unicode.MaxASCII || seen[r] {
			continue
		}
		seen[r] = true
		switch {
		case strings.ContainsRune(available, r):
			n.encoded = append(n.encoded, r)
		case !strings.ContainsRune(inAnyEncoding, r):
			n.foreign = append(n.foreign, r)
		}
	}
	return n
}

// Comment states the needs as lines of comment. It is empty if there are none.
func (n Needs) Comment() string {
	var b strings.Builder
	if last := len(n.packages) - 1; last == 0 {
		fmt.Fprintf(&b, "%% Needs the package %s.\n", n.packages[0])
	} else if last > 0 {
		fmt.Fprintf(&b, "%% Needs the packages %s and %s.\n", strings.Join(n.packages[:last], ", "), n.packages[last])
	}
	if len(n.encoded) > 0 {
		fmt.Fprintf(&b, "%% Needs \\usepackage[%s]{fontenc} under pdflatex, for %s.\n", n.encoding, sample(n.encoded))
	}
	if rare := n.beyondDefaultFonts(); len(rare) > 0 {
		fmt.Fprintf(&b, "%% Needs a main font that has %s under lualatex or xelatex.\n", sample(rare))
	}
	if len(n.foreign) > 0 {
		fmt.Fprintf(&b, "%% Under pdflatex, %s may be out of reach.\n", sample(n.foreign))
	}
	return b.String()
}

// Warnings tells of the characters that no option of fontenc provides.
func (n Needs) Warnings() []string {
	if len(n.foreign) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("pdflatex may not be able to set %s; use lualatex or xelatex, with a font that has them", sample(n.foreign))}
}

func (n Needs) beyondDefaultFonts() []rune {
	cyrillic := slices.DeleteFunc(slices.Clone(n.encoded), func(r rune) bool { return !unicode.Is(unicode.Cyrillic, r) })
	return append(cyrillic, n.foreign...)
}

// sample quotes the first few characters.
func sample(characters []rune) string {
	const most = 12
	if len(characters) > most {
		return fmt.Sprintf("%q and %d more", string(characters[:most]), len(characters)-most)
	}
	return fmt.Sprintf("%q", string(characters))
}
