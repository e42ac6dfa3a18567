package tracking

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

const (
	pushes repo.Ref = "refs/stet/upstream/pushes/"
	// A push is in flight until the host has answered it, or a later fetch. It is then
	// late for as long as the branch has not moved, and so could still take it.
	inFlight = pushes + "in-flight/"
	late     = pushes + "late/"

	pushFile content.Path = "push.json"
)

// A Push is a publish on its way to the host. It is stored before it is sent, with all that finishing it needs.
type Push struct {
	Commit repo.Hash `json:"commit"`
	// Live is what was live, and Onto the host's tip. They differ only when a site starts to track.
	Live repo.Hash `json:"live"`
	Onto repo.Hash `json:"onto,omitzero"`
	// Message is for the commit's note.
	Message string `json:"message,omitempty"`

	// The publish takes Workspace from State to NextState, if nothing else has changed it.
	Workspace content.Workspace `json:"workspace,omitempty"`
	State     repo.Hash         `json:"state,omitzero"`
	NextState repo.Hash         `json:"next_state,omitzero"`
	// Drafts has the digest of each draft that it takes out of the workspace.
	Drafts map[content.Version]content.Digest `json:"drafts,omitempty"`

	ref    repo.Ref
	stored repo.Hash
}

// Pushes returns the pushes whose outcome is open. The one in flight, if any, is first.
func Pushes(r *repo.Repo) ([]*Push, error) { return pushesUnder(r, pushes) }

// InFlight returns the push that is in flight, or nil.
func InFlight(r *repo.Repo) (*Push, error) {
	all, err := pushesUnder(r, inFlight)
	if len(all) == 0 {
		return nil, err
	}
	return all[0], err
}

func pushesUnder(r *repo.Repo, prefix repo.Ref) ([]*Push, error) {
	refs, err := r.Refs(prefix)
	if err != nil {
		return nil, err
	}
	var all []*Push
	for _, ref := range slices.Sorted(maps.Keys(refs)) {
		p := &Push{ref: ref, stored: refs[ref]}
		if err := p.read(r); err != nil {
			return nil, fmt.Errorf("cannot read %s: %w", ref, err)
		}
		all = append(all, p)
	}
	return all, nil
}

func (p *Push) read(r *repo.Repo) error {
	commit, err := r.Commit(p.stored)
	if err != nil {
		return err
	}
	file, err := r.Lookup(commit.Tree, pushFile)
	if err != nil {
		return err
	}
	return readJSON(r, file, p)
}

// Stage returns the update that stores p as in flight. Its commit keeps those that p names from git gc.
func (p *Push) Stage(batch *repo.Batch, by repo.Signature) (repo.RefUpdate, error) {
	tree, err := batch.EditTree(repo.Hash{}, map[content.Path]repo.File{pushFile: addJSON(batch, *p)})
	p.ref = inFlight + repo.Ref(p.Commit.String())
	p.stored = batch.AddCommit(repo.Commit{
		Tree:      tree,
		Parents:   []repo.Hash{p.Commit, p.NextState},
		Author:    by,
		Committer: by,
		Message:   "Push " + p.Commit.Short() + "\n",
	})
	return repo.RefUpdate{Ref: p.ref, New: p.stored}, err
}

// IsLate reports whether a fetch has found the host without p, since it was sent.
func (p *Push) IsLate() bool { return strings.HasPrefix(string(p.ref), string(late)) }

// MarkLate returns the updates that take p out of flight, and keep it in case it still lands.
func (p *Push) MarkLate(r *repo.Repo) ([]repo.RefUpdate, error) {
	ref := late + repo.Ref(p.Commit.String())
	old, err := r.Ref(ref) // two tries within a second make the same commit
	return []repo.RefUpdate{{Ref: ref, Old: old, New: p.stored}, p.Forget()}, err
}

// Forget returns the update that removes p.
func (p *Push) Forget() repo.RefUpdate { return repo.RefUpdate{Ref: p.ref, Old: p.stored} }

// Carries reports whether p publishes exactly d. A nil Push carries nothing.
func (p *Push) Carries(d *draft.Draft) bool {
	if p == nil || d == nil {
		return false
	}
	digest, found := p.Drafts[d.Version]
	return found && digest == d.Digest()
}

// IsStored reports whether p is still stored as it was read.
func (p *Push) IsStored(r *repo.Repo) (bool, error) {
	stored, err := r.Ref(p.ref)
	return stored == p.stored, err
}
