package workspace

import (
	"cmp"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/history"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
)

// atHand returns a version that is known without history: the current one, or the published one.
func atHand(b *branch, current *draft.Draft, v Version) *history.Version {
	switch live := b.Counterpart(current); {
	case v == "" || v == current.Version:
		return &history.Version{Name: current.Version, File: current.Work, Status: b.review(current).Status}
	case v == Version(content.Live) && live != nil:
		return &history.Version{File: draft.Placed{Path: live.Path, File: live.File}, Status: status.Published}
	}
	return nil
}

// pastVersion returns any version of the record that the workspace has as current.
func pastVersion(b *branch, current *draft.Draft, v Version) (*history.Version, error) {
	if found := atHand(b, current, v); found != nil {
		return found, nil
	}
	c, err := b.op.chronicle()
	if err != nil {
		return nil, err
	}
	return c.version(c.subjectOf(b, current), v)
}

// findVersion returns a version of the record that text names, which may have been deleted or moved since.
func findVersion(b *branch, scope Scope, text Selector, v Version) (content.Key, *history.Version, error) {
	d, err := b.findRecord(scope, text)
	if err == nil {
		found, err := pastVersion(b, d, v)
		return d.Key(), found, err
	}
	c, closed := b.op.chronicle()
	if closed != nil {
		return content.Key{}, nil, err
	}
	s, err := c.find(b, scope, text)
	if err != nil {
		return content.Key{}, nil, err
	}
	tree, err := c.tree(s)
	if err != nil {
		return s.key, nil, err
	}
	if v == "" && len(tree) > 0 {
		return s.key, tree.Newest(b.name()), nil
	}
	found, err := tree.Find(v, s.path)
	return s.key, found, err
}

// diffVersions compares two versions. Either defaults to the one that Show
// loads, so --to alone shows what going back to a version would change.
func diffVersions(b *branch, r Diff) (DiffResult, error) {
	if len(r.Records) != 1 {
		return DiffResult{}, problem.New(problem.Usage, "--from and --to compare versions of one record").Try("name the record")
	}
	key, from, fromErr := findVersion(b, r.Scope, r.Records[0], r.From)
	_, to, toErr := findVersion(b, r.Scope, r.Records[0], r.To)
	if fromErr != nil || toErr != nil {
		return DiffResult{}, append(problem.From(fromErr), problem.From(toErr)...).Sorted()
	}
	between := &draft.Draft{ID: key.ID, Lang: key.Lang, Base: from.Content(), Work: to.Content()}
	result := DiffResult{Digest: draft.DigestOf([]*draft.Draft{between})}
	if between.Empty() {
		return result, nil
	}
	change := Change{
		ID: key.ID, Lang: key.Lang, Path: between.Path(), Change: between.Kind(),
		Version: cmp.Or(to.Name, r.To), Fields: b.changedFields(between.Base, between.Work),
	}
	if change.Change == draft.Moved {
		change.From = between.Base.Path
	}
	result.Changes = []ChangeDiff{compareFiles(b, change, between.Base, between.Work)}
	return result, nil
}
