package pipeline

import (
	"context"
	"errors"
	"fmt"

	"mcexp/pipeline/internal/experiment"
)

// RunOnSave runs experiments as Run does, and again whenever one of their files
// or data files is saved. A save stops a run that is under way, and the next
// resumes from the cache. It prints each run's failure and goes on, until ctx
// ends. That is an error only if it interrupts a run.
func (p *Pipeline) RunOnSave(ctx context.Context, paths []string) error {
	if _, _, err := experiment.FindFiles(paths); err != nil {
		return err
	}
	for {
		watcher := experiment.NewWatcher(paths)
		sources, folders, err := watcher.FindFiles()
		untilSaved, stop := context.WithCancel(ctx)
		saved := make(chan string, 1)
		go func() {
			defer stop()
			saved <- watcher.Next(ctx)
		}()
		if err == nil {
			err = p.run(untilSaved, sources, folders)
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if untilSaved.Err() == nil {
			if err != nil && !errors.Is(err, ErrNotPassed) {
				fmt.Fprintln(p.Stderr, "mcexp:", err)
			}
			fmt.Fprintln(p.Stderr, "Watching for changes; Ctrl-C ends it.")
		}
		path := <-saved
		if path == "" {
			return nil
		}
		fmt.Fprintf(p.Stderr, "\n%s has changed; running again.\n", path)
	}
}
