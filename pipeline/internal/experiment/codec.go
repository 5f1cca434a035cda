package experiment

import (
	"reflect"

	"mcexp/internal/spec"
	"mcexp/numerics/model"
	"mcexp/pipeline/internal/executor/key"
	"mcexp/pipeline/internal/executor/stopwatch"
	"mcexp/pipeline/internal/language/lang"
	"mcexp/stages"
)

// Codec names block types as the language does, and stages by their kinds.
var Codec = lang.FromTypes(func() *key.Codec {
	zeros := map[string]any{"pipeline.image": imageSpec{}, "pipeline.timing": stopwatch.Timing{}, "model with events": model.Eventful{},
		"model with curves": model.Curved{}}
	register(zeros, "model", stages.Models)
	register(zeros, "payoff", stages.Payoffs)
	register(zeros, "scheme", stages.Schemes)
	register(zeros, "estimator", stages.Estimators)
	for _, s := range stages.Stages {
		name := "stage." + s.Kind().Name
		if _, taken := zeros[name]; taken {
			name += "." + reflect.TypeOf(s).Name()
		}
		zeros[name] = s
	}
	return key.NewCodec(zeros)
})

func register[T any](zeros map[string]any, family string, types []spec.Type[T]) {
	for _, t := range types {
		zeros[family+"."+t.Name] = t.Zero
	}
}
