package stage

// Forecast is an Env that runs a stage only to learn how long it would take. It
// computes small requests, and ends the stage with an error at a large one.
type Forecast interface {
	Env
	// Expect takes the place of all further requests.
	Expect(batches func() ([]Batch, error))
}

// Expect tells a Forecast which batches a stage expects to have asked for by
// its end. An adaptive estimator may run small pilots in env to find them. In
// any other Env it does nothing, so it cannot change a result.
func Expect(env Env, batches func() ([]Batch, error)) {
	if forecast, ok := env.(Forecast); ok {
		forecast.Expect(batches)
	}
}

// Resizable is a Batch whose speed can be measured on a few paths.
type Resizable interface {
	Batch
	// Resized returns the batch on the first paths of its sample: enough for
	// about that many path steps, and at least one block of them.
	Resized(steps float64) Batch
}
