package history

import (
	"cmp"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/ledger"
	"github.com/stet-content/stet/repo"
)

// follow adds the commit that comes after p.tip.
func (p *Past) follow(s store, hash repo.Hash) error {
	commit, err := p.objects.Commit(hash)
	if err != nil {
		return err
	}
	var parent repo.Commit
	if len(commit.Parents) > 0 {
		if parent, err = p.objects.Commit(commit.Parents[0]); err != nil {
			return err
		}
	}
	published, _ := ledger.Parse(commit.Message)
	origin := originOf(p.tip+1, hash, commit)
	if origin.Plain {
		published.Changes = p.plainChanges(hash, commit, parent.Tree)
	}
	entries := make([]Entry, len(published.Changes))
	for i, change := range published.Changes {
		e := Entry{Change: change, Origin: origin, File: p.live.Other(commit.Tree).File(change.Path)}
		if e.Deleted() {
			e.File = p.live.Other(parent.Tree).File(change.Path)
		}
		thread, err := p.threadOf(s, e)
		if err != nil {
			return err
		}
		e.Thread = cmp.Or(thread, newThread(origin.Seq, i))
		entries[i] = e
	}
	p.tip++
	return s.add(p.tip, hash, entries)
}

func originOf(seq Seq, hash repo.Hash, commit repo.Commit) Origin {
	head, ours := ledger.Head(commit.Message)
	title, _, _ := strings.Cut(head.Message, "\n")
	origin := Origin{Seq: seq, Commit: hash, Time: commit.Committer.When.UTC(), Title: title, Publisher: head.Publisher, Workspace: head.Workspace}
	// The first commit of a shallow clone holds more than its trailers name.
	if !ours || len(commit.Parents) == 0 {
		origin.Plain, origin.Publisher, origin.Workspace = true, content.User(commit.Committer.Name), ""
		origin.Time = commit.Author.When.UTC()
	}
	return origin
}

// threadOf returns the thread that e goes on with, if any.
func (p *Past) threadOf(s store, e Entry) (Thread, error) {
	if e.Kind != draft.New {
		return s.lastAt(cmp.Or(e.From, e.Path), p.tip), nil
	}
	thread := s.lastDeleted(e.Key(), p.tip)
	if e.Plain {
		thread = s.lastAt(e.Path, p.tip)
	}
	last, err := s.entry(thread, p.tip)
	if err != nil || !last.Deleted() {
		return 0, err
	}
	if last.Path == e.Path {
		return thread, nil
	}
	// Elsewhere only a restore goes on with it. To take a deleted record's ID
	// must not be a way to read that record.
	entries, err := s.entries(thread, p.tip)
	if !slices.ContainsFunc(entries, func(old Entry) bool { return old.Version == e.Parent }) {
		return 0, err
	}
	return thread, err
}

// plainChanges says what a commit without trailers did. Each version is named after the commit.
func (p *Past) plainChanges(hash repo.Hash, commit repo.Commit, parent repo.Hash) []ledger.Change {
	old := p.live.Other(parent)
	files := old.Diff(commit.Tree)
	sides := merge.NewSides(p.live, old, &draft.State{})
	renamed, left := renames(sides, files), map[content.Path]bool{}
	for _, from := range renamed {
		left[from] = true
	}
	var changes []ledger.Change
	for _, file := range files {
		change := ledger.Change{
			Kind: draft.Modified, Path: file.Path, From: renamed[file.Path],
			Version: versionOf(hash), Authors: []content.User{content.User(commit.Author.Name)},
		}
		switch {
		case left[file.Path]:
			continue
		case change.From != "":
			change.Kind = draft.Moved
		case file.Old.IsZero():
			change.Kind = draft.New
		case file.New.IsZero():
			key := p.keyIn(old, file.Path)
			change.Kind, change.ID, change.Lang = draft.Deleted, key.ID, key.Lang
		}
		changes = append(changes, change)
	}
	return changes
}

// renames returns where each renamed file came from, pairing them as a save does.
func renames(sides *merge.Sides, files []repo.Change) map[content.Path]content.Path {
	files = slices.DeleteFunc(slices.Clone(files), func(c repo.Change) bool { return !c.Old.IsZero() && !c.New.IsZero() })
	adds := slices.ContainsFunc(files, func(c repo.Change) bool { return c.Old.IsZero() })
	if !adds || !slices.ContainsFunc(files, func(c repo.Change) bool { return c.New.IsZero() }) {
		return nil
	}
	renamed := map[content.Path]content.Path{}
	for _, e := range (&edit.Editor{Sides: sides}).Pair(files) {
		if e.Moves() {
			renamed[e.To.Path] = e.From.Path()
		}
	}
	return renamed
}

func versionOf(commit repo.Hash) content.Version {
	const digits = 12
	return content.Version(commit.String()[:digits])
}
