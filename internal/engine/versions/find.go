package versions

import (
	"cmp"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/history"
	"github.com/stet-content/stet/internal/engine/lookup"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
)

// atHand returns a version that is known without history: the current one, or the published one.
func atHand(w *txn.Workspace, current *draft.Draft, v content.Version) *history.Version {
	switch live := w.Counterpart(current); {
	case v == "" || v == current.Version:
		return &history.Version{Name: current.Version, File: current.Work, Status: w.Review(current).Status}
	case v == content.Version(content.Live) && live != nil:
		return &history.Version{File: draft.Placed{Path: live.Path, File: live.File}, Status: status.Published}
	}
	return nil
}

// PastVersion returns any version of the record that the workspace has as current.
func PastVersion(w *txn.Workspace, current *draft.Draft, v content.Version) (*history.Version, error) {
	if found := atHand(w, current, v); found != nil {
		return found, nil
	}
	c, err := OpenHistory(w.Tx)
	if err != nil {
		return nil, err
	}
	return c.Version(c.subjectOf(w, current), v)
}

// FindVersion returns a version of the record that text names, which may have been deleted or moved since.
func FindVersion(w *txn.Workspace, scope request.Scope, text request.Selector, v content.Version) (content.Key, *history.Version, error) {
	d, err := lookup.Record(w, scope, text)
	if err == nil {
		found, err := PastVersion(w, d, v)
		return d.Key(), found, err
	}
	c, closed := OpenHistory(w.Tx)
	if closed != nil {
		return content.Key{}, nil, err
	}
	s, err := c.Find(w, scope, text)
	if err != nil {
		return content.Key{}, nil, err
	}
	tree, err := c.tree(s)
	if err != nil {
		return s.Key, nil, err
	}
	if v == "" && len(tree) > 0 {
		return s.Key, tree.Newest(w.Name()), nil
	}
	found, err := tree.Find(v, s.Path)
	return s.Key, found, err
}

// diffVersions compares two versions. Either defaults to the one that Show
// loads, so --to alone shows what going back to a version would change.
func diffVersions(w *txn.Workspace, r DiffRequest) (DiffResult, error) {
	if len(r.Records) != 1 {
		return DiffResult{}, problem.New(problem.Usage, "--from and --to compare versions of one record").Try("name the record")
	}
	key, from, fromErr := FindVersion(w, r.Scope, r.Records[0], r.From)
	_, to, toErr := FindVersion(w, r.Scope, r.Records[0], r.To)
	if fromErr != nil || toErr != nil {
		return DiffResult{}, append(problem.From(fromErr), problem.From(toErr)...).Sorted()
	}
	between := &draft.Draft{ID: key.ID, Lang: key.Lang, Base: from.Content(), Work: to.Content()}
	result := DiffResult{Digest: draft.DigestOf([]*draft.Draft{between})}
	if between.Empty() {
		return result, nil
	}
	change := report.Change{
		ID: key.ID, Lang: key.Lang, Path: between.Path(), Change: between.Kind(),
		Version: cmp.Or(to.Name, r.To), Fields: report.ChangedFields(w, between.Base, between.Work),
	}
	if change.Change == draft.Moved {
		change.From = between.Base.Path
	}
	result.Changes = []ChangeDiff{compareFiles(w, change, between.Base, between.Work)}
	return result, nil
}
