package index

import (
	"context"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/rules/policy"
	"github.com/stet-content/stet/repo"
)

// A View is a Tree together with what the index knows of it.
type View struct {
	Tree
	Commit repo.Hash // zero unless the view is of a commit
	Tally  Tally

	stored source
	pages  map[content.Path]pageAccess
}

// Build indexes a whole tree in memory.
func Build(ctx context.Context, objects repo.Reader, tree repo.Hash, p *policy.Policy, limits content.Limits) *View {
	return empty(newReader(objects, p, limits, new(error))).At(ctx, tree)
}

func empty(r *reader) *View {
	return &View{Tree: Tree{Policy: r.policy, Limits: r.limits, reader: r}, stored: &overlay{}}
}

// At returns the view of another tree, under the same policy. It costs as much
// as the two trees differ.
func (v *View) At(ctx context.Context, tree repo.Hash) *View {
	changes := v.Diff(tree)
	d, err := v.reader.delta(ctx, v.Tally, changes)
	v.reader.fail(err)
	return &View{Tree: v.Other(tree), Tally: d.tally, stored: newOverlay(v.stored, changes, d.added)}
}

// Under returns the same tree as another policy reads it. If that policy
// declares other types or languages, the whole tree is read again.
func (v *View) Under(ctx context.Context, p *policy.Policy) *View {
	r := newReader(v.reader.objects, p, v.Limits, v.reader.err)
	if p.Shape() != v.Policy.Shape() {
		return empty(r).At(ctx, v.Hash)
	}
	return &View{Tree: Tree{Hash: v.Hash, Policy: p, Limits: v.Limits, reader: r}, Tally: v.Tally, stored: v.stored}
}
