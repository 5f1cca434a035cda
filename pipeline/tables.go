package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"strings"

	"mcexp/internal/shutdown"
	"mcexp/pipeline/internal/experiment"
	"mcexp/results"
)

// Tables runs an experiment, and returns the table of each study and table
// block under a name such as "study.price". Path places the experiment's data
// and programs; if source is nil, that file is read.
//
// Nothing is written but the cache, which is temporary if Cache is empty. If
// Stderr is nil, diagnostics are part of the error. If a check does not pass,
// the tables come with an error that wraps ErrNotPassed.
func (p *Pipeline) Tables(ctx context.Context, path string, source []byte) (map[string]*results.Table, error) {
	settings, log := *p.settings(), new(strings.Builder)
	if settings.Stderr == nil {
		settings.Stderr = log
	}
	settings.Stdout = io.Discard
	if settings.Cache == "" {
		dir, remove, err := shutdown.TempDir("mcexp-cache-")
		if err != nil {
			return nil, err
		}
		defer remove()
		settings.Cache = dir
	}
	r, err := evaluate(ctx, &settings, experiment.Given(path, source))
	if err != nil {
		return nil, fmt.Errorf("%s%w", log, err)
	}
	if err := judge(r.Verdicts); err != nil {
		return r.Tables(), fmt.Errorf("%w:%s", err, strings.TrimRight(r.Findings(), "\n"))
	}
	return r.Tables(), nil
}

func evaluate(ctx context.Context, settings *experiment.Settings, file experiment.File) (*experiment.Report, error) {
	experiments, err := settings.Load([]experiment.File{file})
	err = cmp.Or(err, settings.CheckConsent(experiments))
	if err != nil {
		return nil, err
	}
	experiments[0].WithoutFigures()
	reports, err := settings.NewSession(settings.OpenStore()).EvaluateAll(ctx, experiments)
	return reports[0], err
}
