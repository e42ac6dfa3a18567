package server

import (
	"context"

	"github.com/stet-content/stet/internal/store/token"
	"github.com/stet-content/stet/workspace"
)

// A Follower keeps a replica up to date with its primary.
type Follower interface {
	// Follow runs until ctx ends.
	Follow(ctx context.Context, site *workspace.Site, tokens *token.Store)
	Health() workspace.CopyHealth
}
