package workspace

import (
	"slices"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/guard"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// A branch is a workspace within one operation. Live is one too, with no drafts.
type branch struct {
	*merge.Sides
	op *operation
	// stored is the state that Git has, and ref where the branch's ref is.
	stored  *draft.State
	ref     repo.Hash
	unsaved []unsaved
	// guest marks a reviewer who is no member, and sees only what they review.
	guest bool
}

// liveBranch returns live as a workspace, to read it or to edit it in place.
func (op *operation) liveBranch() *branch {
	state := &draft.State{Name: content.Live, Tip: op.live.Commit, Live: op.live.Commit}
	return &branch{op: op, stored: state, Sides: merge.NewSides(op.live, op.live.Tree, state)}
}

// load returns a workspace as it is stored, or nil if there is none.
func (op *operation) load(name Name) (*branch, error) {
	state, err := op.site.states.Load(name)
	if state == nil || err != nil {
		return nil, err
	}
	return op.branchOf(state)
}

func (op *operation) branchOf(state *draft.State) (*branch, error) {
	tip, err := op.batch.Commit(state.Tip)
	if err != nil {
		return nil, err
	}
	b := &branch{op: op, stored: state, Sides: merge.NewSides(op.live, op.live.Other(tip.Tree), state)}
	if op.writes {
		b.ref, err = op.site.repo.Ref(draft.Branch(state.Name))
	}
	return b, err
}

// open returns the workspace that a request is about, with its folder saved.
// With no name it returns live.
func (op *operation) open(name Name) (*branch, error) {
	if preview := op.session.preview; preview != "" && name != preview {
		return nil, problem.New(problem.Denied, "this preview link reads only workspace %s", preview).Try("ask for that workspace")
	}
	if name == "" || name == content.Live {
		return op.liveBranch(), nil
	}
	if err := op.needUser(); err != nil {
		return nil, err
	}
	if op.branch != nil && op.branch.name() == name {
		return op.branch, nil
	}
	b, err := op.load(name)
	if err != nil {
		return nil, err
	}
	if b == nil {
		return nil, op.noSuchWorkspace(name)
	}
	if refusal := b.admit(); refusal != nil {
		return nil, refusal
	}
	if op.branch = b; !op.writes {
		return b, nil
	}
	if err := b.repair(); err != nil {
		return nil, err
	}
	return b, b.saveFolder()
}

// openWorkspace is open for a request that makes no sense on live.
func (op *operation) openWorkspace(name Name) (*branch, error) {
	if name == "" || name == content.Live {
		return nil, op.needWorkspace()
	}
	return op.open(name)
}

// openOwn is openWorkspace for what only its members may do.
func (op *operation) openOwn(name Name) (*branch, error) {
	b, err := op.openWorkspace(name)
	if err == nil && b.guest {
		return nil, op.guard.NeedMembership(name)
	}
	return b, err
}

// admit lets in the workspace's members, and as guests those who review its drafts.
func (b *branch) admit() error {
	refusal := b.op.guard.NeedMembership(b.name())
	if b.guest = refusal != nil; b.guest && !slices.ContainsFunc(b.State.Drafts, b.shows) {
		return refusal
	}
	return nil
}

func (b *branch) name() Name { return b.State.Name }

func (b *branch) isLive() bool { return b.name() == content.Live }

func (b *branch) review(d *draft.Draft) guard.Review { return b.op.guard.Review(d, b.Places(d)...) }

// reads reports whether the user may read the file at a path of the workspace.
func (b *branch) reads(path Path) bool {
	if b.isLive() {
		return b.op.readsAll || b.op.guard.ReadsPublished(path)
	}
	return (b.op.readsAll || b.op.guard.Allows(acl.Read, b.PlaceOf(path))) && !b.op.guard.ShutOut(b.Sides, path)
}

// shows reports whether the user may see a draft.
func (b *branch) shows(d *draft.Draft) bool {
	if b.guest && !b.op.guard.Named(b.review(d)) {
		return false
	}
	return (b.op.readsAll || b.op.guard.Allows(acl.Read, b.LivePlace(d))) && !b.op.guard.ShutOut(b.Sides, d.Path())
}

// showsFile reports whether the user may see the workspace's file at path.
func (b *branch) showsFile(path Path) bool {
	if d := b.State.At(path); d != nil {
		return b.shows(d)
	}
	return b.reads(path)
}

// plan merges every draft into live.
func (b *branch) plan() (*merge.Plan, error) {
	return merge.Drafts(b.op.batch, b.Sides, b.State.Drafts)
}
