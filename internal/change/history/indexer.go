package history

import (
	"cmp"
	"context"
	"slices"
	"strings"

	bolt "go.etcd.io/bbolt"

	"github.com/stet-content/stet/internal/base/cache"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/progress"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/internal/store/ledger"
	"github.com/stet-content/stet/repo"
)

// layout changes with what is stored, so that a file from another version is rebuilt.
const layout = "history-1 "

// commitsPerWrite bounds the memory of catching up, and what an interruption loses.
const commitsPerWrite = 500

// An indexer brings the cache up to live's commit.
type indexer struct {
	db   *cache.DB
	live *index.View
	tip  Seq // the last commit that the cache has, or 0 if it must be rebuilt
}

func (in *indexer) catchUp(ctx context.Context) error {
	missing, err := in.missingCommits(ctx)
	if err != nil {
		return err
	}
	done := 0
	for commits := range slices.Chunk(missing, commitsPerWrite) {
		if len(missing) > commitsPerWrite {
			progress.Report(ctx, "reading history", done, len(missing))
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := in.addCommits(commits); err != nil {
			return err
		}
		done += len(commits)
	}
	return nil
}

// shape is all that the file depends on beside the commits: renames in plain
// commits are followed by today's ID fields and languages.
func (in *indexer) shape() string { return layout + in.live.Policy.Shape() }

// missingCommits returns the commits that the cache lacks, oldest first, and sets
// in.tip to the one before them. A cache of another history lacks them all.
func (in *indexer) missingCommits(ctx context.Context) (commits []repo.Hash, err error) {
	err = readStore(in.db, func(s store) error {
		usable := s.shape() == in.shape()
		for at := in.live.Commit; !at.IsZero(); {
			var seq Seq
			if usable {
				seq = s.seqOf(at)
			}
			// The cache serves a reader of any commit that it has, but can only grow from its last.
			if seq != 0 {
				if at == in.live.Commit || seq == s.last() {
					in.tip = seq
					return nil
				}
			}
			commit := in.live.ReadCommit(at)
			if err := cmp.Or(in.live.Err(), ctx.Err()); err != nil {
				return err
			}
			commits = append(commits, at)
			at = firstParent(commit)
		}
		return nil
	})
	slices.Reverse(commits)
	return commits, err
}

func firstParent(commit repo.Commit) repo.Hash {
	if len(commit.Parents) == 0 {
		return repo.Hash{}
	}
	return commit.Parents[0]
}

// addCommits adds commits in one transaction.
func (in *indexer) addCommits(commits []repo.Hash) error {
	return in.db.Update(func(tx *bolt.Tx) error {
		s := store{tx}
		if in.tip == 0 {
			if err := s.reset(in.shape()); err != nil {
				return err
			}
		}
		for _, commit := range commits {
			if err := in.addCommit(s, commit); err != nil {
				return err
			}
		}
		return in.live.Err()
	})
}

// addCommit adds the commit that comes after in.tip.
func (in *indexer) addCommit(s store, hash repo.Hash) error {
	commit := in.live.ReadCommit(hash)
	var parent repo.Commit
	if len(commit.Parents) > 0 {
		parent = in.live.ReadCommit(commit.Parents[0])
	}
	if err := in.live.Err(); err != nil {
		return err
	}
	published, _ := ledger.Parse(commit.Message)
	origin := originOf(in.tip+1, hash, commit)
	if origin.Plain {
		published.Changes = in.plainChanges(hash, commit, parent.Tree)
	}
	entries := make([]Entry, len(published.Changes))
	for i, change := range published.Changes {
		e := Entry{Change: change, Origin: origin, File: in.live.Other(commit.Tree).File(change.Path)}
		if e.Deleted() {
			e.File = in.live.Other(parent.Tree).File(change.Path)
		}
		thread, err := in.threadOf(s, e)
		if err != nil {
			return err
		}
		e.Thread = cmp.Or(thread, newThread(origin.Seq, i))
		entries[i] = e
	}
	in.tip++
	return s.add(in.tip, hash, entries)
}

func originOf(seq Seq, hash repo.Hash, commit repo.Commit) Origin {
	head, byStet := ledger.Head(commit.Message)
	title, _, _ := strings.Cut(head.Message, "\n")
	origin := Origin{Seq: seq, Commit: hash, Time: commit.Committer.When.UTC(), Title: title, Publisher: head.Publisher, Workspace: head.Workspace}
	if head.Upstream {
		origin.Upstream = true
		origin.Workspace = ""
	}
	// The first commit of a shallow clone holds more than its trailers name.
	if !byStet || len(commit.Parents) == 0 {
		origin.Plain = true
		origin.Publisher = content.User(commit.Committer.Name)
		origin.Workspace = ""
		origin.Time = commit.Author.When.UTC()
	}
	return origin
}

// threadOf returns the thread that e continues, or 0 if it starts one.
func (in *indexer) threadOf(s store, e Entry) (Thread, error) {
	if e.Kind != draft.New {
		return s.lastAt(cmp.Or(e.From, e.Path), in.tip), nil
	}
	thread := s.lastDeleted(e.Key(), in.tip)
	if e.Plain {
		thread = s.lastAt(e.Path, in.tip)
	}
	last, err := s.entry(thread, in.tip)
	if err != nil || !last.Deleted() {
		return 0, err
	}
	if last.Path == e.Path {
		return thread, nil
	}
	// At another path, only a restore continues the thread. Otherwise, reusing a
	// deleted record's ID would be a way to read that record's history.
	entries, err := s.entries(thread, in.tip)
	if !slices.ContainsFunc(entries, func(old Entry) bool { return old.Version == e.Parent }) {
		return 0, err
	}
	return thread, err
}
