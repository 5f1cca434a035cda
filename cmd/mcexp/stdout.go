package main

import "io"

// watchedWriter remembers the first write that failed, so that results which
// never reached standard output do not pass for a success.
type watchedWriter struct {
	io.Writer
	err error
}

func (w *watchedWriter) Write(data []byte) (int, error) {
	n, err := w.Writer.Write(data)
	if w.err == nil {
		w.err = err
	}
	return n, err
}
