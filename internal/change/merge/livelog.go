package merge

import (
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/ledger"
	"github.com/stet-content/stet/repo"
)

// A liveLog is what others' publishes have done to paths since the workspace last
// took live in. It follows the files that have no lasting ID, such as assets.
type liveLog struct {
	// events has the moves from, the deletes at and the additions at each path, oldest first.
	events   map[content.Path][]pathEvent
	restored map[content.Key]bool // the deleted records that were brought back
}

// A pathEvent is what one publish did to the file at a path.
type pathEvent struct {
	publish int // counted from 1
	kind    draft.Kind
	to      content.Path // where a moved file went
}

// log reads the commits that the workspace is behind by, once. It is asked only
// about a file that live has changed, and that no ID finds.
func (s *Sides) log() *liveLog {
	if s.liveLog != nil {
		return s.liveLog
	}
	s.liveLog = &liveLog{events: map[content.Path][]pathEvent{}, restored: map[content.Key]bool{}}
	for i, entry := range publishesSinceUpdate(s) {
		// The workspace's files show its own publishes already.
		if entry.Workspace == s.State.Name {
			continue
		}
		for _, change := range entry.Changes {
			s.liveLog.add(i+1, change)
		}
	}
	return s.liveLog
}

// publishesSinceUpdate returns the publishes that the workspace lacks, oldest first.
func publishesSinceUpdate(s *Sides) []ledger.Entry {
	if s.State.Live.IsZero() || s.Live.Commit.IsZero() {
		return nil
	}
	var entries []ledger.Entry
	for at := s.Live.Commit; at != s.State.Live; {
		commit := s.Live.ReadCommit(at)
		if len(commit.Parents) == 0 {
			return nil // the workspace comes from another history, or a later live
		}
		at = commit.Parents[0]
		entry, isPublish := ledger.Parse(commit.Message)
		if !isPublish {
			entry.Changes = renames(s.Live.Other(s.Live.ReadCommit(at).Tree).Diff(commit.Tree))
		}
		entries = append(entries, entry)
	}
	slices.Reverse(entries)
	return entries
}

// renames finds the files that a commit made without Stet moved and left as they were.
func renames(files []repo.Change) []ledger.Change {
	left := map[repo.Hash][]content.Path{}
	for _, c := range files {
		if !c.Old.IsZero() && c.Old.Hash != c.New.Hash {
			left[c.Old.Hash] = append(left[c.Old.Hash], c.Path)
		}
	}
	var moves []ledger.Change
	for _, c := range files {
		if from := left[c.New.Hash]; len(from) == 1 && c.Old.Hash != c.New.Hash {
			moves = append(moves, ledger.Change{Kind: draft.Moved, From: from[0], Path: c.Path})
			delete(left, c.New.Hash)
		}
	}
	return moves
}

func (l *liveLog) add(publish int, change ledger.Change) {
	if change.Restored {
		l.restored[content.Key{ID: change.ID, Lang: change.Lang}] = true
	}
	switch change.Kind {
	case draft.Moved:
		l.events[change.From] = append(l.events[change.From], pathEvent{publish, change.Kind, change.Path})
	case draft.New, draft.Deleted:
		l.events[change.Path] = append(l.events[change.Path], pathEvent{publish: publish, kind: change.Kind})
	case draft.Modified:
	}
}

// follow returns where live has the file that was at path, or "" if it has deleted
// it, and whether it ever moved. A file that is added where one was deleted takes its place.
func (l *liveLog) follow(path content.Path) (now content.Path, moved bool) {
	deleted := false
	arrived := 0 // the publish that moved the file to path
	for events := l.events[path]; len(events) > 0; {
		event := events[0]
		events = events[1:]
		switch {
		case event.publish <= arrived:
		case event.kind == draft.Deleted:
			deleted = true
		case event.kind == draft.New:
			// Unless the file was deleted, this one came as the file moved away.
			deleted = false
		case !deleted:
			path, moved = event.to, true
			arrived = event.publish
			events = l.events[path]
		}
	}
	if deleted {
		return "", moved
	}
	return path, moved
}
