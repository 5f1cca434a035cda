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
		"clean":                     want,
		"no last line end":          "step,error\n0.5,-1234.5\n0.25,1e-3",
		"semicolons":                "step;error\n0,5;-1.234,5\n0,25;1,0E-03\n",
		"Excel's hint":              "sep=|\nstep|error\n0.5|-1234.5\n0.25|0.001\n",
		"tabs":                      "step\terror\n0,5\t−1 234,5\n0,25\t0,001\n",
		"quoted":                    "\"step\",\"error\"\n\"0,5\",\"-1234,5\"\n\"0,25\",\"0,1 %\"\n",
		"thousands":                 "step,error\n0.5,\"-1,234.5\"\n0.25,0.001\n",
		"padded":                    " Step , Error \n 0.5 , -1234.5 \n .25 , +0.001\n",
		"title":                     "Results of March\n\nstep,error\n0.5,-1234.5\n0.25,0.001\n",
		"padded title":              "Results;;\n;;\nstep;error;\n0,5;-1234,5;\n;;\n0,25;0,001;\n;;\n",
		"empty column":              ",step,error\n,0.5,-1234.5\n,0.25,0.001\n",
		"rules":                     "step error\n---- -----\n0.5 -1234.5\n0.25 0.001\n",
		"comments":                  "# solver, v2\nstep,error\n0.5,-1234.5\n# 0.3,7\n0.25,0.001\n",
		"NumPy":                     "# step error\n5.0e-01 -1.2345e+03\n2.5e-01 1.0e-03\n",
		"NumPy, commas":             "# step,error\n5.0e-01,-1.2345e+03\n2.5e-01,1.0e-03\n",
		"NumPy, a note":             "# step error\n# sigma = 0.2\n# seed: 1\n# p=2 q=3\n0.5 -1234.5\n0.25 0.001\n",
		"NumPy, spaces over commas": "# step error\n0.5,-1234.5\n0.25,0.001\n",
		"NumPy, commas over spaces": "# step, error\n0.5 -1234.5\n0.25 0.001\n",
		"a list in a comment":       "# columns: step error\n0.5 -1234.5\n0.25 0.001\n",
		"MATLAB":                    "%% Results of the solver\n% step\terror\n   5.0000000e-01  -1.2345000e+03\n   2.5000000e-01   1.0000000e-03\n",
		"R":                         "\"step\" \"error\"\n0.5 -1234.5\n0.25 0.001\n",
		"a last delimiter":          "\"step\",\"error\"\n\"0.5\",\"-1234.5\",\n\"0.25\",\"0.001\",\n",
		"Fortran":                   "   step    error\n  0.5D0  -1.2345D3\n  0.25D0  1.0D-3\n",
	} {
		if table, err := Read(text, Options{}); err != nil {
			t.Errorf("%s: %v", name, err)
		} else if got := string(results.EncodeCSV(table)); got != want || (table.Warnings != nil) != (name == "comments") {
			t.Errorf("%s:\n%s%v", name, got, table.Warnings)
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

const octave = "# Created by Octave 9.2.0, Mon Jan 05 10:00:00 2026 UTC\n# name: A\n# type: matrix\n# rows: 2\n# columns: 2\n 8 0.5\n 16 0.25\n\n\n"

func TestHeadersAsProgramsWriteThem(t *testing.T) {
	yes, no, ab, abc := true, false, []string{"a", "b"}, []string{"a", "b", "c"}
	for _, c := range []struct {
		text          string
		o             Options
		want, warning string
	}{
		{"heun,0.5\nheun,0.25\n", Options{Names: ab}, "a,b\nheun,0.5\nheun,0.25\n", ""},
		{"heun,NA\nheun,0.25\n", Options{Names: ab}, "a,b\nheun,\nheun,0.25\n", ""},
		{"heun,0.5\nheun,0.25\n", Options{Header: &no}, "column_1,column_2\nheun,0.5\nheun,0.25\n", ""},
		{"# name error\nheun,0.5\nheun,0.25\n", Options{}, "name,error\nheun,0.5\nheun,0.25\n", ""},
		{"name,4\nheun,0.5\n", Options{}, "name,_4\nheun,0.5\n", "set header = true"},
		{"name,4\nheun,0.5\n", Options{Header: &yes}, "name,_4\nheun,0.5\n", ""},
		{"name,4\nheun,0.5\n", Options{Header: &yes, Names: ab}, "a,b\nheun,0.5\n", ""},
		{"x,y\nu,v\n", Options{Names: ab}, "a,b\nu,v\n", "header = false"},
		{"x,y\nu,v\n", Options{Names: ab, Header: &no}, "a,b\nx,y\nu,v\n", ""},
		{"0,1,2\n8.0,0.5,7\n", Options{Names: abc}, "a,b,c\n8,0.5,7\n", "taken for the header"},
		{"0,1\n8.0,0.5\n", Options{Names: ab}, "a,b\n8,0.5\n", "taken for the header"},
		{"0,1\n0.5,1.65\n", Options{Names: ab}, "a,b\n0,1\n0.5,1.65\n", "taken for a row"},
		{"0,1,2\n3,4,5\n", Options{Names: abc}, "a,b,c\n0,1,2\n3,4,5\n", "taken for a row"},
		{"0,1,2\n3,4,5\n", Options{Names: abc, Header: &yes}, "a,b,c\n3,4,5\n", ""},
		{",0,1\n0,8,0.5\n", Options{Names: ab}, "column_1,a,b\n0,8,0.5\n", ""},
		{",gap\n0,0.5\n1,0.25\n", Options{}, "column_1,gap\n0,0.5\n1,0.25\n", ""},
		{" name gap\n3 heun 0.5\n7 euler 0.25\n", Options{}, "column_1,name,gap\n3,heun,0.5\n7,euler,0.25\n", ""},
		{"\"name\" \"gap\"\n\"u\" \"two \\\"words\\\"\" NA\n\"v\" \"\" 2\n", Options{}, "column_1,name,gap\nu,\"two \"\"words\"\"\",\nv,,2\n", ""},
		{"\"x\"\n\"1\" 0.5\n\"2\" 0.25\n", Options{}, "column_1,x\n1,0.5\n2,0.25\n", ""},
		{"\"n\",\"gap\"\n\"1\",8,0.5\n\"2\",16,0.25\n", Options{}, "column_1,n,gap\n1,8,0.5\n2,16,0.25\n", ""},
		{"n\tgap\n1\t8\t0.5\n2\t16\t0.25\n", Options{}, "column_1,n,gap\n1,8,0.5\n2,16,0.25\n", ""},
		{"Abstand\n0,5\n0,0625\n", Options{}, "abstand\n0.5\n0.0625\n", ""},
		{"Abstand\n1,5\n2\n2,5\n", Options{Decimal: ','}, "abstand\n1.5\n2\n2.5\n", ""},
		{"1,5\n2,5\n", Options{Names: []string{"a"}}, "a\n1.5\n2.5\n", ""},
		{"h order\n0.5 --\n0.25 2\n", Options{}, "h,order\n0.5,\n0.25,2\n", ""},
		{"# n gap\n# second attempt\n8 0.5\n", Options{}, "second,attempt\n8,0.5\n", "set header_line"},
		{"# n gap\n# second attempt\n8 0.5\n", Options{HeaderLine: 1}, "n,gap\n8,0.5\n", ""},
		{octave, Options{Names: ab}, "a,b\n8,0.5\n16,0.25\n", ""},
		{"n,gap\n1,0.5\n2,failed\n3,failed\n", Options{}, "n,gap\n1,0.5\n2,failed\n3,failed\n", `line 3 has "failed"`},
		{"Page\u0300s,n\nLe\u0301vy,1\n", Options{}, "pagès,n\nLévy,1\n", ""},
	} {
		table, err := Read(c.text, c.o)
		if err != nil {
			t.Errorf("%q: %v", c.text, err)
			continue
		}
		got, warnings := string(results.EncodeCSV(table)), strings.Join(table.Warnings, "\n")
		if got != c.want || !strings.Contains(warnings, c.warning) || (warnings == "") != (c.warning == "") {
			t.Errorf("%q:\n%s%s", c.text, got, warnings)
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
		{"heun,0.5\nheun,0.25\n", 1, "columns = ["},
		{"0,1,2\n8.0,0.5,7\n", 1, "header = true"},
		{"Abstand\n1,5\n2,5\n", 2, `decimal = ","`},
		{"level,gap\n1,0,5\n2,0,25\n", 2, "cells"},
		{"# sigma = 0.2\n1 2 3\n", 2, "columns = ["},
		{octave, 6, "columns = ["},
		{octave + "# name: B\n# type: matrix\n 1 2\n", 10, "second variable"},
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
