package server

import (
	"context"
	"fmt"
	"net/http"
	"sync"
	"time"

	"github.com/stet-content/stet/internal/base/progress"
	"github.com/stet-content/stet/internal/front/api"
)

// relayProgress sends reports on long work to the caller as 102 replies, until
// stop is called. Quick work sends none.
func relayProgress(ctx context.Context, x *exchange) (_ context.Context, stop func()) {
	const every = 100 * time.Millisecond
	var (
		mu      sync.Mutex
		last    = time.Now()
		shown   string // the task that the caller is watching
		stopped bool
	)
	report := func(task string, done, total int) {
		mu.Lock()
		defer mu.Unlock()
		finishes := task == shown && done == total
		due := finishes || time.Since(last) >= every
		if stopped || !due {
			return
		}
		last, shown = time.Now(), task
		x.Header().Set(api.ProgressHeader, fmt.Sprintf("%d %d %s", done, total, task))
		x.WriteHeader(http.StatusProcessing)
		x.Header().Del(api.ProgressHeader)
	}
	return progress.With(ctx, report), func() {
		mu.Lock()
		defer mu.Unlock()
		stopped = true
	}
}
