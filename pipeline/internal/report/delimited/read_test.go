package delimited

import (
	"errors"
	"strings"
	"testing"

	"mcexp/results"
)

func TestSpellingsOfOneTable(t *testing.T) {
	const want = "step,error\n0.5,-1234.5\n0.25,0.001\n"
	for name, text := range map[string]string{
		"clean":            want,
		"no last line end": "step,error\n0.5,-1234.5\n0.25,1e-3",
		"semicolons":       "step;error\n0,5;-1.234,5\n0,25;1,0E-03\n",
		"Excel's hint":     "sep=|\nstep|error\n0.5|-1234.5\n0.25|0.001\n",
		"tabs":             "step\terror\n0,5\t−1 234,5\n0,25\t0,001\n",
		"quoted":           "\"step\",\"error\"\n\"0,5\",\"-1234,5\"\n\"0,25\",\"0,1 %\"\n",
		"thousands":        "step,error\n0.5,\"-1,234.5\"\n0.25,0.001\n",
		"padded":           " Step , Error \n 0.5 , -1234.5 \n .25 , +0.001\n",
		"title":            "Results of March\n\nstep,error\n0.5,-1234.5\n0.25,0.001\n",
		"padded title":     "Results;;\n;;\nstep;error;\n0,5;-1234,5;\n;;\n0,25;0,001;\n;;\n",
		"empty column":     ",step,error\n,0.5,-1234.5\n,0.25,0.001\n",
		"rules":            "step error\n---- -----\n0.5 -1234.5\n0.25 0.001\n",
		"comments":         "# solver, v2\nstep,error\n0.5,-1234.5\n# 0.3,7\n0.25,0.001\n",
		"NumPy":            "# step error\n5.0e-01 -1.2345e+03\n2.5e-01 1.0e-03\n",
		"NumPy, commas":    "# step,error\n5.0e-01,-1.2345e+03\n2.5e-01,1.0e-03\n",
		"Fortran":          "   step    error\n  0.5D0  -1.2345D3\n  0.25D0  1.0D-3\n",
	} {
		if table, err := Read(text, Options{}); err != nil {
			t.Errorf("%s: %v", name, err)
		} else if got := string(results.EncodeCSV(table)); got != want {
			t.Errorf("%s:\n%s", name, got)
		}
	}
}

func TestOptionsAndTypes(t *testing.T) {
	for _, c := range []struct {
		text string
		o    Options
		want string
	}{
		{"a;b\n1,234;2\n", Options{Decimal: ','}, "a,b\n1.234,2\n"},
		{"a;b\n1,234;2\n", Options{Decimal: '.'}, "a,b\n1234,2\n"},
		{"1,2\n3,4\n", Options{Names: []string{"a", "b"}}, "a,b\n1,2\n3,4\n"},
		{"x,y\n1,2\n", Options{Names: []string{"a", "b"}}, "a,b\n1,2\n"},
		{"euler,2\nheun,4\n", Options{Names: []string{"a", "b"}}, "a,b\neuler,2\nheun,4\n"},
		{"# solver\nname,4\nheun,1\n", Options{}, "name,_4\nheun,1\n"},
		{"Results, March\na,b\n1,2\n", Options{HeaderLine: 2}, "a,b\n1,2\n"},
		{"id,b\n007,NA\n008,inf\n", Options{Text: []string{"id"}}, "id,b\n007,\n008,+Inf\n"},
		{",T,t,Std. error\n0,1,2,3\n", Options{}, "column_1,T,t,std_error\n0,1,2,3\n"},
		{"ok,note\nTRUE,a;b\nfalse,c;d\n", Options{}, "ok,note\ntrue,a;b\nfalse,c;d\n"},
		{"error\n0.5\n0.25\n", Options{}, "error\n0.5\n0.25\n"},
	} {
		if table, err := Read(c.text, c.o); err != nil {
			t.Errorf("%q: %v", c.text, err)
		} else if got := string(results.EncodeCSV(table)); got != c.want {
			t.Errorf("%q:\n%s", c.text, got)
		}
	}
}

func TestDoubtfulRowsAreReported(t *testing.T) {
	if table, err := Read("run,error\n#1,0.5\nTotal,1\n", Options{}); err != nil || len(table.Warnings) != 2 {
		t.Errorf("got %v, %v", table, err)
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		text   string
		line   int
		phrase string
	}{
		{"", 0, "no rows"},
		{"a,b\n", 0, "a header but no rows"},
		{"1,2\n3,4\n", 1, "columns = ["},
		{"a,a\n1,2\n", 0, "both called a"},
		{"a;b\n1;2\n1,234;2\n", 3, "1,234 could be 1234 or 1.234"},
		{"a;b\n1.500;2\n", 2, "set decimal"},
		{"a;b\n0,5;1\n0,25;2\n0.1;3\n", 4, "one mark throughout"},
		{"a,b\n1,2\n\n3\n4,5\n", 4, "has 1 cells"},
		{"a,b\n0,5,0,25\n0,25,0,125\n", 2, "cells"},
		{"a,b\n1,2\n3,oops\n", 3, `"oops" in column b`},
		{"a,b\n1,2\n3,1_0\n", 3, "not a number"},
		{"Results, March\na,b\n1,2\n", 2, "header_line = 2"},
		{"a,b\n1,\"x\n2,y\n", 2, "quotation mark"},
		{"a,b\n1,2\na,b\n3,4\n", 3, "not a number"},
	} {
		_, err := Read(c.text, Options{})
		if e, ok := errors.AsType[*Error](err); !ok || e.Line != c.line || !strings.Contains(e.Error(), c.phrase) {
			t.Errorf("%q: got %#v, want %q on line %d", c.text, err, c.phrase, c.line)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add("Title\n# a;b\na;b\n1,5;\"x\"\n", false)
	f.Add("# a b\n1 2\n", true)
	f.Fuzz(func(t *testing.T, text string, named bool) {
		var o Options
		if named {
			o.Names = []string{"a", "b"}
		}
		table, err := Read(text, o)
		if err != nil {
			return
		}
		for _, c := range table.Columns {
			if c.Len() != table.Rows() || c.Len() == 0 {
				t.Errorf("column %s has %d of %d rows", c.Name, c.Len(), table.Rows())
			}
		}
	})
}
