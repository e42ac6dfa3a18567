// Package inhook recognises the requests that a running hook makes of its own
// site. The site is waiting for that hook, so they must not wait for the site.
//
// Each run has a random ID. An executable finds it in its environment and stet sends
// it back over the socket; a Go handler has it in its context. The ID means
// nothing to another site's process, or once its run has ended.
package inhook

import (
	"context"
	"crypto/rand"
	"net/http"
	"os"
	"sync"

	"github.com/stet-content/stet/internal/base/problem"
)

const (
	variable = "STET_HOOK_RUN"
	header   = "Stet-Hook-Run"
)

// A Phase says what the site holds while it waits for a hook.
type Phase int

// The phases.
const (
	Before      Phase = iota + 1 // the write lock
	PostPublish                  // the lock that runs post-publish hooks one at a time
)

type (
	runID    string
	runIDKey struct{}
)

var running sync.Map // of runID to Phase

// Enter marks ctx as a hook's, until leave is called.
func Enter(ctx context.Context, phase Phase) (marked context.Context, leave func()) {
	id := runID(rand.Text())
	running.Store(id, phase)
	return context.WithValue(ctx, runIDKey{}, id), func() { running.Delete(id) }
}

// During reports whether ctx comes from a hook that is still running in phase.
func During(ctx context.Context, phase Phase) bool {
	current, _ := running.Load(runIDOf(ctx))
	return current == phase
}

// RefuseWrite returns a problem if ctx comes from a hook that the writer is waiting for.
func RefuseWrite(ctx context.Context) error {
	if !During(ctx, Before) {
		return nil
	}
	return problem.New(problem.Hook, "a hook that runs before a change can read the site, but not change it").
		Try("make the change in post-publish, or in a handler of an after-event")
}

func runIDOf(ctx context.Context) runID {
	id, _ := ctx.Value(runIDKey{}).(runID)
	return id
}

// Variable returns the entry for the environment of the executable that ctx was marked for.
func Variable(ctx context.Context) string { return variable + "=" + string(runIDOf(ctx)) }

// Send adds this process's run ID, if a hook started it, to a request over the socket.
func Send(h http.Header) {
	if id := os.Getenv(variable); id != "" {
		h.Set(header, id)
	}
}

// Receive moves the run ID of each request into its context.
func Receive(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if id := r.Header.Get(header); id != "" {
			r = r.WithContext(context.WithValue(r.Context(), runIDKey{}, runID(id)))
		}
		next.ServeHTTP(w, r)
	})
}
