package check

import (
	"encoding/json"
	"encoding/xml"
	"fmt"
	"slices"
	"strings"

	"mcexp/reports/label"
	"mcexp/reports/table"
	"mcexp/results"
)

// Text writes a line for each verdict, with its claim and notes below it
// unless it is a plain pass.
func Text(verdicts []Verdict) string {
	var statusWidth, titleWidth int
	for _, v := range verdicts {
		statusWidth, titleWidth = max(statusWidth, len(v.Status.String())), max(titleWidth, min(len(v.Title()), 40))
	}
	var b strings.Builder
	for _, v := range verdicts {
		fmt.Fprintf(&b, "%-*s  %-*s  %s\n", statusWidth, v.Status, titleWidth, table.Printable(v.Title()), table.Printable(v.Finding))
		notes := v.Notes
		if v.Status != Pass {
			place := fmt.Sprintf("%s:%d", v.File, v.Line)
			if v.Claim != "" {
				place += " claims " + v.Claim
			}
			notes = append([]string{place}, notes...)
		}
		for _, note := range notes {
			fmt.Fprintf(&b, "%*s    %s\n", statusWidth, "", table.Printable(note))
		}
	}
	return b.String()
}

// Table sets the verdicts out for a report. It names their experiments if they differ.
func Table(verdicts []Verdict) *table.Table {
	rows := make([][]string, len(verdicts))
	for i, v := range verdicts {
		rows[i] = []string{v.Experiment, v.Title(), v.Status.String(), v.Claim, strings.Join(append([]string{v.Finding}, v.Notes...), "; ")}
	}
	t := &table.Table{}
	for k, heading := range []string{"Experiment", "Check", "Verdict", "Claim", "Finding"} {
		if k == 0 && !slices.ContainsFunc(rows, func(row []string) bool { return row[0] != rows[0][0] }) {
			continue
		}
		c := table.Column{Column: results.Column{Field: results.Field{Name: heading, Type: results.Text}}, Label: heading}
		for _, row := range rows {
			c.Texts = append(c.Texts, label.Literal(row[k]))
		}
		t.Columns = append(t.Columns, c)
	}
	return t
}

// Markdown writes a summary for a CI page, with the worst verdicts first.
func Markdown(verdicts []Verdict) []byte {
	text := "## Checks: " + Summary(verdicts) + "\n"
	if len(verdicts) > 0 {
		sorted := slices.Clone(verdicts)
		slices.SortStableFunc(sorted, func(a, b Verdict) int { return int(b.Status) - int(a.Status) })
		text += "\n" + Table(sorted).Markdown()
	}
	return []byte(text)
}

// jsonFormat is the version of what JSON writes.
const jsonFormat = 1

// JSON writes the verdicts for a program.
func JSON(verdicts []Verdict) ([]byte, error) {
	type record struct {
		Experiment string    `json:"experiment"`
		Name       string    `json:"name"`
		Series     string    `json:"series,omitempty"`
		File       string    `json:"file"`
		Line       int       `json:"line"`
		Status     string    `json:"status"`
		Claim      string    `json:"claim"`
		Finding    string    `json:"finding"`
		Notes      []string  `json:"notes,omitempty"`
		Estimate   *float64  `json:"estimate,omitempty"`
		Interval   []float64 `json:"interval,omitempty"`
		MorePaths  float64   `json:"more_paths,omitempty"`
		Seeds      int       `json:"seeds,omitempty"`
		Passes     *int      `json:"passes,omitempty"`
	}
	records := make([]record, len(verdicts))
	for i, v := range verdicts {
		records[i] = record{v.Experiment, v.Name, v.Series, v.File, v.Line, v.Status.String(), v.Claim, v.Finding, v.Notes, nil, nil, v.MorePaths, v.Seeds, nil}
		if v.Seeds > 0 {
			records[i].Passes = &v.Passes
		}
		if m := v.Measured; m != nil {
			records[i].Estimate, records[i].Interval = &m.Value, []float64{m.Value - m.Margin, m.Value + m.Margin}
		}
	}
	data, err := json.MarshalIndent(struct {
		Format int      `json:"format"`
		Passed bool     `json:"passed"`
		Checks []record `json:"checks"`
	}{jsonFormat, Passed(verdicts), records}, "", "  ")
	return append(data, '\n'), err
}

// junitTime is in seconds. The schemas allow three decimals and no exponent.
type junitTime float64

func (t junitTime) MarshalText() ([]byte, error) { return fmt.Appendf(nil, "%.3f", float64(t)), nil }

type junitProblem struct {
	Type    string `xml:"type,attr"`
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

type junitCase struct {
	Name    string        `xml:"name,attr"`
	Class   string        `xml:"classname,attr"`
	Time    junitTime     `xml:"time,attr"`
	Failure *junitProblem `xml:"failure"`
	Error   *junitProblem `xml:"error"`
	Output  string        `xml:"system-out,omitempty"`
}

type junitSuite struct {
	XMLName  xml.Name
	Name     string        `xml:"name,attr"`
	Tests    int           `xml:"tests,attr"`
	Failures int           `xml:"failures,attr"`
	Errors   int           `xml:"errors,attr"`
	Time     junitTime     `xml:"time,attr"`
	Suites   []*junitSuite `xml:"testsuite"`
	Cases    []junitCase   `xml:"testcase"`
}

func (s *junitSuite) count(c junitCase) {
	s.Tests++
	s.Time += c.Time
	if c.Failure != nil {
		s.Failures++
	}
	if c.Error != nil {
		s.Errors++
	}
}

// JUnit writes a suite for each experiment. An inconclusive check is a failure
// of that type and not a skip, since it does not exit with 0. A check's place is
// in its text, because Jenkins's xUnit schema has no attribute for it.
func JUnit(verdicts []Verdict) ([]byte, error) {
	root := junitSuite{XMLName: xml.Name{Local: "testsuites"}, Name: "mcexp"}
	for _, v := range verdicts {
		k := slices.IndexFunc(root.Suites, func(s *junitSuite) bool { return s.Name == v.Experiment })
		if k < 0 {
			k, root.Suites = len(root.Suites), append(root.Suites, &junitSuite{Name: v.Experiment})
		}
		c := junitCase{Name: v.Title(), Class: v.Experiment, Time: junitTime(v.Seconds)}
		lines := append([]string{"claim: " + v.Claim, "found: " + v.Finding}, v.Notes...)
		if v.Claim == "" {
			lines = lines[1:]
		}
		if v.Line > 0 {
			lines = append(lines, fmt.Sprintf("at %s:%d", v.File, v.Line))
		}
		details := strings.Join(lines, "\n")
		switch problem := (&junitProblem{v.Status.String(), v.Status.String() + ": " + v.Finding, details}); v.Status {
		case Pass:
			c.Output = details
		case Error:
			c.Error = problem
		default:
			c.Failure = problem
		}
		root.count(c)
		root.Suites[k].count(c)
		root.Suites[k].Cases = append(root.Suites[k].Cases, c)
	}
	data, err := xml.MarshalIndent(root, "", "  ")
	return []byte(xml.Header + string(data) + "\n"), err
}
