package results

import (
	"bytes"
	"encoding/json"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"mcexp/internal/seeded"
)

func sample() *Table {
	t := NewTable(Field{Name: "x"}, Field{Name: "n", Type: Int}, Field{Name: "ok", Type: Bool}, Field{Name: "name", Type: Text})
	t.AppendRow(Cell{Number: 0.1}, Cell{Number: 1e15}, Cell{Number: 1}, Cell{Text: "Lévy, \"σ\""})
	t.AppendRow(Missing, Missing, Missing, Cell{})
	t.AppendRow(Cell{Number: -2.5e-300}, Cell{Number: -3}, Cell{}, Cell{Text: "=1+1"})
	t.Warnf("kurtosis is %d", 120)
	return t
}

func encode(t interface{ Fatal(...any) }, table *Table) []byte {
	data, err := EncodeArrow(table)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestArrowRoundTrip(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		table := NewTable(Field{Name: "x"}, Field{Name: "n", Type: Int}, Field{Name: rapid.String().Draw(t, "name"), Type: Text})
		for range rapid.IntRange(0, 20).Draw(t, "rows") {
			table.AppendRow(Cell{Number: math.Float64frombits(rapid.Uint64().Draw(t, "x"))},
				Cell{Number: float64(rapid.Int64Range(-1<<53, 1<<53).Draw(t, "n"))}, Cell{Text: rapid.String().Draw(t, "text")})
		}
		table.Warnings = rapid.SliceOfN(rapid.String(), 0, 2).Draw(t, "warnings")
		data := encode(t, table)
		back, err := DecodeArrow(data)
		if err != nil {
			t.Fatal(err)
		}
		if !bytes.Equal(EncodeJSON(back), EncodeJSON(table)) || !bytes.Equal(encode(t, back), data) {
			t.Fatalf("%v came back as %v", table, back)
		}
	})
}

func TestEncodeRefusesWhatWouldChange(t *testing.T) {
	for want, spoil := range map[string]func(*Table){
		"not a 64-bit integer":   func(t *Table) { t.Numbers("n")[0] = 1.5 },
		"neither true nor false": func(t *Table) { t.Numbers("ok")[0] = 2 },
		"does not have 3 cells":  func(t *Table) { t.Column("name").Append(Cell{}) },
	} {
		table := sample()
		spoil(table)
		if _, err := EncodeArrow(table); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// A panic or a huge allocation would end the test.
func TestDecodeSurvivesDamage(t *testing.T) {
	data := encode(t, sample())
	for i := range data {
		if _, err := DecodeArrow(data[:i:i]); err == nil {
			t.Errorf("the first %d bytes were accepted", i)
		}
		damaged := bytes.Clone(data)
		damaged[i] ^= 0x70
		if table, err := DecodeArrow(damaged); (table == nil) == (err == nil) {
			t.Errorf("byte %d: got %v and %v", i, table, err)
		}
	}
}

func TestText(t *testing.T) {
	const csv = "x,n,ok,name\n0.1,1000000000000000,true,\"Lévy, \"\"σ\"\"\"\n,,,\n-2.5e-300,-3,false,'=1+1\n"
	if got := string(EncodeCSV(sample())); got != csv {
		t.Errorf("got\n%swant\n%s", got, csv)
	}
	for text, want := range map[string]string{"-1.5": "-1.5", "-x": "'-x", " @a": "' @a", "a=b": "a=b", "\tcmd": "'\tcmd", "": ""} {
		if got := safeText(text); got != want {
			t.Errorf("safeText(%q) = %q, want %q", text, got, want)
		}
	}
	table := sample()
	table.Numbers("x")[0] = math.Inf(-1)
	var rows []map[string]any
	if err := json.Unmarshal(EncodeJSON(table), &rows); err != nil || rows[0]["x"] != "-Inf" || rows[1]["n"] != nil || rows[2]["ok"] != false {
		t.Errorf("got %v, %v", rows, err)
	}
}

// The script prints our file, and writes a file and a stream of its own.
const javaScript = `
const a = require("apache-arrow"), fs = require("fs");
const ours = a.tableFromIPC(fs.readFileSync("ours.arrow"));
console.log(ours.schema.fields.join(), ours.schema.metadata.get("mcexp.warnings"));
console.log(JSON.stringify(ours.toArray(), (_, v) => typeof v == "bigint" ? Number(v) : v));
const theirs = a.tableFromArrays({h: Float32Array.of(0.5, 0.25), n: Uint16Array.of(2, 4), scheme: ["euler", "milstein"]});
for (const form of ["file", "stream"]) fs.writeFileSync(form, a.tableToIPC(theirs, form));
`

func TestIndependentReader(t *testing.T) {
	dir := t.TempDir()
	node := func(script string) ([]byte, error) {
		cmd := exec.CommandContext(t.Context(), "node", "-e", script)
		cmd.Dir = dir
		return cmd.CombinedOutput()
	}
	if _, err := node(`require("apache-arrow")`); err != nil {
		t.Skip("needs node, with the npm package apache-arrow on NODE_PATH")
	}
	if err := WriteFile(filepath.Join(dir, "ours.arrow"), encode(t, sample())); err != nil {
		t.Fatal(err)
	}
	const want = `x: Float64,n: Int64,ok: Bool,name: Utf8 ["kurtosis is 120"]
[{"x":0.1,"n":1000000000000000,"ok":true,"name":"Lévy, \"σ\""},{"x":null,"n":null,"ok":null,"name":""},{"x":-2.5e-300,"n":-3,"ok":false,"name":"=1+1"}]
`
	if got, err := node(javaScript); err != nil || string(got) != want {
		t.Fatalf("got %v:\n%swant\n%s", err, got, want)
	}
	for _, form := range []string{"file", "stream"} {
		data, _ := os.ReadFile(filepath.Join(dir, form))
		table, err := DecodeArrow(data)
		if err != nil || string(EncodeCSV(table)) != "h,n,scheme\n0.5,2,euler\n0.25,4,milstein\n" {
			t.Errorf("%s: got %v, %v", form, table, err)
		}
	}
}

func BenchmarkArrow(b *testing.B) {
	table := NewTable(Field{Name: "a"}, Field{Name: "b"}, Field{Name: "c"}, Field{Name: "d"}, Field{Name: "e"}, Field{Name: "n", Type: Int})
	table.AppendNumbers(1, 2, 3, 4, 5, 6)
	data := encode(b, table)
	b.Run("encode", func(b *testing.B) {
		for b.Loop() {
			encode(b, table)
		}
	})
	b.Run("decode", func(b *testing.B) {
		for b.Loop() {
			if _, err := DecodeArrow(data); err != nil {
				b.Fatal(err)
			}
		}
	})
}
