package index

import (
	"context"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/rules/policy"
	"github.com/stet-content/stet/repo"
)

// A View is a Tree together with what the index knows of it.
type View struct {
	Tree
	Commit repo.Hash // zero unless the view is of a commit
	Tally  Tally
	// Pinned is the policy that is in force in place of the commit's own, or zero.
	Pinned repo.File

	store  postingStore
	access map[content.Path]*acl.Access // the answers that Access has given, by page
}

// Build indexes a whole tree in memory.
func Build(ctx context.Context, objects repo.Reader, tree repo.Hash, p *policy.Policy, limits content.Limits) *View {
	return emptyView(newReader(newBlobCache(objects, 0), p, limits)).At(ctx, tree)
}

// emptyView returns the view of the tree that has no files.
func emptyView(r *reader) *View {
	return &View{Tree: Tree{Policy: r.policy, Limits: r.limits, reader: r}, store: &overlay{}}
}

// At returns the view of another tree, under the same policy. It costs as much
// as the two trees differ.
func (v *View) At(ctx context.Context, tree repo.Hash) *View {
	next := v.Other(tree)
	if v.keptFile != nil && next.File(content.IDsPath) == v.File(content.IDsPath) {
		next.keptFile = v.keptFile
	}
	return v.at(ctx, next)
}

func (v *View) at(ctx context.Context, next Tree) *View {
	changes := v.Diff(next.Hash)
	d, err := v.reader.keptDelta(v.Tally, v.KeptFile(), next.KeptFile())
	if err == nil {
		d, err = v.reader.delta(ctx, d, changes)
	}
	v.reader.noteError(err)
	return &View{Tree: next, Tally: d.tally, store: newOverlay(v.store, changes, d)}
}

// Under returns the same tree as another policy reads it. If that policy
// declares other types or languages, the whole tree is read again.
func (v *View) Under(ctx context.Context, p *policy.Policy) *View {
	tree := v.Tree.Under(p)
	if p.Shape() != v.Policy.Shape() {
		return emptyView(tree.reader).at(ctx, tree)
	}
	return &View{Tree: tree, Tally: v.Tally, store: v.store}
}
