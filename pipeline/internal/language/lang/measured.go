package lang

import (
	"slices"

	"mcexp/pipeline/internal/language/eval"
	"mcexp/results"
)

// MeasuredSeconds is the column that measure_time adds.
var MeasuredSeconds = results.Field{Name: results.MeasuredColumn}

// addMeasured adds the column of times to a study that asks for it. No other
// column may have that name, since it marks what is not reproducible.
func (x *expansion) addMeasured() {
	if slices.ContainsFunc(x.Columns, func(f results.Field) bool { return f.Name == MeasuredSeconds.Name }) {
		x.add(eval.Errorf(x.Range, "give the axis or the column another name", "the name %s is kept for measure_time", MeasuredSeconds.Name))
	}
	if x.MeasureTime {
		x.Columns = append(x.Columns, MeasuredSeconds)
	}
}
