package equations

import (
	"encoding/xml"
	"io"
	"strings"
	"testing"

	"mcexp/numerics/model"
	"mcexp/numerics/scheme"
)

var blackScholes = model.BlackScholes{Spot: []float64{100}, Rate: 0.05, Volatility: []float64{0.2}}

func TestTextbookForms(t *testing.T) {
	plain := strings.NewReplacer(`\left`, "", `\right`, "", `\,`, "", " ", "", "{", "", "}", "", `\mathrm`, "", `\operatorname`, "")
	for want, s := range map[string]scheme.Scheme{
		`S_n+1&=S_n(1+rh+\sigma\DeltaW)`: scheme.Euler{},
		`\tildeS&=ln(S)\\` + "\n" + `\tildeS_n+1&=\tildeS_n+h(r-\frac12\sigma^2)+\sigma\DeltaW`: scheme.Exact{},
	} {
		equations, step, err := Of(blackScholes, s)
		if got := plain.Replace(step.LaTeX); err != nil || !strings.Contains(got, want) {
			t.Errorf("%T: want %s in %s, %v", s, want, got, err)
		}
		for _, part := range []string{`dS&=rSdt+\sigmaSdW`, `S_0=100,\quadr=0.05,\quad\sigma=0.2`} {
			if got := plain.Replace(equations.LaTeX); !strings.Contains(got, part) {
				t.Errorf("want %s in %s", part, got)
			}
		}
	}
}

func TestEveryStepIsWellFormed(t *testing.T) {
	heston := model.Heston{Price: model.Price{Spot: 100}, Variance: 0.04, MeanReversion: 2, LongVariance: 0.05, VolOfVariance: 0.3, Correlation: -0.7}
	for _, kind := range scheme.Types {
		for _, m := range []model.Model{blackScholes, heston} {
			if _, err := scheme.On(kind.Zero, m); err != nil {
				continue
			}
			_, step, err := Of(m, kind.Zero)
			if err != nil || strings.Contains(step.LaTeX, "#") || strings.Contains(step.LaTeX, `\operatorname{}`) || strings.Count(step.LaTeX, "{") != strings.Count(step.LaTeX, "}") {
				t.Errorf("%s on %T: %v\n%s", kind.Name, m, err, step.LaTeX)
			}
			decoder := xml.NewDecoder(strings.NewReader(step.MathML))
			decoder.Entity = xml.HTMLEntity
			for err = nil; err == nil; {
				_, err = decoder.Token()
			}
			if err != io.EOF { //nolint:errorlint // the decoder returns it as it is
				t.Errorf("%s on %T: %v", kind.Name, m, err)
			}
		}
	}
}
