package agreement

import "mcexp/results"

// A method is one way to a quantity. All methods of a quantity must agree.
type method struct {
	name, quantity    string
	scheme, estimator string // as in a study
	// read finds the answer in the table, if answerOf does not.
	read func(*results.Table) answer
	// spellings says that the method also takes the other spellings of a problem.
	spellings bool
	// slope says that the quantity is the difference quotient of the method's
	// prices, which owes nothing to any code for Greeks.
	slope bool
	turns turns
}

// turns says how often a method takes part in a quick run. In a long one, all
// methods take every problem.
type turns int

const (
	always    turns = iota
	sometimes       // on one problem in five
	never
)

// The quantities. A method that is told its steps states no bias, so it is held
// only to others on the same grid and scheme, and there to sampling error alone.
const (
	price = "price"
	greek = "Greek"

	eulerPrice    = "price on Euler's grid"
	adaptedPrice  = "price on the jump-adapted grid"
	eulerGreek    = "Greek on Euler's grid"
	adaptedGreek  = "Greek on the jump-adapted grid"
	eulerFinest   = "price on Euler's finest level"
	adaptedFinest = "price on the finest jump-adapted level"
	eulerSecond   = "second derivative on Euler's grid"
)

// The beginnings of estimators, and their options.
const (
	multilevel = "mlmc; epsilon = local.epsilon; steps = 4; max_level = 3; paths = 1024"
	ladder     = "levels; levels = 3; paths = 2048"
	fixedGrid  = "monte_carlo; paths = 4096; steps = 8"
	derivative = "greek; parameter = local.parameter; paths = 4096"
	// multilevelGreek leaves its block open.
	multilevelGreek = "mlmc; epsilon = local.greek_epsilon; steps = 4; max_level = 2; paths = 1024; greek {; parameter = local.parameter"
	gridGreek       = derivative + "; steps = 8"
	regression      = "paths = 8192; regression_paths = 4096"
	dual            = "; dual_paths = 32; inner_paths = 64"
	pde             = "finite_difference; steps = 120; space_steps = 400"

	sobol       = `; sequence = "sobol"`
	antithetic  = "; antithetic = true"
	pilot       = "; pilot_paths = 1024"
	likelihood  = `; method = "likelihood_ratio"`
	differences = `; method = "difference"`
	callControl = pilot + `; control "payoff" { payoff = payoff.call }`

	ownScheme    = `formula; solve "y" { equals = x + h * drift(y) + diffusion(x, dW) }; next = y`
	adaptedEuler = "jump_adapted; scheme = scheme.euler"
)

var methods = []method{
	{name: "closed_form", quantity: price, estimator: "closed_form", spellings: true},
	{name: "lewis", quantity: price, estimator: "lewis", spellings: true},
	{name: "cos", quantity: price, estimator: "cos"},
	{name: "carr_madan", quantity: price, estimator: "carr_madan", turns: never},
	{name: "finite_difference", quantity: price, estimator: pde, spellings: true},

	{name: "monte_carlo", quantity: price, estimator: "monte_carlo; paths = 2048", spellings: true},
	{name: "romberg", quantity: price, estimator: "romberg; paths = 2048", turns: sometimes},
	{name: "budget", quantity: price, estimator: "budget; budget = 2e5" + pilot, turns: sometimes},
	{name: "mlmc", quantity: price, estimator: multilevel, spellings: true},
	{name: "mlmc sobol", quantity: price, estimator: multilevel + sobol, turns: sometimes},
	{name: "mlmc richardson", quantity: price, estimator: multilevel + "; richardson = true", turns: sometimes},
	{name: "mlmc antithetic levels", quantity: price, scheme: "milstein; drop_levy_areas = true", estimator: multilevel + `; coupling = "antithetic"`, turns: sometimes},
	{name: "mlmc parity", quantity: price, estimator: multilevel + pilot + `; control "parity" {}`},
	{name: "mlmc geometric", quantity: price, estimator: multilevel + pilot + `; control "geometric" {}`},
	{name: "mlmc control", quantity: price, scheme: "euler", estimator: multilevel + callControl, turns: sometimes},

	{name: "euler", quantity: price, scheme: "euler", estimator: multilevel},
	{name: "exact", quantity: price, scheme: "exact", estimator: multilevel},
	{name: "milstein", quantity: price, scheme: "milstein", estimator: multilevel, turns: sometimes},
	{name: "runge_kutta", quantity: price, scheme: "runge_kutta; drop_levy_areas = true", estimator: multilevel, turns: sometimes},
	{name: "heun", quantity: price, scheme: "heun", estimator: multilevel, turns: sometimes},
	{name: "predictor_corrector", quantity: price, scheme: "predictor_corrector", estimator: multilevel, turns: sometimes},
	{name: "taylor", quantity: price, scheme: "taylor", estimator: multilevel, turns: sometimes},
	{name: "second_order", quantity: price, scheme: "second_order", estimator: multilevel, turns: sometimes},
	{name: "simplified_second_order", quantity: price, scheme: "simplified_second_order", estimator: multilevel, turns: sometimes},
	{name: "quadratic_exponential", quantity: price, scheme: "quadratic_exponential", estimator: multilevel},
	{name: "drift_implicit", quantity: price, scheme: "drift_implicit; theta = 0.5", estimator: multilevel, turns: sometimes},
	{name: "split_step", quantity: price, scheme: "split_step", estimator: multilevel, turns: sometimes},
	// A tamed drift moves a state by less than 1 a step, which a price in the hundreds outruns.
	{name: "tamed_euler", quantity: price, scheme: `tamed_euler; transform = "log"`, estimator: multilevel, turns: sometimes},
	{name: "tamed_milstein", quantity: price, scheme: `tamed_milstein; drop_levy_areas = true; transform = "log"`, estimator: multilevel, turns: sometimes},
	{name: "ninomiya_victoir", quantity: price, scheme: "ninomiya_victoir", estimator: multilevel, turns: sometimes},
	{name: "implicit_square_root", quantity: price, scheme: "implicit_square_root", estimator: multilevel, turns: sometimes},
	{name: "exact_square_root", quantity: price, scheme: "exact_square_root", estimator: multilevel, turns: sometimes},
	{name: "martingale correction", quantity: price, scheme: "quadratic_exponential; martingale_correction = true", estimator: multilevel, turns: sometimes},
	{name: "formula", quantity: price, scheme: ownScheme, estimator: multilevel, turns: sometimes},
	{name: "drift_implicit", quantity: price, scheme: "drift_implicit", estimator: multilevel, turns: never},
	{name: "split_step", quantity: price, scheme: "split_step", estimator: multilevel, turns: never},
	{name: "tamed_euler", quantity: price, scheme: "tamed_euler", estimator: multilevel, turns: never},
	{name: "tamed_milstein", quantity: price, scheme: "tamed_milstein", estimator: multilevel, turns: never},
	{name: "ninomiya_victoir", quantity: price, scheme: "ninomiya_victoir", estimator: multilevel, turns: never},
	{name: "implicit_square_root", quantity: price, scheme: "implicit_square_root", estimator: multilevel, turns: never},
	{name: "exact_square_root", quantity: price, scheme: "exact_square_root", estimator: multilevel, turns: never},
	{name: "logarithm", quantity: price, scheme: `euler; transform = "log"`, estimator: multilevel},
	{name: "square root", quantity: price, scheme: `euler; change "S" {; forward = sqrt(S); inverse = Y * Y; }`, estimator: multilevel, turns: sometimes},
	{name: "jump_adapted", quantity: price, scheme: "jump_adapted", estimator: multilevel, turns: sometimes},
	{name: "jump_adapted euler", quantity: price, scheme: adaptedEuler, estimator: multilevel, turns: sometimes},
	{name: "jump_adapted parity", quantity: price, scheme: "jump_adapted", estimator: multilevel + pilot + `; control "parity" {}`},
	{name: "wiener_hopf", quantity: price, scheme: "wiener_hopf", estimator: multilevel, turns: never},

	{name: "longstaff_schwartz", quantity: price, estimator: "longstaff_schwartz; " + regression, read: lowerBound, spellings: true},
	{name: "longstaff_schwartz dual", quantity: price, estimator: "longstaff_schwartz; " + regression + dual, spellings: true},
	{name: "longstaff_schwartz sobol", quantity: price, estimator: "longstaff_schwartz; " + regression + sobol, read: lowerBound},
	{name: "longstaff_schwartz control", quantity: price, estimator: "longstaff_schwartz; " + regression + callControl, read: lowerBound, turns: never},
	{name: "longstaff_schwartz jump_adapted", quantity: price, scheme: "jump_adapted", estimator: "longstaff_schwartz; " + regression, read: lowerBound, turns: never},
	{name: "value_iteration", quantity: price, estimator: "value_iteration; " + regression + antithetic, read: lowerBound},
	{name: "random_tree", quantity: price, estimator: "random_tree; branches = 4; trees = 32; steps = 16 * local.dates", turns: never},
	{name: "quantization", quantity: price, estimator: "quantization; points = 64; grid_samples = 100; transition_samples = 64"},

	{name: "plain", quantity: eulerPrice, scheme: "euler", estimator: fixedGrid},
	{name: "antithetic", quantity: eulerPrice, scheme: "euler", estimator: fixedGrid + antithetic},
	{name: "shift", quantity: eulerPrice, scheme: "euler", estimator: fixedGrid + pilot + "; optimize_shift = true", turns: sometimes},
	{name: "sobol", quantity: eulerPrice, scheme: "euler", estimator: fixedGrid + sobol},
	{name: "halton", quantity: eulerPrice, scheme: "euler", estimator: fixedGrid + `; sequence = "halton"; construction = "pca"`, turns: sometimes},
	{name: "stratified", quantity: eulerPrice, scheme: "euler", estimator: fixedGrid + `; sequence = "stratified"`, turns: sometimes},
	{name: "latin_hypercube", quantity: eulerPrice, scheme: "euler", estimator: fixedGrid + `; sequence = "latin_hypercube"; construction = "random_walk"`, turns: sometimes},
	{name: "lattice", quantity: eulerPrice, scheme: "euler", estimator: fixedGrid + `; sequence = "lattice"; construction = "karhunen_loeve"`, turns: never},

	{name: "jump_adapted plain", quantity: adaptedPrice, scheme: adaptedEuler, estimator: fixedGrid},
	{name: "jump_adapted antithetic", quantity: adaptedPrice, scheme: adaptedEuler, estimator: fixedGrid + antithetic, turns: sometimes},
	{name: "jump_adapted sobol", quantity: adaptedPrice, scheme: adaptedEuler, estimator: fixedGrid + sobol},
	{name: "jump_adapted shift", quantity: adaptedPrice, scheme: adaptedEuler, estimator: fixedGrid + "; shift = 0.5 - t", turns: sometimes},

	{name: "finest level", quantity: eulerFinest, scheme: "euler", estimator: ladder, read: finest},
	{name: "levels", quantity: eulerFinest, scheme: "euler", estimator: ladder, read: telescoped},
	{name: "antithetic levels", quantity: eulerFinest, scheme: "euler", estimator: ladder + `; coupling = "antithetic"`, read: telescoped, turns: sometimes},
	{name: "finest jump_adapted level", quantity: adaptedFinest, scheme: adaptedEuler, estimator: ladder, read: finest},
	{name: "jump_adapted levels", quantity: adaptedFinest, scheme: adaptedEuler, estimator: ladder, read: telescoped},

	{name: "closed_form Greek", quantity: greek, estimator: "closed_form; greek = local.parameter"},
	{name: "closed_form slope", quantity: greek, estimator: "closed_form", slope: true},
	{name: "lewis slope", quantity: greek, estimator: "lewis", slope: true},
	{name: "finite_difference slope", quantity: greek, estimator: pde, slope: true},
	{name: "default pathwise", quantity: greek, estimator: "greek; parameter = local.parameter; paths = 2048"},
	{name: "mlmc Greek", quantity: greek, estimator: multilevelGreek + "; }"},
	{name: "mlmc Greek by difference", quantity: greek, scheme: "euler", estimator: multilevelGreek + differences + "; }", turns: sometimes},
	{name: "mlmc Greek with control", quantity: greek, estimator: multilevelGreek + "; }" + callControl, turns: sometimes},
	{name: "mlmc Greek jump_adapted", quantity: greek, scheme: "jump_adapted", estimator: multilevelGreek + "; }", turns: sometimes},
	{name: "longstaff_schwartz Greek", quantity: greek, estimator: "longstaff_schwartz; " + regression + "; greek { parameter = local.parameter }"},

	{name: "jump_adapted pathwise", quantity: adaptedGreek, scheme: adaptedEuler, estimator: gridGreek},
	{name: "jump_adapted difference", quantity: adaptedGreek, scheme: adaptedEuler, estimator: gridGreek + differences},

	{name: "pathwise", quantity: eulerGreek, scheme: "euler", estimator: gridGreek},
	{name: "pathwise sobol", quantity: eulerGreek, scheme: "euler", estimator: gridGreek + sobol, turns: sometimes},
	{name: "likelihood_ratio", quantity: eulerGreek, scheme: "euler", estimator: gridGreek + likelihood + antithetic},
	{name: "difference", quantity: eulerGreek, scheme: "euler", estimator: gridGreek + differences},
	{name: "second pathwise", quantity: eulerSecond, scheme: "euler", estimator: gridGreek + "; order = 2"},
	{name: "second likelihood_ratio", quantity: eulerSecond, scheme: "euler", estimator: gridGreek + likelihood + "; order = 2", turns: sometimes},
	{name: "second difference", quantity: eulerSecond, scheme: "euler", estimator: gridGreek + differences + "; order = 2"},
}
