package equations

import (
	"html"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// formula is a piece of mathematics in LaTeX and in MathML.
type formula struct {
	tex, mathML string
	width       int // in characters, roughly
}

func row(parts ...formula) formula {
	var f formula
	for _, p := range parts {
		f.tex, f.mathML, f.width = f.tex+p.tex, f.mathML+p.mathML, f.width+p.width
	}
	return f
}

func (f formula) grouped() string { return "<mrow>" + f.mathML + "</mrow>" }

// sign returns an operator or a mark, given its two forms.
func sign(tex, text string) formula {
	return formula{tex, "<mo>" + html.EscapeString(text) + "</mo>", 2}
}

var (
	plus, minus, equals = sign(" + ", "+"), sign(" - ", "−"), sign(" = ", "=")
	comma               = sign(", ", ",")
	thinSpace           = formula{`\,`, `<mspace width="0.17em"/>`, 0}
)

func letter(tex, text string) formula { return formula{tex, "<mi>" + text + "</mi>", 1} }

// upright returns the name of a function.
func upright(name string) formula {
	return formula{`\operatorname{` + name + `}`, `<mi mathvariant="normal">` + name + "</mi>", len(name)}
}

func words(text string) formula {
	return formula{`\text{` + text + `}`, "<mtext>" + strings.ReplaceAll(text, " ", "&nbsp;") + "</mtext>", len(text)}
}

// number writes six digits, which is as many as a reader compares.
func number(x float64) formula {
	digits, exponent, large := strings.Cut(strconv.FormatFloat(x, 'g', 6, 64), "e")
	f := formula{digits, "<mn>" + strings.Replace(digits, "-", "−", 1) + "</mn>", len(digits)}
	if !large {
		return f
	}
	power, _ := strconv.Atoi(exponent)
	if digits == "1" {
		return raised(number(10), number(float64(power)))
	}
	return row(f, sign(`\times `, "×"), raised(number(10), number(float64(power))))
}

func fenced(open, end string, f formula) formula {
	tex := strings.NewReplacer("⌊", `\lfloor `, "⌋", `\rfloor `)
	return formula{`\left` + tex.Replace(open) + f.tex + `\right` + tex.Replace(end), "<mrow><mo>" + open + "</mo>" + f.mathML + "<mo>" + end + "</mo></mrow>", f.width + 2}
}

func bracketed(f formula) formula { return fenced("(", ")", f) }

func raised(base, power formula) formula {
	return formula{"{" + base.tex + "}^{" + power.tex + "}", "<msup>" + base.grouped() + power.grouped() + "</msup>", base.width + power.width}
}

func lowered(base, index formula) formula {
	return formula{"{" + base.tex + "}_{" + index.tex + "}", "<msub>" + base.grouped() + index.grouped() + "</msub>", base.width + index.width}
}

func fraction(above, below formula) formula {
	return formula{`\frac{` + above.tex + "}{" + below.tex + "}", "<mfrac>" + above.grouped() + below.grouped() + "</mfrac>", max(above.width, below.width) + 1}
}

func root(f formula) formula {
	return formula{`\sqrt{` + f.tex + "}", "<msqrt>" + f.mathML + "</msqrt>", f.width + 2}
}

func tilde(f formula) formula {
	return formula{`\tilde{` + f.tex + "}", `<mover accent="true">` + f.grouped() + "<mo>~</mo></mover>", f.width}
}

func cases(yes, condition, no formula) formula {
	cell := func(f formula) string { return `<mtd style="text-align:left">` + f.mathML + "</mtd>" }
	condition, otherwise := row(words("if "), condition), words("otherwise")
	return formula{
		`\begin{cases}` + yes.tex + " & " + condition.tex + `\\` + no.tex + " & " + otherwise.tex + `\end{cases}`,
		"<mrow><mo>{</mo><mtable><mtr>" + cell(yes) + cell(condition) + "</mtr><mtr>" + cell(no) + cell(otherwise) + "</mtr></mtable></mrow>",
		max(yes.width, no.width) + max(condition.width, otherwise.width) + 4,
	}
}

var (
	greek = strings.Fields(`alpha α beta β gamma γ delta δ epsilon ϵ zeta ζ eta η theta θ kappa κ lambda λ mu μ nu ν xi ξ
		pi π rho ρ sigma σ tau τ phi ϕ chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ Sigma Σ Phi Φ Psi Ψ Omega Ω`)
	// usual has the textbook's letter for each attribute of the built-in models.
	usual = map[string]string{
		"rate": "r", "dividend": "q", "volatility": "sigma", "mean_reversion": "kappa", "long_variance": "theta", "long_mean": "theta",
		"vol_of_variance": "xi", "correlation": "rho", "elasticity": "beta", "drift": "mu",
	}
	numbered = regexp.MustCompile(`^(\D+?)_?(\d+)$`)
	escaped  = regexp.MustCompile(`[^\p{L}\p{N}]`)
)

// symbol returns a name as mathematics, with an index if that is not empty.
// Digits at its end join the index.
func symbol(name string, decorate func(formula) formula, index ...formula) formula {
	if parts := numbered.FindStringSubmatch(name); parts != nil {
		n, _ := strconv.Atoi(parts[2])
		name, index = parts[1], append([]formula{number(float64(n))}, index...)
	}
	f := formula{`\mathit{` + escaped.ReplaceAllString(name, `\_`) + "}", "<mi>" + html.EscapeString(name) + "</mi>", utf8.RuneCountInString(name)}
	switch i := slices.Index(greek, name); {
	case i >= 0:
		f = letter(`\`+greek[i-i%2]+" ", greek[i-i%2+1])
	case len(name) == 1:
		f = letter(name, name)
	}
	if decorate != nil {
		f = decorate(f)
	}
	if len(index) == 0 {
		return f
	}
	return lowered(f, joined(index, comma))
}

func joined(parts []formula, between formula) formula {
	var f formula
	for i, p := range parts {
		if i > 0 {
			f = row(f, between)
		}
		f = row(f, p)
	}
	return f
}
