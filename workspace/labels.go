package workspace

import (
	"context"

	"github.com/stet-content/stet/internal/engine/inspect"
	"github.com/stet-content/stet/internal/engine/versions"
)

// Labels asks what people call the users, and some records: a workspace's
// drafts or, without a workspace, records of live and of the trash.
//
// Deprecated: only Stet needs this, for its review page. It keeps working.
type Labels struct {
	Scope
	// Changes name the records by ID and Lang.
	Changes []Change `json:"changes"`
}

// A LabelsResult has "" wherever there is no label, or the user may not read it.
//
// Deprecated: only Stet needs this, for its review page. It keeps working.
type LabelsResult struct {
	Report
	// Titles has one for each change.
	Titles []string        `json:"titles"`
	Names  map[User]string `json:"names"`
}

// Run reads the labels.
func (r Labels) Run(ctx context.Context, s Session) (LabelsResult, error) {
	result, err := versions.Labels(ctx, s.engine, versions.LabelsRequest(r))
	return LabelsResult(result), err
}

// Search finds drafts and files of live by their titles, paths or IDs. It may read every record.
//
// Deprecated: only Stet needs this, for its review page. It keeps working.
type Search struct {
	// Words must all be there, in any case and with any accents.
	Words string `json:"words"`
}

// A SearchResult has the first 50 hits, and says if there are More.
//
// Deprecated: only Stet needs this, for its review page. It keeps working.
type SearchResult struct {
	Report
	Hits []SearchHit `json:"hits"`
	More bool        `json:"more"`
}

// A SearchHit is the Path and Title of a file of live or, with a Workspace, of a draft.
//
// Deprecated: only Stet needs this, for its review page. It keeps working.
type SearchHit = inspect.SearchHit

// Run searches.
func (r Search) Run(ctx context.Context, s Session) (SearchResult, error) {
	result, err := inspect.Search(ctx, s.engine, inspect.SearchRequest(r))
	return SearchResult(result), err
}
