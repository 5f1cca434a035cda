package slurm

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"

	"mcexp/internal/spec"
	"mcexp/pipeline/internal/executor/run"
	"mcexp/results"
)

// A task is a file of orders. Its worker answers with a file of failures. If
// the worker itself fails, the job's script leaves an empty file to say so.
const (
	taskSuffix   = ".task"
	answerSuffix = ".done"
	crashSuffix  = ".crashed"
	fileFormat   = 1
	// maxBatches bounds a worker's memory.
	maxBatches = 20000
	// sharedCost is what a batch adds to a pass, as a part of its own work.
	sharedCost = 0.1
	// programSteps is what one call of a user's program counts as: some seconds.
	programSteps = 5e9
)

type order struct {
	Key  results.Digest
	Spec []byte
}

type failure struct {
	Key     results.Digest
	Message string
	Input   *spec.Error // if the input is at fault
}

func (f failure) err() error {
	if f.Input != nil {
		return f.Input
	}
	return errors.New(f.Message)
}

type file[T any] struct {
	Format int
	Items  []T
}

// writeFile renames the file into place, so that no reader sees a part of it.
func writeFile[T any](path string, items []T) error {
	data, err := json.Marshal(file[T]{fileFormat, items})
	if err != nil {
		return err
	}
	return results.WriteFile(path, data)
}

func readFile[T any](path string) ([]T, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var f file[T]
	if err := json.Unmarshal(data, &f); err != nil || f.Format != fileFormat {
		return nil, fmt.Errorf("%s is damaged or from another version of mcexp", path)
	}
	return f.Items, nil
}

// pack fills tasks with whole passes, to about that many path steps each.
func pack(passes [][]run.Shipment, steps float64) []*task {
	var tasks []*task
	work := steps
	for _, pass := range passes {
		if work >= steps || len(tasks[len(tasks)-1].missing) >= maxBatches {
			tasks, work = append(tasks, &task{}), 0
		}
		t := tasks[len(tasks)-1]
		t.missing = append(t.missing, pass...)
		work += pass[0].Batch.Work() * (1 + sharedCost*float64(len(pass)-1))
		if run.StartsProgram(pass[0].Batch) {
			work += programSteps
		}
	}
	return tasks
}
