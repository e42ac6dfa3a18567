package workspace

import (
	"context"

	"github.com/stet-content/stet/internal/engine/detect"
	"github.com/stet-content/stet/internal/engine/setup"
	"github.com/stet-content/stet/repo"
)

// InitOptions say what a new site starts with. With neither, it is empty.
type InitOptions struct {
	// From is a folder, or a Git repository, whose history is kept. A backup of
	// a site brings its workspaces too.
	From string
	// Sample asks for a small site that shows every feature.
	Sample bool
	// Track keeps From as the upstream: live follows its branch, and publishes are pushed to it.
	Track bool
	// Branch is the one to track, or "" for the host's default.
	Branch string
}

// An InitResult describes a new site. Faults in the imported content are its warnings.
type InitResult struct {
	Report
	Site       string    `json:"site"`
	Commit     repo.Hash `json:"commit"`
	Records    int       `json:"records"`
	Assets     int       `json:"assets"`
	Workspaces int       `json:"workspace_count"`
	// Found is set if the source had no policy, and is the site of a generator that Stet knows.
	Found *SiteSummary `json:"found,omitempty"`
	// Setup is the workspace in which the proposed policy waits, if the tracked branch has none.
	Setup Name `json:"setup,omitempty"`
}

// A SiteSummary says what a policy makes of a generator's site.
type SiteSummary = detect.Summary

// Init makes a site in dir, which must be new, empty, or hold only the server.yaml
// that the site is to have. If it fails it leaves nothing behind.
func Init(ctx context.Context, dir string, o InitOptions) (InitResult, error) {
	result, err := setup.Init(ctx, dir, setup.InitOptions(o))
	return InitResult(result), err
}
