package txn

import (
	"slices"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/intake"
	"github.com/stet-content/stet/internal/store/ledger"
	"github.com/stet-content/stet/internal/store/tracking"
	"github.com/stet-content/stet/repo"
)

// Rewritten says that the hosted branch does not continue live.
func Rewritten() problem.Problem {
	return problem.New(problem.Failed, "the upstream's branch does not continue live: it was rewritten, or has another history; syncing and publishing have stopped").
		Try("put the branch back, or have an admin follow it as it is, which keeps every draft: %s", problem.Stet("sync", "--reset").ByOthers())
}

// startTracking sends the host what the site published while it did not track it.
// If live is ahead of tip in any other way, the branch was rewritten.
func (x *Exchange) startTracking(live, tip repo.Hash) error {
	commits, err := x.unsent(live, tip)
	if err != nil {
		return err
	}
	if len(commits) == 0 {
		x.Site.Upstream.NoteRewritten()
		return Rewritten()
	}
	push := &tracking.Push{Live: live, Onto: tip}
	if err := x.write(func(tx *Tx) error { return storeCopies(tx, push, commits) }); err != nil {
		return err
	}
	if err := x.send(push); err != nil {
		return err
	}
	x.Sent = len(commits)
	_, err = x.uncancelled(Operator(x.Site, ""), func(tx *Tx) error { return land(tx, push) })
	return err
}

// unsent returns the commits by which live continues tip, oldest first, if the host never had any of them.
func (x *Exchange) unsent(live, tip repo.Hash) ([]repo.Hash, error) {
	line, err := x.Site.Line(x.Site.Repo)
	if err != nil {
		return nil, err
	}
	var commits []repo.Hash
	for at := live; at != tip; {
		note, err := line.Note(at)
		if err != nil || note.Hosted || at.IsZero() {
			return nil, err
		}
		commit, err := line.Commit(at)
		if err != nil {
			return nil, err
		}
		commits = append(commits, at)
		at = intake.FirstParent(commit)
	}
	slices.Reverse(commits)
	return commits, nil
}

// storeCopies makes push send a copy of each commit. A publish's own has comments and dropped
// values in its trailers, and a workspace's commits below it, so the copy is as if the site had been tracking.
func storeCopies(tx *Tx, push *tracking.Push, commits []repo.Hash) error {
	push.Commit = push.Onto
	var copies []repo.Hash
	for _, hash := range commits {
		commit, err := tx.Line.Commit(hash)
		if err != nil {
			return err
		}
		inForce, err := tx.Line.InForce(hash)
		if err != nil {
			return err
		}
		push.Message = ""
		entry, isPublish := ledger.Parse(commit.Message)
		if !isPublish && intake.FirstParent(commit) == push.Commit {
			push.Commit = hash // an imported commit, which can go as it is
			continue
		}
		if isPublish {
			push.Message = commit.Message
			commit.Message = entry.HostedMessage()
		}
		commit.Parents = []repo.Hash{push.Commit}
		push.Commit = tx.Batch.AddCommit(commit)
		tx.Line.Add(push.Commit, tracking.Note{Message: push.Message, InForce: inForce})
		copies = append(copies, push.Commit)
	}
	if err := storeNotes(tx, copies...); err != nil {
		return err
	}
	return startFlight(tx, push)
}
