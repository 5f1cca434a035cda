package main

import (
	"strings"
	"testing"
)

func TestOnlyListedColumnsMayMove(t *testing.T) {
	b, err := parseBlocks([]byte(`
estimator "exact" { type = "lewis" }
study "sampled" {
  estimator = estimator.monte_carlo
  reference = estimator.exact
}
study "solved" { estimator = estimator.exact }
`))
	if err != nil {
		t.Fatal(err)
	}
	table := func(estimate, reference string) []column {
		return []column{{"estimate", []string{estimate}}, {"reference", []string{reference}}}
	}
	const nextToOne = "1.0000000000000002"
	for _, c := range []struct {
		name, study, listed string
		now                 []column
		want                string
	}{
		{"a new column", "sampled", "", append(table("1", "1"), column{"bias", []string{"0"}}), ""},
		{"a lost column", "sampled", "", table("1", "1")[:1], "reference is gone"},
		{"a sampled bit", "sampled", "", table(nextToOne, "1"), "estimate is"},
		{"a reference's bit", "sampled", "", table("1", nextToOne), ""},
		{"a solver's bit", "solved", "", table(nextToOne, "1"), ""},
		{"a solver's digit", "solved", "", table("1.00000001", "1"), "estimate is"},
		{"a missing number", "solved", "", table("", "1"), "estimate is"},
		{"a correction", "sampled", "sampled | estimate | it was biased", table("2", "1"), ""},
		{"beside a correction", "sampled", "sampled | estimate | it was biased", table("2", "2"), "reference is"},
		{"an idle correction", "sampled", "sampled | estimate | it was biased", table("1", "1"), "has not moved"},
	} {
		listed, err := parseCorrections(c.listed)
		if err != nil {
			t.Fatal(err)
		}
		err = listed.judge(c.study, compare(table("1", "1"), c.now, b.rounded(c.study)))
		if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.name, err, c.want)
		}
	}
}
