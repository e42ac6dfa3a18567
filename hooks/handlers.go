package hooks

import (
	"context"
	"fmt"
	"sync"
)

// A Handler is called for an event. An error from a before-event refuses the
// operation, and its text is shown to the user. One from an after-event is a
// warning, and undoes nothing.
//
// Before-events run while the site is locked for writing. Their handlers may
// read the site, using ctx, and are refused if they try to change it. One that
// outlasts the site's hook_timeout refuses the operation.
type Handler func(ctx context.Context, event *Event) error

// Handlers are the Go functions that a site calls. The zero value is ready,
// and it is safe for concurrent use.
type Handlers struct {
	mu     sync.RWMutex
	byName map[Name][]Handler
}

// On registers a handler. Handlers of one event run in the order they were registered.
func (h *Handlers) On(name Name, handler Handler) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.byName == nil {
		h.byName = map[Name][]Handler{}
	}
	h.byName[name] = append(h.byName[name], handler)
}

func (h *Handlers) of(name Name) []Handler {
	h.mu.RLock()
	defer h.mu.RUnlock()
	return h.byName[name]
}

// call runs a handler, and turns a panic into an error so that the daemon survives it.
func (handler Handler) call(ctx context.Context, event *Event) (err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("it panicked: %v", fault)
		}
	}()
	return handler(ctx, event)
}
