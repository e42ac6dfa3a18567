// Package progress carries reports on long work from the code that does it to
// whoever is watching, through a context.
package progress

import "context"

// A Reporter is told that done of total steps of a task are finished. A total
// of zero means that it is not known yet. It may be called from any goroutine.
type Reporter func(task string, done, total int)

type reporterKey struct{}

// With returns a context whose reports go to r.
func With(ctx context.Context, r Reporter) context.Context {
	return context.WithValue(ctx, reporterKey{}, r)
}

// Report tells the context's Reporter, if it has one, how far a task has got.
func Report(ctx context.Context, task string, done, total int) {
	if r, _ := ctx.Value(reporterKey{}).(Reporter); r != nil {
		r(task, done, total)
	}
}
