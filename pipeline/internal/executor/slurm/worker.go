package slurm

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"
	"time"

	"mcexp/pipeline/internal/executor/run"
	"mcexp/stages/stage"
)

// Work runs the task in a file, on a node. A batch that fails is reported to
// the submitter, whereas an error here means that the task may be tried again.
func Work(ctx context.Context, path string, c run.Config) error {
	orders, err := readFile[order](path)
	for start := time.Now(); errors.Is(err, fs.ErrNotExist) && time.Since(start) < gentle.late; {
		if err := sleep(ctx, time.Second); err != nil {
			return err
		}
		orders, err = readFile[order](path)
	}
	if err != nil {
		return fmt.Errorf("%w; the cache must be on a file system that the nodes share", err)
	}
	batches := make([]stage.Stage, len(orders))
	for i, o := range orders {
		decoded, err := c.Codec.Decode(o.Spec)
		b, ok := decoded.(stage.Batch)
		if err != nil || !ok {
			return errors.Join(errOtherVersion, err)
		}
		if k, err := c.Codec.Of(b.Kind(), b); err != nil || k != o.Key {
			return errOtherVersion
		}
		batches[i] = b
	}

	r := run.New(ctx, c)
	job := r.NewJob(batches, func() {})
	r.Start(job)
	<-job.Done
	// The answer must not reach the submitter before the batches do.
	if store, ok := c.Store.(io.Closer); ok {
		if err := store.Close(); err != nil {
			return err
		}
	}
	var failures []failure
	for i, result := range job.Results {
		var disk *fs.PathError
		switch err := result.Err; {
		case err == nil:
		case ctx.Err() != nil, errors.As(err, &disk):
			return err
		default:
			f := failure{Key: orders[i].Key, Message: err.Error()}
			errors.As(err, &f.Input)
			failures = append(failures, f)
		}
	}
	return writeFile(strings.TrimSuffix(path, taskSuffix)+answerSuffix, failures)
}

var errOtherVersion = errors.New("the task is from another version of mcexp; the nodes must run the version that submitted it")

func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(d):
		return nil
	}
}
