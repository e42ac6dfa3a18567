package builds

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/outbound/build"
	"github.com/stet-content/stet/internal/rules/policy"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/repo"
)

// work does the runs that wait in name's queue.
func work(ctx context.Context, s *site.Site, name content.Workspace) {
	s.Builds.Work(ctx, name, func(ctx context.Context, name content.Workspace, checkout *repo.Repo) (job build.Job, err error) {
		_, err = txn.Begin(ctx, txn.Operator(s, ""), false, func(tx *txn.Tx) error {
			job, err = prepare(tx, name, checkout)
			return err
		})
		return job, err
	})
	// A request for a preview takes no lock, so it can cross its workspace's delete.
	removeIfGone(s, name)
}

func prepare(tx *txn.Tx, name content.Workspace, checkout *repo.Repo) (build.Job, error) {
	job := build.Job{Source: build.Source{Live: tx.Live.Commit}, Commit: tx.Live.Commit}
	if name == content.Live {
		return job, nil
	}
	w, err := tx.Load(name)
	if w == nil {
		return job, cmp.Or(err, tx.NoSuchWorkspace(name))
	}
	job.Source.Drafts = draft.DigestOf(w.State.Drafts)

	// What is outside the roots is the generator's own code and settings.
	var chosen []*draft.Draft
	for _, d := range w.State.Drafts {
		if isInRoots(w, d) {
			chosen = append(chosen, d)
		} else {
			job.Notes = append(job.Notes, fmt.Sprintf("left out %q, which is outside content.roots", d.Path()))
		}
	}
	plan, err := merge.Drafts(tx.Batch, w.Sides, chosen)
	if err != nil {
		return job, err
	}
	describe(plan, &job)
	if plan.Tree != tx.Live.Hash {
		job.Commit, err = writeCommit(w, plan.Tree, job.Authors, checkout)
	}
	return job, err
}

func isInRoots(w *txn.Workspace, d *draft.Draft) bool {
	isOutside := func(path content.Path) bool { return path != "" && !w.Live.Policy.Names.InRoots(path) }
	// Live may have moved the record, and the draft would follow it there.
	return !slices.ContainsFunc(append(w.Places(d), d.Base.Path, d.Work.Path), isOutside)
}

// describe tells the job what the merge changes, who wrote that, and where each record will be.
func describe(plan *merge.Plan, job *build.Job) {
	result := plan.Live.Other(plan.Tree)
	job.Routes = map[content.Path]string{}
	for _, outcome := range plan.Outcomes {
		d := outcome.Draft
		if d == nil {
			d = outcome.Carrier.Draft
		}
		// Even a draft with a conflict may leave something in the tree.
		for _, author := range d.Authors {
			job.Authors = draft.WithUser(job.Authors, author)
		}
		if outcome.Blocked() {
			job.Notes = append(job.Notes, fmt.Sprintf("left out %q, which cannot be merged with live; stet status says why", d.Path()))
			continue
		}
		if !outcome.Idle() {
			job.Changes = append(job.Changes, build.Change{
				ID:      outcome.Key.ID,
				Lang:    outcome.Key.Lang,
				Path:    outcome.Path(),
				From:    outcome.MovedFrom(),
				Change:  outcome.Kind(),
				Authors: d.Authors,
			})
		}
		if outcome.Draft == nil || outcome.Result.IsZero() {
			continue
		}
		if route := routeOf(result, outcome.Result.Path, outcome.Key.ID); route != "" {
			job.Routes[d.Path()] = route
		}
	}
}

// routeOf returns the way from a build's address to the record at path, or "".
func routeOf(tree index.Tree, path content.Path, id content.ID) string {
	if !tree.Policy.TypeOf(path).HasURL() {
		return ""
	}
	entry := tree.Entry(path)
	if entry == nil {
		return ""
	}
	fields := []*record.Value{tree.Fields(entry), tree.Fields(tree.Entry(entry.Original))}
	return tree.Policy.Route(policy.Routed{Path: path, ID: id, Fields: fields})
}

// writeCommit writes tree, as a child of live, to the checkout's repository.
// The site's own gets nothing, so a preview's objects go when its checkout does.
func writeCommit(w *txn.Workspace, tree repo.Hash, authors []content.User, checkout *repo.Repo) (repo.Hash, error) {
	batch := checkout.Batch()
	files := map[content.Path]repo.File{}
	for _, change := range w.Live.Diff(tree) {
		if !change.New.IsZero() || files[change.Path].IsZero() {
			files[change.Path] = change.New
		}
		if change.New.IsZero() || change.New.Mode == repo.Submodule {
			continue
		}
		// Only a file that the merge has made is not stored yet.
		if _, err := checkout.Size(change.New.Hash); err != nil {
			batch.AddBlob(w.Live.Data(change.New))
		}
	}
	copied, err := batch.EditTree(w.Live.Hash, files)
	if err != nil {
		return repo.Hash{}, err
	}
	author := w.State.Creator
	if len(authors) > 0 {
		author = authors[0]
	}
	commit := batch.AddCommit(repo.Commit{
		Tree:      copied,
		Parents:   []repo.Hash{w.Live.Commit},
		Author:    w.Tx.Signature(author),
		Committer: w.Tx.Signature(author),
		Message:   "Preview of " + string(w.Name()) + "\n",
	})
	return commit, batch.Flush()
}
