package label

import (
	"strings"
	"testing"

	"golang.org/x/text/unicode/norm"
)

func TestFormats(t *testing.T) {
	for _, c := range []struct{ in, plain, html, latex string }{
		{`$\varepsilon^2$ cost`, "ε² cost", "<i>ε</i><sup>2</sup> cost", `\(\varepsilon ^{2}\) cost`},
		{`$P_\ell - P_{\ell-1}$`, "P_ℓ − P_(ℓ−1)", "<i>P</i><sub><i>ℓ</i></sub> − <i>P</i><sub><i>ℓ</i>−1</sub>", `\(P_{\ell }-P_{\ell -1}\)`},
		{`$10^{-3}$`, "10⁻³", "10<sup>−3</sup>", `\(10^{-3}\)`},
		{`$x=-\frac{1}{2}$`, "x = −1/2", "<i>x</i> = −1/2", `\(x=-\frac{1}{2}\)`},
		{`$\log_2 N$`, "log₂ N", "log<sub>2</sub> <i>N</i>", `\(\log _{2}N\)`},
		{`$5 to $10`, "$5 to $10", "$5 to $10", `\$5 to \$10`},
		{`\$x\$`, "$x$", "$x$", `\$x\$`},
		{`<b>&_% σ²`, "<b>&_% σ²", "&lt;b&gt;&amp;_% σ²", `\textless{}b\textgreater{}\&\_\% \ensuremath{{\sigma}}\textsuperscript{2}`},
		{`$\input{x}$`, `$\input{x}$`, `$\input{x}$`, `\$\textbackslash{}input\{x\}\$`},
		{"Le\u0301vy ℝ", "Lévy ℝ", "Lévy ℝ", `Lévy \ensuremath{{\mathbb{R}}}`},
		{`$a<b$`, "a < b", "<i>a</i> &lt; <i>b</i>", `\(a<b\)`},
	} {
		if got := Plain(c.in); got != c.plain {
			t.Errorf("Plain(%q) = %q, want %q", c.in, got, c.plain)
		}
		if got := HTML(c.in); got != c.html {
			t.Errorf("HTML(%q) = %q, want %q", c.in, got, c.html)
		}
		if got := LaTeX(c.in); got != c.latex {
			t.Errorf("LaTeX(%q) = %q, want %q", c.in, got, c.latex)
		}
	}
}

func TestCheck(t *testing.T) {
	for in, want := range map[string]string{
		`$\alhpa$`:                           `unknown command \alhpa`,
		"$\tau$":                             "double each backslash",
		`$x^$`:                               "no argument",
		`$x^{2$`:                             "never closed",
		`$x}$`:                               "closes nothing",
		`$x^2^3$`:                            "twice",
		`$\mathbb{1}$`:                       "one capital letter",
		"$" + strings.Repeat("{", 99) + "x$": "nested",
	} {
		if err := Check(in); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Check(%q) = %v, want %q", in, err, want)
		}
	}
}

func FuzzLiteral(f *testing.F) {
	for _, s := range []string{`$x$`, `\$`, `$\frac{a}{b}^\prime$ $`, `\\$a\`, `$\sqrt{}\hat{}$`} {
		f.Add(s)
	}
	f.Fuzz(func(t *testing.T, s string) {
		if h := HTML(s) + LaTeX(s); strings.Contains(HTML(s), "<script") {
			t.Errorf("%q gives markup: %s", s, h)
		}
		if got, want := Plain(Literal(s)), printable([]rune(norm.NFC.String(s))); got != want {
			t.Errorf("Literal(%q) reads back as %q", s, got)
		}
	})
}
