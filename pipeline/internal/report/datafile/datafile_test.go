package datafile

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"mcexp/pipeline/internal/report/delimited"
	"mcexp/results"
)

// outcome returns a table as CSV followed by its warnings, or an error after its line.
func outcome(raw []byte, o Options) string {
	t, err := Read(raw, o)
	if e, ok := errors.AsType[*delimited.Error](err); ok {
		return fmt.Sprintf("%d: %v", e.Line, e)
	} else if err != nil {
		return err.Error()
	}
	return string(results.EncodeCSV(t)) + strings.Join(t.Warnings, "\n")
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func fixture(name string) []byte { return must(ReadFile(filepath.Join("testdata", name))) }

// Each file is named after the library that wrote it.
func TestFilesOfOtherPrograms(t *testing.T) {
	const frame = `scheme,n,gap,ok,u,f,day,at,cat
euler,8,0.1,true,1,0.5,2022-01-08,2023-11-14 22:13:20.005Z,a
Lévy,-16,,false,4000000000,0.25,1970-01-01,1970-01-01 00:00:00Z,b
,,2.5e-300,,3,1,1969-12-31,1969-12-31 23:59:58.5Z,a
`
	for name, want := range map[string]string{
		"polars_lz4.arrow":      frame,
		"polars_zstd.parquet":   strings.ReplaceAll(frame, "Z", ""),
		"polars_nested.parquet": "d,e,s_a,s_b\n1.25,1.25,1,x\n-3.1,-3.1,2,y\ncolumn l was left out",
		// It shows 1.0% and 1.2 ms, and the first name is merged over two rows.
		"openpyxl.xlsx":           "scheme,n,error,ok,day\neuler,10,0.0102,true,2024-03-01\neuler,2000,1.234,false,2024-03-01 12:30:00\nmilstein,40,-1234.567890123457,true,01:02:00\n",
		"openpyxl_formula.xlsx":   "4: the formula in cell B4 has never been computed",
		"xlsxwriter_formula.xlsx": "2: the formula in cell B2 has never been computed", // it stores a 0
	} {
		if got := outcome(fixture(name), Options{}); !strings.HasPrefix(got, want) {
			t.Errorf("%s:\n%s", name, got)
		}
	}
}

func TestSinglePrecisionIsMarked(t *testing.T) {
	for _, name := range []string{"polars_lz4.arrow", "polars_zstd.parquet"} {
		table, err := Read(fixture(name), Options{})
		if err != nil || table.Column("f").Epsilon != 0x1p-23 || table.Column("gap").Epsilon != 0 {
			t.Errorf("%s: %v, %v", name, table, err)
		}
	}
}

func TestShapesOfJSON(t *testing.T) {
	const want = "n,gap\n8,1.234\n16,\n"
	for name, text := range map[string]string{
		"records":          `[{"n": 8, "gap": 1.234}, {"gap": null, "n": 16}]`,
		"lines":            "{\"n\":8,\"gap\":1.234}\r\n\r\n{\"n\":16}\r\n",
		"Python's NaN":     "\ufeff" + `[{"N": 8, "Gap": 1.234}, {"N": 16, "Gap": NaN}]`,
		"strings":          `[{"n": "8", "gap": "1.234"}, {"n": "16", "gap": ""}]`,
		"columns":          `{"n": [8, 16], "gap": [1.234, null]}`,
		"pandas":           `{"n": {"0": 8, "1": 16}, "gap": {"0": 1.234, "1": null}}`,
		"pandas, split":    `{"columns": ["n", "gap"], "index": [0, 1], "data": [[8, 1.234], [16, null]]}`,
		"beside notes":     `{"schema": {"fields": [{"name": "n"}]}, "seed": 1, "data": [{"n": 8, "gap": 1.234}, {"n": 16}]}`,
		"lists":            `[["n", "gap"], [8, 1.234], [16, null]]`,
		"lists, in lines":  "[\"n\", \"gap\"]\n[8, 1.234]\n[16, null]\n",
		"CSV, in brackets": "[n],[gap]\n8,1.234\n16,\n",
	} {
		if got := outcome([]byte(text), Options{}); got != want {
			t.Errorf("%s:\n%s", name, got)
		}
	}
	for text, want := range map[string]string{
		`{"0": {"x": 1}, "1": {"x": -Infinity}}`:       "column_1,x\n0,1\n1,-Inf\n",
		`{"p": {"k": 1, "name": "NaN x"}, "ok": true}`: "p_k,p_name,ok\n1,NaN x,true\n",
		`{"scheme": "heun", "x": [1, 2]}`:              "scheme,x\nheun,1\nheun,2\n",
		`[{"x": 1, "path": [1, 2]}]`:                   "x\n1\n[\"path\"] were left out",
		`[{"x": 1.234, "y": "0,5"}]`:                   "x,y\n1.234,0.5\n",
		"[{\"x\": 1},\n{\"x\": \"failed\"}]":           `2: "failed" in column x is not a number`,
		"{\"x\": 1}\n{\"x\": 2":                        "2: the JSON is cut short",
		"[{\"x\": 1},\n{\"x\": 2,}]":                   "2: the JSON is not valid",
		`[{"x": 1, "x": 2}]`:                           `1: an object has the key "x" twice`,
		`{"x": [1, 2], "y": [3]}`:                      `1: "x" and "y" do not have the same rows`,
		`{"a": {"x": 1}, "b": {"x": 2}}`:               "1: the keys of this object could name either",
		`{"a": [{"x": 1}], "b": [{"x": 2}]}`:           `1: both "a" and "b" hold tables`,
		`[[1, 2], [3, 4]]`:                             "1: the first row holds numbers",
		"// run 1\n[{\"x\": 1}]":                       "1: the JSON is not valid",
		`[]`:                                           "0: the file has no rows",
		strings.Repeat("[", 100):                       "1: the JSON is not valid: it is nested too deeply",
	} {
		if got := outcome([]byte(text), Options{}); !strings.HasPrefix(got, want) {
			t.Errorf("%s:\n%s", text, got)
		}
	}
}

func TestOurOwnJSONReadsBack(t *testing.T) {
	want := "x,name\n+Inf,a\n,b\n1e-300,\n"
	if got := outcome(results.EncodeJSON(must(Read([]byte(want), Options{}))), Options{}); got != want {
		t.Error(got)
	}
}

func TestChoosingASheet(t *testing.T) {
	book := excelize.NewFile()
	must(book.NewSheet("Runs"))
	for place, row := range map[string][]any{"B2": {"Results of March"}, "B4": {"Step size", "gap"}, "B5": {0.125, "0,5"}} {
		must(0, book.SetSheetRow("Runs", place, &row))
	}
	const want = "step_size,gap\n0.125,0.5\n"
	must(0, book.SetCellValue("Sheet1", "A1", "Notes"))
	one := must(book.WriteToBuffer()).Bytes()
	must(0, book.SetCellValue("Sheet1", "A2", 7))
	two := must(book.WriteToBuffer()).Bytes()
	for _, c := range []struct {
		raw         []byte
		sheet, want string
	}{
		{one, "", want},
		{two, "runs", want},
		{two, "", `0: the workbook has the sheets ["Sheet1" "Runs"]; choose one`},
		{two, "Rnus", `0: the workbook has no sheet "Rnus"`},
		{[]byte(want), "Runs", "0: the file is not a workbook"},
	} {
		if got := outcome(c.raw, Options{Sheet: c.sheet}); !strings.HasPrefix(got, c.want) {
			t.Errorf("sheet %q: %s", c.sheet, got)
		}
	}
}

func TestGzip(t *testing.T) {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	must(w.Write([]byte("a\n1\n")))
	must(0, w.Close())
	if whole, cut := outcome(packed.Bytes(), Options{}), outcome(packed.Bytes()[:packed.Len()-4], Options{}); whole != "a\n1\n" || !strings.Contains(cut, "unpacking") {
		t.Errorf("got %q and %q", whole, cut)
	}
}

func TestAnOversizedFileIsNotRead(t *testing.T) {
	path := filepath.Join(t.TempDir(), "large.csv")
	must(0, os.WriteFile(path, nil, 0o600))
	must(0, os.Truncate(path, maxSize+1))
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := ReadFile(path)
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; !errors.Is(err, ErrTooLarge) || used > 1<<20 {
		t.Errorf("got %v, after %d bytes", err, used)
	}
}

// A panic, a hang or a huge allocation would end the test.
func TestDamageGivesAnErrorOrAWholeTable(t *testing.T) {
	for name, stride := range map[string]int{"polars_nested.parquet": 1, "openpyxl.xlsx": 97} {
		raw := fixture(name)
		for i := 8; i < len(raw); i += stride {
			if _, err := Read(raw[:i:i], Options{}); err == nil {
				t.Errorf("the first %d bytes of %s were accepted", i, name)
			}
			damaged := bytes.Clone(raw)
			damaged[i] ^= 0x70
			checkWhole(t, damaged)
		}
	}
}

func checkWhole(t *testing.T, raw []byte) {
	table, err := Read(raw, Options{})
	if err != nil {
		return
	}
	for _, c := range table.Columns {
		if c.Len() != table.Rows() || c.Len() == 0 {
			t.Errorf("column %s has %d of %d rows", c.Name, c.Len(), table.Rows())
		}
	}
}

func TestAnyJSONGivesAnErrorOrAWholeTable(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	var value func(depth int) string
	value = func(depth int) string {
		kind := pick("list", "object", "scalar")
		if depth == 0 || kind == "scalar" {
			return pick("1", "0.5", "NaN", "null", "true", `"a"`, `""`)
		}
		items := make([]string, random.IntN(3))
		for i := range items {
			items[i] = value(depth - 1)
			if kind == "object" {
				items[i] = pick(`"0":`, `"1":`, `"a":`, `"":`, `"columns":`, `"data":`) + items[i]
			}
		}
		return fmt.Sprintf(map[string]string{"list": "[%s]", "object": "{%s}"}[kind], strings.Join(items, ","))
	}
	for range 20000 {
		checkWhole(t, []byte(value(3)+pick("", "", "\n"+value(2))))
	}
}
