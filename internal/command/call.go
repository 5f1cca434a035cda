package command

import (
	"context"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"mcexp/internal/spec"
	"mcexp/results"
)

// Consent is the remedy for a command that may not run.
const Consent = "if you trust the file, add --allow-commands or set MCEXP_ALLOW_COMMANDS=1"

// Request is what one call adds to the input, and what it must answer.
type Request struct {
	Fields  map[string]int64
	Columns []results.Field
	// Rows is the number of rows, or 0 for any number but none.
	Rows int
}

// outputLimit returns the bytes beyond which an answer counts as endless.
func (r Request) outputLimit() int {
	if r.Rows == 0 {
		return 64 << 20
	}
	return 1<<20 + 256*r.Rows
}

// Call runs the program once, and returns the columns asked for. Every number
// in them is finite.
func (p Program) Call(ctx context.Context, r Request) (*results.Table, error) {
	fields := p.Input.Fields()
	for name, n := range r.Fields {
		fields[name] = strconv.AppendInt(nil, n, 10)
	}
	input, err := json.Marshal(fields)
	if err != nil {
		return nil, err
	}
	proc := p.process(p.Words, append(input, '\n'), r.outputLimit())
	table, wrong := p.answer(ctx, proc, r)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if wrong != nil {
		return nil, proc.report("command", wrong)
	}
	return table, nil
}

func (p Program) answer(ctx context.Context, proc *process, r Request) (*results.Table, *fault) {
	if wrong := p.checkFiles(); wrong != nil {
		return nil, wrong
	}
	if wrong := proc.run(ctx); wrong != nil {
		return nil, wrong
	}
	if wrong := p.checkFiles(); wrong != nil {
		return nil, wrong
	}
	return readOutput(proc.stdout.data, r)
}

// AskVersion runs the VersionCommand, and returns what it prints. That includes
// standard error, where some interpreters give their version.
func (p Program) AskVersion(ctx context.Context) (string, error) {
	proc := p.process(p.VersionCommand, nil, 1<<20)
	wrong := proc.run(ctx)
	text := strings.TrimSpace(strings.ToValidUTF8(string(proc.stdout.data)+string(proc.stderr.data), "?"))
	if wrong == nil && text == "" {
		wrong = faultf("make it print the versions that matter", "the version command printed nothing")
	}
	if wrong != nil {
		return "", proc.report("version_command", wrong)
	}
	return text, nil
}

// fault is what went wrong in a call.
type fault struct{ problem, remedy string }

func faultf(remedy, problem string, args ...any) *fault {
	return &fault{fmt.Sprintf(problem, args...), remedy}
}

// report adds to a fault what is needed to repeat the call by hand.
func (p *process) report(attr string, f *fault) error {
	const lastLines = 12
	details := []string{f.remedy, "command: " + Quote(p.words)}
	if p.stdin != nil {
		details = append(details, "input: "+excerpt(strings.TrimSpace(string(p.stdin)), 400))
	}
	if text := strings.TrimRight(string(p.stderr.data), " \r\n"); text != "" {
		details = append(details, "the end of its standard error:")
		lines := strings.Split(text, "\n")
		for _, line := range lines[max(0, len(lines)-lastLines):] {
			details = append(details, "| "+excerpt(strings.TrimRight(line, "\r"), 400))
		}
	}
	return &spec.Error{Attr: attr, Problem: f.problem, Remedy: strings.Join(details, "\n")}
}

// excerpt returns the start of a text, without what could steer a terminal.
func excerpt(text string, most int) string {
	var shown []rune
	for _, r := range text {
		if len(shown) == most {
			return string(shown) + "…"
		}
		if !unicode.IsPrint(r) {
			r = ' '
		}
		shown = append(shown, r)
	}
	return string(shown)
}
