package workspace

import (
	"github.com/stet-content/stet/internal/content"
	"github.com/stet-content/stet/internal/draft"
	"github.com/stet-content/stet/internal/problem"
	"github.com/stet-content/stet/internal/status"
)

// version returns one version of the record that current is the newest of: the
// published one, the draft, or one that the draft replaced.
func (b *branch) version(current *draft.Draft, v Version) (draft.Placed, Status, error) {
	switch live := b.Counterpart(current); {
	case v == "" || v == current.Version:
		return current.Work, b.review(current).Status, nil
	case v == Version(content.Live) && live != nil:
		return draft.Placed{Path: live.Path, File: live.File}, status.Published, nil
	}
	for _, old := range b.State.Archived {
		if old.Version == v && old.Key() == current.Key() {
			return old.Work, old.Status, nil
		}
	}
	return draft.Placed{}, "", problem.New(problem.NotFound, "it has no version %q", v).At(current.Path()).Try("stet log lists its versions")
}

func (b *branch) diffVersions(r Diff) (DiffResult, error) {
	if len(r.Records) != 1 {
		return DiffResult{}, problem.New(problem.Usage, "--from and --to compare versions of one record").Try("name the record")
	}
	d, err := b.findRecord(r.Scope, r.Records[0])
	if err != nil {
		return DiffResult{}, err
	}
	from, _, err := b.version(d, r.From)
	if err != nil {
		return DiffResult{}, err
	}
	to, _, err := b.version(d, r.To)
	between := &draft.Draft{ID: d.ID, Lang: d.Lang, Base: from, Work: to}
	change := Change{ID: d.ID, Lang: d.Lang, Path: between.Path(), Change: between.Kind()}
	return DiffResult{Digest: draft.DigestOf([]*draft.Draft{between}), Changes: []ChangeDiff{b.compare(change, from, to)}}, err
}
