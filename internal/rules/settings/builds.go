package settings

import (
	"time"

	"github.com/stet-content/stet/internal/rules/strict"
)

// Builds are the settings of the build and preview hooks.
type Builds struct {
	Timeout time.Duration
	// Origin is the remote of their checkouts. Without one, that is the upstream, or else the site's repository.
	Origin string
}

func readBuilds(n strict.Node, b Builds) Builds {
	if !n.Only("timeout", "origin") {
		return b
	}
	b.Timeout = readDuration(n.Get("timeout"), b.Timeout)
	origin, ok := n.Get("origin").Text()
	if ok && !isGitRemote(origin) {
		n.Get("origin").Fault("write a URL or a path that git clone accepts", "this is not a Git remote")
	}
	b.Origin = origin
	return b
}
