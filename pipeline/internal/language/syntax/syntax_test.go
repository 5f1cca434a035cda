package syntax

import (
	"strings"
	"testing"
)

func TestTyposGetTheExactFix(t *testing.T) {
	for written, fix := range map[string]string{
		`x = max(S-K, 0)`:           `x = max(S - K, 0)`,
		`x = S-0.5`:                 `x = S - 0.5`,
		`x = S- K`:                  `x = S - K`,
		`x = S-1e-3`:                `x = S - 1e-3`,
		`x = var.a-var.b`:           `x = var.a - var.b`,
		`mean-reversion = 1`:        `mean_reversion = 1`,
		`x = model.black-scholes`:   `x = model.black_scholes`,
		`x = S^2`:                   `x = pow(S, 2)`,
		`x = S**2 + 1`:              `x = pow(S, 2) + 1`,
		`x = 2 * S ^ -var.p - 1`:    `x = 2 * pow(S, -var.p) - 1`,
		`x = -log(S / 2)^(1 + b)`:   `x = -pow(log(S / 2), 1 + b)`,
		`x = local.a[1]^sqrt(2)`:    `x = pow(local.a[1], sqrt(2))`,
		`x = 2^3^4`:                 `x = pow(2, pow(3, 4))`,
		`x = [for k in l : 2^k]`:    `x = [for k in l : pow(2, k)]`,
		`x = e^(-r * t)`:            `x = exp(-r * t)`,
		`x = (S−K)²`:                `x = pow(S - K, 2)`,
		`x = S^.5`:                  `x = pow(S, 0.5)`,
		`x = .5`:                    `x = 0.5`,
		`x = [.5, -.25e-1]`:         `x = [0.5, -0.25e-1]`,
		`x = 5.`:                    `x = 5`,
		`x = 5%`:                    `x = 0.05`,
		`x = [0.7 %, 20%]`:          `x = [0.007, 0.2]`,
		`x = 0,05`:                  `x = 0.05`,
		`x = 2,5%`:                  `x = 0.025`,
		`x = [0,05, 0,02]`:          `x = [0.05, 0.02]`,
		`x = [0,5, 1,5]`:            `x = [0.5, 1.5]`,
		`x = [0,5; 1,5]`:            `x = [0.5, 1.5]`,
		`x = 1_000`:                 `x = 1000`,
		`x = 1,000,000`:             `x = 1000000`,
		`x = [1,000, 10,000]`:       `x = [1000, 10000]`,
		`x = 1 000 000`:             `x = 1000000`,
		"x = 1\u202f000":            `x = 1000`,
		`x = 1'000`:                 `x = 1000`,
		`x = 1.000.000`:             `x = 1000000`,
		`x = “Euler’s step-size”`:   `x = "Euler’s step-size"`,
		`x = "put”`:                 `x = "put"`,
		`x = „put“`:                 `x = "put"`,
		`x = 'put'`:                 `x = "put"`,
		`x = −0.5`:                  `x = -0.5`,
		`x = 1e−3`:                  `x = 1e-3`,
		`x = 2 × S`:                 `x = 2 * S`,
		`x ＝ 1`:                     `x = 1`,
		`x = 2S`:                    `x = 2 * S`,
		`x = +1`:                    `x = 1`,
		`where = K = 90 && s = "a"`: `where = K == 90 && s == "a"`,
		"x = \x1b[32m1\x1b[0m":      `x = 1`,
		`x = 1;`:                    `x = 1`,
		`x <- 1`:                    `x = 1`,
		`x = a > 1 and b < 2`:       `x = a > 1 && b < 2`,
		`x = "$\tau$ and $\nu$"`:    `x = "$\\tau$ and $\\nu$"`,
		`x = "${var.a} $\sigma$"`:   `x = "${var.a} $\\sigma$"`,
		`x = "data\results\1.csv"`:  `x = "data\\results\\1.csv"`,
	} {
		_, diags := File("f.hcl", []byte("# comment\n"+written+"\n"))
		if len(diags) != 1 || diags[0].Detail != "write: "+fix || diags[0].Subject.Start.Line != 2 {
			t.Errorf("%s: got %v, want %s", written, diags, fix)
		}
		if _, diags := File("f.hcl", []byte(fix)); diags != nil {
			t.Errorf("the fix %s is refused: %v", fix, diags)
		}
	}
}

func TestSoundInputIsLeftAlone(t *testing.T) {
	for _, src := range []string{
		`x = [1,2,4,8]`, `x = [100,200,400]`, `x = [[1,0],[0,1]]`, `x = [0,0.5,1]`, `x = max(S,0)`, `x = [0.05,0.02]`,
		`x = {a = 1, "b" = 2, (c) = 3}`, `b { x = 1 }`, `x = 7 % 2`, `x = 7%2`, `x = 1e-3`, `x = a.0`, `x = (S)-K`, `x = 1-a`, `x = a<-1`,
		`x = "5% of S-K, “quoted”\nnext line"`, `x = "$\\tau$ \u00e9 \"a\""`, "x = 1 # S^2 “a” 0,05",
		"x\u00a0=\u200b 1", "x = <<-END\n  $\\tau$ S-K\n  END\n",
		"model \"my-model\" {\n}\nx = model.my-model",
	} {
		if _, diags := File("f.hcl", []byte(src)); diags != nil {
			t.Errorf("%s: %v", src, diags)
		}
	}
}

func TestLimitsComeBeforeTheParser(t *testing.T) {
	const n = 30_000
	for src, want := range map[string]string{
		"x = " + strings.Repeat("(", n):                   "nested",
		"x = " + strings.Repeat(`"${`, n):                 "nested",
		strings.Repeat("a {\n", n):                        "nested",
		"x = " + strings.Repeat("-", n) + "1":             "operators",
		"x = " + strings.Repeat("a?b:", n) + "1":          "operators",
		"x = a" + strings.Repeat("[*]", n):                "operators",
		`x = "` + strings.Repeat("%{if a}", n) + `"`:      "operators",
		"x = " + strings.Repeat("f(1,2)?1:", n/10) + "1":  "operators",
		"x = 1e999999999":                                 "out of range",
		"x = 1e-999999999":                                "out of range",
		"# " + strings.Repeat("x", MaxFileSize) + "\nx=1": "larger than",
	} {
		if _, diags := File("f.hcl", []byte(src)); len(diags) != 1 || !strings.Contains(diags[0].Summary, want) {
			t.Errorf("%.20q: got %v, want %s", src, diags, want)
		}
	}
}

func TestGuessedCharactersGetAWarningOnlyOutsideComments(t *testing.T) {
	if _, diags := File("f.hcl", []byte("# Pag\xe8s\nx = 1\n")); diags != nil {
		t.Error(diags)
	}
	if out, diags := Format("f.hcl", []byte("# Pag\xe8s\nx = 1\n")); !diags.HasErrors() {
		t.Errorf("a guess was written back: %q", out)
	}
	file, diags := File("f.hcl", []byte("x = \"Pag\xe8s\"\n"))
	if len(diags) != 1 || diags.HasErrors() || string(file.Bytes) != "x = \"Pagès\"\n" {
		t.Errorf("got %q, %v", file.Bytes, diags)
	}
}
