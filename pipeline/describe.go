package pipeline

import (
	"mcexp/pipeline/internal/experiment"
	"mcexp/pipeline/internal/language/reference"
)

// Groups returns what List takes.
func Groups() []string { return reference.Groups() }

// Topics returns what Describe takes.
func Topics() []string { return reference.Names() }

// List prints a line on each block and type, or on those of one group.
func (p *Pipeline) List(group string) error {
	if err := reference.List(p.Stdout, group); err != nil {
		return experiment.Input(err)
	}
	return nil
}

// Describe prints the reference of a block or type.
func (p *Pipeline) Describe(topic string) error {
	if err := reference.Describe(p.Stdout, topic); err != nil {
		return experiment.Input(err)
	}
	return nil
}
