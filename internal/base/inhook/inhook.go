// Package inhook recognises the requests that a running hook makes of its own
// site. The site is waiting for that hook, so they must not wait for the site.
//
// Each run has a mark. An executable finds it in its environment and stet sends
// it back over the socket; a Go handler has it in its context. A mark means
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
	Before      Phase = iota + 1 // the right to write
	PostPublish                  // the turn to run post-publish
)

type (
	mark    string
	markKey struct{}
)

var running sync.Map // of mark to Phase

// Enter marks ctx as a hook's, until leave is called.
func Enter(ctx context.Context, phase Phase) (marked context.Context, leave func()) {
	m := mark(rand.Text())
	running.Store(m, phase)
	return context.WithValue(ctx, markKey{}, m), func() { running.Delete(m) }
}

// During reports whether ctx comes from a hook that is still running in phase.
func During(ctx context.Context, phase Phase) bool {
	current, _ := running.Load(markOf(ctx))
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

func markOf(ctx context.Context) mark {
	m, _ := ctx.Value(markKey{}).(mark)
	return m
}

// Variable returns the entry for the environment of the executable that ctx was marked for.
func Variable(ctx context.Context) string { return variable + "=" + string(markOf(ctx)) }

// Send adds this process's mark, if a hook started it, to a request over the socket.
func Send(h http.Header) {
	if m := os.Getenv(variable); m != "" {
		h.Set(header, m)
	}
}

// Receive moves the mark of each request into its context.
func Receive(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if m := r.Header.Get(header); m != "" {
			r = r.WithContext(context.WithValue(r.Context(), markKey{}, mark(m)))
		}
		next.ServeHTTP(w, r)
	})
}
