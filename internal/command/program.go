// Package command runs a user's own program: a list of words that never goes
// through a shell, with one JSON object on standard input and CSV on standard
// output.
package command

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"mcexp/internal/spec"
	"mcexp/results"
)

// Program holds the attributes of every block of type "command".
type Program struct {
	Words          []string `attr:"command" help:"The program and its arguments, a word each. It runs in the experiment's folder, never through a shell, and only with --allow-commands."`
	Files          []string `attr:"files,optional" help:"The files that the result depends on, relative to that folder. Editing one runs the program again."`
	Input          Object   `attr:"input,optional" kind:"object" help:"Fields for the JSON object on the program's standard input: numbers, strings, true, false, null, and lists and objects of these."`
	VersionCommand []string `attr:"version_command,optional" help:"A command that prints the versions of what files cannot list, such as an interpreter and its libraries. Other output runs the program again."`
	TimeLimit      float64  `attr:"time_limit" default:"600" range:"(0,1e8]" hash:"-" help:"The seconds after which one call is ended as hung. It is not part of the key."`

	// Loading the experiment sets the rest.
	State State `key:"program_state"`
	// Folder is the absolute path of the experiment's folder.
	Folder string `hash:"-"`
	// Allowed says that the user has consented to commands.
	Allowed bool `hash:"-"`
}

// State is what a key knows of a program beyond its block.
type State struct {
	Digests []results.Digest // of the Files
	Version string           // what the VersionCommand has printed
}

// Object is the text of a JSON object with sorted names, or empty.
type Object string

// Fields returns the JSON text of each field.
func (o Object) Fields() map[string]json.RawMessage {
	fields := map[string]json.RawMessage{}
	_ = json.Unmarshal([]byte(o), &fields) // only an empty Object fails, and it has none
	return fields
}

// Block is a block that embeds a Program.
type Block interface{ Command() Program }

// Command implements Block.
func (p Program) Command() Program { return p }

// Check refuses a command that cannot be started, and input that takes the name
// of a field that mcexp supplies.
func (p Program) Check(supplied ...string) error {
	if len(p.Words) == 0 || p.Words[0] == "" {
		return spec.Errorf("command", "the command names no program").Fix(`write its words, as in ["python3", "solver.py"]`)
	}
	if p.VersionCommand != nil && (len(p.VersionCommand) == 0 || p.VersionCommand[0] == "") {
		return spec.Errorf("version_command", "the command names no program").Fix(`write its words, as in ["python3", "--version"]`)
	}
	fields := p.Input.Fields()
	for _, name := range supplied {
		if fields[name] != nil {
			return spec.Errorf("input", "mcexp sets the field %s itself", name).Fix("remove it, or give yours another name")
		}
	}
	return nil
}

// Quote writes words on one line for a message, in quotes where they need them.
func Quote(words []string) string {
	shown := slices.Clone(words)
	for i, word := range words {
		if word == "" || strings.ContainsFunc(word, func(r rune) bool { return r == ' ' || r == '"' || !unicode.IsPrint(r) }) {
			shown[i] = strconv.Quote(word)
		}
	}
	return strings.Join(shown, " ")
}
