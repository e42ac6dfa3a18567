package api

import (
	"context"
	"runtime/debug"
	"sync"

	"github.com/stet-content/stet/workspace"
)

// version is set by the linker in a release.
var version string

var moduleVersion = sync.OnceValue(func() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
})

// Version returns the version of this build of Stet.
func Version() string {
	if version != "" {
		return version
	}
	return moduleVersion()
}

// ServerStatus is what GET /status asks.
type ServerStatus struct{}

// ServerStatusResult is the site's health and the server's version.
type ServerStatusResult struct {
	Version string `json:"version"`
	workspace.HealthResult
	// Replica says how far behind its primary the server is, if it has one.
	Replica *workspace.CopyHealth `json:"replica,omitempty"`
}

// Run reports on the site.
func (ServerStatus) Run(ctx context.Context, s workspace.Session) (ServerStatusResult, error) {
	health, err := workspace.Health{}.Run(ctx, s)
	result := ServerStatusResult{Version: Version(), HealthResult: health}
	replica := hostOf(ctx).Replica
	if err != nil || replica == nil {
		return result, err
	}
	me, err := workspace.WhoAmI{}.Run(ctx, s)
	isAdmin := me.Admin && me.Preview == ""
	result.Replica = new(replica().For(isAdmin))
	return result, err
}
