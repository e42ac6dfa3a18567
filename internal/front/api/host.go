package api

import (
	"context"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/workspace"
)

// A Host is what the process that holds a site knows beyond the engine.
type Host struct {
	// Limits are those that a daemon started with.
	Limits content.Limits
	// URL is the server's, as the caller knows it. It is "" without a daemon.
	URL string
	// TokenID is the caller's own token, if they came with one. Expires is when that ends, if it does.
	TokenID string
	Expires *time.Time
	// Stopping is closed when the server begins to stop.
	Stopping <-chan struct{}
	// Replica is nil unless the server follows another.
	Replica func() workspace.CopyHealth
}

func (h Host) stopping() bool {
	select {
	case <-h.Stopping:
		return true
	default:
		return false
	}
}

type hostKey struct{}

// WithHost returns a context for requests about tokens and the server.
func WithHost(ctx context.Context, h Host) context.Context {
	return context.WithValue(ctx, hostKey{}, h)
}

// hostOf returns the zero Host outside a server.
func hostOf(ctx context.Context) Host {
	h, _ := ctx.Value(hostKey{}).(Host)
	return h
}
