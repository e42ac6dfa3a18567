package report

import "github.com/stet-content/stet/internal/base/content"

// Purged says what a purge of a workspace could not erase.
type Purged struct {
	// Reachable lists, for each ref that still has some, the files that the workspace once held.
	Reachable []Reachable `json:"reachable"`
	// Copies describes the places outside the site that may have what was erased.
	Copies []string `json:"copies"`
}

// Reachable names the files of a purged workspace that another ref has too, now or in its history.
type Reachable struct {
	// Ref is empty for files that no ref reaches, and that Git would not remove.
	Ref   string         `json:"ref"`
	Paths []content.Path `json:"paths"`
}
