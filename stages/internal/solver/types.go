// Package solver has estimators and the stages behind them.
package solver

import (
	"mcexp/internal/spec"
	"mcexp/stages/stage"
)

// Estimators lists the estimator types.
var Estimators = []spec.Type[stage.Estimator]{}

// Stages has the zero value of each stage that the estimators ask for.
var Stages = []stage.Stage{}
