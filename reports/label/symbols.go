package label

import "strings"

// The commands that stand for one character, as "name character" pairs. Where
// two share a character, LaTeX output uses the first.
var symbolLists = []struct {
	kind  Kind
	pairs string
}{
	{Variable, `alpha α beta β gamma γ delta δ varepsilon ε epsilon ϵ zeta ζ eta η theta θ vartheta ϑ
		iota ι kappa κ lambda λ mu μ nu ν xi ξ pi π rho ρ varrho ϱ sigma σ varsigma ς tau τ upsilon υ
		varphi φ phi ϕ chi χ psi ψ omega ω ell ℓ`},
	{Symbol, `Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Upsilon Υ Phi Φ Psi Ψ Omega Ω
		infty ∞ partial ∂ nabla ∇ prime ′ ldots … dots … cdots ⋯ langle ⟨ rangle ⟩ lfloor ⌊ rfloor ⌋
		lceil ⌈ rceil ⌉ vert | lvert | rvert | Vert ‖ lVert ‖ rVert ‖ emptyset ∅ forall ∀ exists ∃
		top ⊤ bot ⊥ surd √ dagger †`},
	{Function, `sum ∑ prod ∏ int ∫`},
	{Binary, `times × cdot · pm ± mp ∓ div ÷ circ ∘ ast ∗ star ⋆ cup ∪ cap ∩ wedge ∧ vee ∨ otimes ⊗ oplus ⊕`},
	{Relation, `leq ≤ le ≤ geq ≥ ge ≥ neq ≠ ne ≠ approx ≈ sim ∼ simeq ≃ equiv ≡ propto ∝ ll ≪ gg ≫ in ∈
		notin ∉ subset ⊂ to → rightarrow → leftarrow ← mapsto ↦ Rightarrow ⇒ uparrow ↑ downarrow ↓ mid ∣`},
}

const functionNames = `log ln exp max min sup inf lim sin cos tan sinh cosh tanh det dim arg Pr`

// byName and byCharacter find a symbol by its command and by its character.
var byName, byCharacter = symbolTables()

func symbolTables() (map[string]Node, map[rune]Node) {
	names := map[string]Node{}
	characters := map[rune]Node{
		'+': {Kind: Binary, Text: "+", tex: "+"},
		'-': {Kind: Binary, Text: "−", tex: "-"},
		'−': {Kind: Binary, Text: "−", tex: "-"},
		'*': {Kind: Binary, Text: "∗", tex: "*"},
		'=': {Kind: Relation, Text: "=", tex: "="},
		'<': {Kind: Relation, Text: "<", tex: "<"},
		'>': {Kind: Relation, Text: ">", tex: ">"},
		':': {Kind: Relation, Text: ":", tex: ":"},
		',': {Kind: Comma, Text: ",", tex: ","},
		';': {Kind: Comma, Text: ";", tex: ";"},
		'|': {Kind: Symbol, Text: "|", tex: "|"},
		'~': {Kind: Space, Width: 0.33, tex: "~"},
		'′': {Kind: Symbol, Text: "′", tex: `{}^\prime `},
	}
	characters['\''] = characters['′']
	for _, list := range symbolLists {
		words := strings.Fields(list.pairs)
		for i := 0; i < len(words); i += 2 {
			r := []rune(words[i+1])[0]
			if _, ok := characters[r]; !ok {
				characters[r] = Node{Kind: list.kind, Text: words[i+1], tex: `\` + words[i] + " "}
			}
			names[words[i]] = characters[r]
		}
	}
	names["prime"] = Node{Kind: Symbol, Text: "′", tex: `\prime `}
	for _, name := range strings.Fields(functionNames) {
		names[name] = Node{Kind: Function, Text: name, tex: `\` + name + " "}
	}
	for name, width := range map[string]float64{",": 0.17, ":": 0.22, ";": 0.28, "!": -0.17, " ": 0.33, "quad": 1, "qquad": 2} {
		names[name] = Node{Kind: Space, Width: width, tex: `\` + name + " "}
	}
	for _, name := range []string{"{", "}", "%", "$", "#", "&", "_"} {
		names[name] = Node{Kind: Symbol, Text: name, tex: `\` + name}
	}
	for r := 'A'; r <= 'Z'; r++ {
		for command, styled := range map[string]rune{`\mathbb`: doubleStruck(r), `\mathcal`: script(r)} {
			characters[styled] = Node{Kind: Symbol, Text: string(styled), tex: command + "{" + string(r) + "}"}
		}
	}
	names["|"] = names["Vert"]
	return names, characters
}

// accents are combining characters.
var accents = map[string]string{
	"hat": "\u0302", "widehat": "\u0302", "tilde": "\u0303", "widetilde": "\u0303",
	"bar": "\u0304", "overline": "\u0304", "dot": "\u0307",
}

// doubleStruck returns the blackboard-bold form of a capital letter.
func doubleStruck(r rune) rune {
	if i := strings.IndexRune("CHNPQRZ", r); i >= 0 {
		return []rune("ℂℍℕℙℚℝℤ")[i]
	}
	return '𝔸' + r - 'A'
}

// script returns the calligraphic form of a capital letter.
func script(r rune) rune {
	if i := strings.IndexRune("BEFHILMR", r); i >= 0 {
		return []rune("ℬℰℱℋℐℒℳℛ")[i]
	}
	return '𝒜' + r - 'A'
}

// The characters that Unicode can raise and lower, and their raised and
// lowered forms.
var (
	raisable, raised   = []rune("0123456789+−=()ni′∗"), []rune("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱ′*")
	lowerable, lowered = []rune("0123456789+−=()"), []rune("₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎")
)
