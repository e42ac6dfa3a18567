package backoff

import (
	"sync"
	"time"
)

// Health says how far behind the site a webhook, a mirror or a replica is.
type Health struct {
	// URL has no credentials. It and Error are told only to admins.
	URL string `json:"url,omitempty"`
	// OK is false if the last attempt failed, or nothing is running to make one.
	OK bool `json:"ok"`
	// Lag is how long the oldest change that has not arrived has been waiting.
	Lag      float64 `json:"lag_seconds"`
	Failures int     `json:"failures"`
	Error    string  `json:"error,omitempty"`
}

// A Tracker follows one piece of background work. It is safe for concurrent use.
type Tracker struct {
	mu       sync.Mutex
	running  bool
	behind   time.Time // zero when there is nothing to do
	failures int
	err      string
}

// Start notes that the work has begun.
func (t *Tracker) Start() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.running = true
}

// Behind notes that there is work to do, which has waited since a time.
func (t *Tracker) Behind(since time.Time) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.behind.IsZero() {
		t.behind = since
	}
}

// Failed notes a failure, and returns how many there have been in a row.
func (t *Tracker) Failed(err error) int {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.behind.IsZero() {
		t.behind = time.Now()
	}
	t.failures++
	t.err = err.Error()
	return t.failures
}

// Done notes that the work succeeded.
func (t *Tracker) Done() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.behind = time.Time{}
	t.failures = 0
	t.err = ""
}

// Health reports on the work. url is the address that it sends to or fetches from.
func (t *Tracker) Health(url string) Health {
	t.mu.Lock()
	defer t.mu.Unlock()
	h := Health{URL: url, OK: t.running && t.failures == 0, Failures: t.failures, Error: t.err}
	if !t.behind.IsZero() {
		// A lag of zero would say that there is nothing to do.
		lag := time.Since(t.behind).Round(time.Millisecond)
		h.Lag = max(lag, time.Millisecond).Seconds()
	}
	return h
}

// For returns h without the URL and the error, unless it is for an admin.
func (h Health) For(admin bool) Health {
	if !admin {
		h.URL, h.Error = "", ""
	}
	return h
}
