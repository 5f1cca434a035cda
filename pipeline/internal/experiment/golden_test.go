package experiment

import (
	"bytes"
	"context"
	"flag"
	"fmt"
	"io"
	"maps"
	"os"
	"reflect"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"golang.org/x/sys/cpu"

	"mcexp/numerics/model"
	"mcexp/pipeline/internal/executor/key"
	"mcexp/pipeline/internal/report/query"
	"mcexp/reports/figure"
	"mcexp/results"
	"mcexp/stages"
	"mcexp/stages/stage"
)

var update = flag.Bool("update", false, "record the golden digests")

// trace is an Env that notes every stage that runs, under a line's name.
type trace struct {
	*testing.T
	block string
	names []string // in order of finishing, so what a stage needs comes before it
	lines map[string]*line
	done  map[results.Digest]*results.Table
	ran   map[string]bool // kinds
}

// line sums up the stages of one kind in one block.
type line struct {
	keys, contents []byte
	uses           []string
}

func (tr *trace) Need(ctx context.Context, all ...stage.Stage) ([]*results.Table, error) {
	tables := make([]*results.Table, len(all))
	for i, s := range all {
		k, err := Codec().Of(s.Kind(), s)
		must(tr.T, err)
		tables[i] = tr.done[k]
		if tables[i] != nil {
			continue
		}
		tables[i], err = s.Run(ctx, tr)
		if err != nil {
			return nil, err
		}
		tr.done[k] = tables[i]
		data, err := results.EncodeArrow(tables[i])
		must(tr.T, err)
		tr.note(s.Kind(), k, data)
		if holdsModel(reflect.ValueOf(s)) && !slices.Contains(key.Kinds(s.Kind()), stage.Engine) {
			tr.Errorf("a stage of %s reads a model, so its kind must use stage.Engine", s.Kind().Name)
		}

		// A batch must survive the journey to a cluster.
		if b, ok := s.(stage.Batch); ok {
			encoded, _ := Codec().Append(nil, b)
			back, err := Codec().Decode(encoded)
			must(tr.T, err)
			if again, _ := Codec().Of(b.Kind(), back); again != k {
				tr.Errorf("a batch of %s decodes to another", b.Kind().Name)
			}
		}
	}
	return tables, nil
}

func (tr *trace) note(kind *stage.Kind, k results.Digest, content []byte) {
	name, digest := tr.block+" "+kind.Name, results.Sum(content)
	if tr.lines[name] == nil {
		tr.names, tr.lines[name] = append(tr.names, name), &line{}
		for _, used := range key.Kinds(kind) {
			tr.lines[name].uses = append(tr.lines[name].uses, used.Name)
		}
	}
	l := tr.lines[name]
	l.keys, l.contents = append(l.keys, k[:]...), append(l.contents, digest[:]...)
	tr.ran[kind.Name] = true
	if slices.Contains(l.uses, stage.Engine.Name) {
		tr.ran[stage.Engine.Name] = true
	}
}

func (tr *trace) experiment(path string) {
	experiments, err := (&Settings{Stdout: io.Discard, Stderr: os.Stderr}).LoadPaths([]string{path})
	must(tr.T, err)
	r := &Report{Experiment: experiments[0], tables: query.Tables{}}
	for _, st := range r.Wanted {
		tr.block = "study." + st.Name
		for _, point := range st.Points {
			_, err := tr.Need(tr.Context(), point.Stage)
			must(tr.T, err)
			if simulator, ok := point.Stage.Problem.Scheme.(stage.Simulator); ok {
				tr.ran[simulator.Kind().Name] = true
			}
		}
	}
	r.evaluateBlocks()
	for _, d := range r.drawings {
		tr.block = "figure." + d.Name
		for _, format := range figure.Formats {
			k, _ := imageKey(d.Figure, format)
			image, err := figure.Render(d.Figure, format)
			must(tr.T, err)
			tr.note(imageKind, k, image)
		}
	}
}

// compare holds the trace to a file of lines "block kind keys contents". The
// same keys with other contents would be a stale cache, which -update refuses.
func (tr *trace) compare(path string) {
	old, _ := os.ReadFile(path)
	old = bytes.ReplaceAll(old, []byte("\r"), nil)
	var now bytes.Buffer
	for _, name := range tr.names {
		l := tr.lines[name]
		recipe := fmt.Sprintf("%s %.16s ", name, results.Sum(l.keys))
		text := fmt.Sprintf("%s%.16s\n", recipe, results.Sum(l.contents))
		if bytes.Contains(old, []byte(recipe)) && !bytes.Contains(old, []byte(text)) {
			tr.Fatalf("%s has new numbers under its old key. Raise the Version of whichever has changed (%s), then run: go test ./pipeline/internal/experiment -run Golden -update",
				name, strings.Join(l.uses, ", "))
		}
		now.WriteString(text)
	}
	if *update {
		must(tr.T, os.WriteFile(path, now.Bytes(), 0o666))
	} else if !bytes.Equal(old, now.Bytes()) {
		tr.Errorf("the keys in %s have changed. If a version, an attribute or a study was meant to, run: go test ./pipeline/internal/experiment -run Golden -update", path)
	}
}

// roundsAsRecorded reports whether Go's math package gives the recorded bits.
func roundsAsRecorded() bool {
	info, _ := debug.ReadBuildInfo()
	return runtime.GOARCH == "amd64" && cpu.X86.HasFMA && slices.Contains(info.Settings, debug.BuildSetting{Key: "GOAMD64", Value: "v1"})
}

func TestGoldenDigests(t *testing.T) {
	ran := map[string]bool{}
	for _, name := range []string{"exact", "rounded"} {
		t.Run(name, func(t *testing.T) {
			tr := &trace{T: t, lines: map[string]*line{}, done: map[results.Digest]*results.Table{}, ran: ran}
			tr.experiment("../../testdata/golden/" + name + ".hcl")
			if name == "rounded" && !roundsAsRecorded() {
				t.Skip("the digests are those of GOAMD64=v1 on a processor with FMA")
			}
			tr.compare("../../testdata/golden/" + name + ".txt")
		})
	}
	named := map[string]*stage.Kind{}
	for _, k := range stages.Kinds() {
		if !ran[k.Name] && !strings.HasPrefix(k.Name, "command") { // those give a user's numbers
			t.Errorf("no study in testdata/golden runs the kind %s; add one", k.Name)
		}
		if named[k.Name] != nil {
			t.Errorf("two kinds are named %s", k.Name)
		}
		named[k.Name] = k
	}
	for _, name := range slices.Sorted(maps.Keys(ran)) {
		if named[name] == nil && name != imageKind.Name {
			t.Errorf("the stage %s is in no list of Stages", name)
		}
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// holdsModel reports whether a spec has a model anywhere in it.
func holdsModel(v reflect.Value) bool {
	switch v.Kind() {
	case reflect.Interface:
		return !v.IsNil() && (v.Type() == reflect.TypeFor[model.Model]() || holdsModel(v.Elem()))
	case reflect.Struct:
		for i := range v.NumField() {
			if holdsModel(v.Field(i)) {
				return true
			}
		}
	}
	return false
}
