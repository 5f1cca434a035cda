package pipeline

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"mcexp/pipeline/internal/experiment"
	"mcexp/pipeline/internal/report/datafile"
	"mcexp/reports/table"
	"mcexp/results"
)

// TableFormat is "text", "csv" or "json".
type TableFormat string

var keyStart = regexp.MustCompile(`^[0-9a-f]{6,64}$`)

// Show prints the table in an Arrow file, or that of the stage whose key
// starts with what.
func (p *Pipeline) Show(what string, format TableFormat) error {
	data, err := datafile.ReadFile(what)
	switch {
	case os.IsNotExist(err) && keyStart.MatchString(what):
		data, err = p.entry(what)
	case strings.EqualFold(filepath.Ext(what), experiment.Extension):
		err = fmt.Errorf("name a block too, as in: mcexp show %s study.NAME", what)
	}
	if err != nil {
		return experiment.Input(err)
	}
	t, err := results.DecodeArrow(data)
	if err != nil {
		return experiment.Inputf("%s: %w", what, err)
	}
	return p.print(t, table.Of(t), format)
}

func (p *Pipeline) entry(start string) ([]byte, error) {
	store := results.NewStore(p.Cache)
	entries, err := store.Entries()
	if err != nil {
		return nil, err
	}
	entries = slices.DeleteFunc(entries, func(e results.Entry) bool { return e.Partial || !strings.HasPrefix(e.Key.String(), start) })
	if len(entries) != 1 {
		return nil, fmt.Errorf("%d keys in %s start with %s; give a key from a manifest", len(entries), p.Cache, start)
	}
	data, ok := store.Peek(entries[0].Key)
	if !ok {
		return nil, fmt.Errorf("the entry %v is damaged; run its experiment again", entries[0].Key)
	}
	return data, nil
}

// ShowBlock prints a study, table or data block from what is in the cache.
func (p *Pipeline) ShowBlock(path, block string, format TableFormat) error {
	experiments, err := p.settings().LoadPaths([]string{path})
	if err != nil {
		return err
	}
	if len(experiments) != 1 {
		return experiment.Inputf("%s holds %d experiments; name one", path, len(experiments))
	}
	t, shown, err := p.settings().Stored(experiments[0], block)
	if err != nil {
		return err
	}
	return p.print(t, shown, format)
}

func (p *Pipeline) print(t *results.Table, shown *table.Table, format TableFormat) (err error) {
	var out []byte
	switch format {
	case "csv":
		out = results.EncodeCSV(t)
	case "json":
		out = results.EncodeJSON(t)
	default:
		text, err := shown.TextWithin(0, p.Width)
		if shown.Shown() < shown.Rows() {
			fmt.Fprintf(p.Stderr, "warning: %d of %d rows are shown; --format csv has them all\n", shown.Shown(), shown.Rows())
		}
		out = []byte(text)
		if err != nil {
			return err
		}
	}
	_, err = p.Stdout.Write(out)
	for _, w := range t.Warnings {
		fmt.Fprintln(p.Stderr, "warning:", table.Printable(w))
	}
	return err
}
