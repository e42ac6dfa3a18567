package api

import (
	"github.com/stet-content/stet/repo"
	"github.com/stet-content/stet/workspace"
)

// Fields points to the parts of one request that the server or the client
// reads or sets on its way. A part that the request lacks is nil.
type Fields struct {
	// Scope is set for the requests that a preview link may make, which default to its workspace.
	Scope *workspace.Scope
	// Content is set for the requests that carry a file, and so may be as large as an asset.
	Content **[]byte
	// IfMatch is set for the writes that take an If-Match header. Target then reads the file that it refers to.
	IfMatch *repo.Hash
	Target  workspace.Show
}

// FieldsOf takes a pointer to a request. A test fails if a request of one of the three kinds is missing here.
func FieldsOf(request any) Fields {
	switch q := request.(type) {
	case *workspace.Show:
		return Fields{Scope: &q.Scope}
	case *workspace.List:
		return Fields{Scope: &q.Scope}
	case *workspace.Lookup:
		return Fields{Scope: &q.Scope}
	case *workspace.GetStatus:
		return Fields{Scope: &q.Scope}
	case *workspace.Diff:
		return Fields{Scope: &q.Scope}
	case *workspace.Resolve:
		return Fields{Content: &q.Content}
	case *workspace.Save:
		target := workspace.Show{Scope: q.Scope, Record: q.Record, Version: q.Version}
		return Fields{Content: &q.Content, IfMatch: &q.IfMatch, Target: target}
	case *workspace.Set:
		target := workspace.Show{Scope: q.Scope, Record: q.Record}
		if q.Live {
			target.Workspace = ""
		}
		return Fields{IfMatch: &q.IfMatch, Target: target}
	case *workspace.Move:
		return Fields{IfMatch: &q.IfMatch, Target: workspace.Show{Scope: q.Scope, Record: q.Record}}
	case *workspace.Remove:
		return Fields{IfMatch: &q.IfMatch, Target: workspace.Show{Scope: q.Scope, Record: q.Record}}
	}
	return Fields{}
}
