package table

import (
	"fmt"
	"slices"
	"strings"

	"mcexp/reports/internal/latex"
)

// valuesPreamble defines \mcexpvalue{NAME}, which keeps each value under a key
// that no other package can have. A key or a command that two experiments give
// different values becomes an error where it is used. A command that the
// document already has is left alone, with a warning. Each \newcommand is read
// as the arguments of the line before it, and is spelt out so that editors
// offer the command.
const valuesPreamble = `\providecommand*\mcexpvalue[1]{\ifcsname mcexp:\detokenize{#1}\endcsname\csname mcexp:\detokenize{#1}\endcsname
  \else\PackageError{mcexp}{There is no value \detokenize{#1}}{}\fi}%
\def\mcexpStore#1#2{\def\mcexpBody{#2}%
  \ifcsname mcexp:\detokenize{#1}\endcsname\expandafter\ifx\csname mcexp:\detokenize{#1}\endcsname\mcexpBody\else
    \def\mcexpBody{\PackageError{mcexp}{Two experiments define \detokenize{#1}; write \string\mcexpvalue{EXPERIMENT/NAME}}{}}\fi\fi
  \expandafter\let\csname mcexp:\detokenize{#1}\endcsname\mcexpBody}%
\def\mcexpDefine#1#2#3{\mcexpStore{#1/#2}{#3}\mcexpStore{#2}{#3}}%
\def\mcexpAfterPackages{\ifdefined\AddToHook\def\mcexpHook{\AddToHook{begindocument/end}}\else\let\mcexpHook\AtBeginDocument\fi\mcexpHook}%
\def\mcexpIfOurs#1#2#3{\expandafter\ifx\csname mcexp:\detokenize{#1}\endcsname#1#2\else#3\fi}%
\def\mcexpTaken#1{\PackageWarningNoLine{mcexp}{\string#1 has another meaning here; write \string\mcexpvalue{NAME} for the value}}%
\def\mcexpSet#1#2{\mcexpStore{#1}{#2}\let#1\mcexpBody}%
\def\mcexpFresh#1#2{\def#1{#2}\expandafter\let\csname mcexp:\detokenize{#1}\endcsname#1}%
\def\mcexpIfFree\newcommand#1#2{\ifx#1\relax\let#1\mcexpUndefined\fi
  \ifdefined#1\mcexpIfOurs#1{\mcexpSet#1{#2}}{}\else\mcexpFresh#1{#2}\fi
  \mcexpAfterPackages{\mcexpIfOurs#1{}{\mcexpTaken#1}}}%
\def\mcexpOverSymbol\newcommand#1#2{\mcexpAfterPackages{\mcexpSet#1{#2}}}%
`

// Owner says who else has the name of a value's command.
type Owner uint8

// The owners.
const (
	Nobody Owner = iota
	// LaTeX itself, or amsmath. The value gets no command.
	LaTeX
	// SymbolPackage is amssymb or unicode-math. The value replaces the symbol.
	SymbolPackage
)

var (
	latexCommands = strings.Fields(`Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega Alph Roman Large Huge Big Bigg
		Box Im Re Pr Ref Vert H L O P S`)
	// Those that are plain words. LaTeX warns of any other as it meets it.
	symbolCommands = strings.Fields(`Alpha Beta Epsilon Zeta Eta Iota Kappa Mu Nu Omicron Rho Tau Chi Digamma
		Angstrom Cap Colon Cup Diamond Equiv Exclam Game Join Not Prec Question Subset Succ Supset Vbar Vee Wedge Zbar`)
)

// OwnerOf returns who else defines a command, given without its backslash.
func OwnerOf(command string) Owner {
	switch {
	case slices.Contains(latexCommands, command):
		return LaTeX
	case slices.Contains(symbolCommands, command):
		return SymbolPackage
	}
	return Nobody
}

// Values writes the first value of each column for LaTeX: as \mcexpvalue{Name},
// as \mcexpvalue{experiment/Name}, and as the command that its Label names,
// which must be ASCII letters alone.
func Values(experiment string, columns []Column) (file string, warnings []string) {
	var b, bodies strings.Builder
	for _, c := range columns {
		body := c.macroBody()
		bodies.WriteString(body)
		fmt.Fprintf(&b, `\mcexpDefine{%s}{%s}{%s}`, key(experiment), key(c.Name), body)
		switch OwnerOf(c.Label) {
		case Nobody:
			b.WriteString("\\mcexpIfFree\n" + newCommand(c.Label, body))
		case SymbolPackage:
			b.WriteString("\\mcexpOverSymbol\n" + newCommand(c.Label, body))
		case LaTeX:
			b.WriteString("\n")
		}
	}
	needs := latex.NeedsOf(bodies.String())
	return generated + needs.Comment() + valuesPreamble + b.String(), needs.Warnings()
}

// key puts a hyphen for each character that TeX would act on.
func key(name string) string {
	return strings.Map(func(r rune) rune {
		if r < ' ' || strings.ContainsRune(`\{}%#^`, r) {
			return '-'
		}
		return r
	}, name)
}

// Macros writes a plain \newcommand for the first value of each column. A
// column's Label is its command's name, and must be ASCII letters alone.
func Macros(columns []Column) string {
	var b strings.Builder
	for _, c := range columns {
		b.WriteString(newCommand(c.Label, c.macroBody()))
	}
	return generated + b.String()
}

func newCommand(name, body string) string { return `\newcommand{\` + name + "}{" + body + "}\n" }

// macroBody writes the first value so that it works in text and in mathematics.
func (c *Column) macroBody() string {
	value := c.cells()[0]
	if value.numeric {
		return `\ensuremath{` + value.maths() + "}"
	}
	return value.latex()
}

// Plain returns the value in a row as a terminal shows it.
func (c *Column) Plain(row int) string { return c.cells()[row].plain() }
