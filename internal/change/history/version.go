package history

import (
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// A Version is one node of a record's tree.
type Version struct {
	Name, Parent content.Version
	// Number counts the record's published versions from 1. Any other has 0.
	Number int
	Status status.Status
	Kind   draft.Kind
	// File is the content, after any amendment. For a deletion it is what was deleted.
	File draft.Placed
	From content.Path

	Workspace content.Workspace
	Time      time.Time
	Title     string
	Authors   []content.User
	Approvers []content.User
	Comments  []draft.Comment
	Trail     []draft.Step
	// Discussion is the blob with its other comments.
	Discussion repo.Hash
	// Entries are its publish and then its edits in place. They are none if it was never live.
	Entries    []Entry
	Amendments []Amendment

	// Base is the file it was made from, which says what its parent is if Parent does not.
	Base repo.Hash
}

// A Tree is a record's versions, newest first.
type Tree []*Version

// Content returns the version's file, which for a deletion is none.
func (v *Version) Content() draft.Placed {
	if v.Kind == draft.Deleted {
		return draft.Placed{}
	}
	return v.File
}

// FirstPath returns where the version was when it was made.
func (v *Version) FirstPath() content.Path {
	if len(v.Entries) > 0 {
		return v.Entries[0].Path
	}
	return v.File.Path
}

// Past reports whether the version is neither published nor being worked on.
func (v *Version) Past() bool {
	return v.Status == status.PreviouslyPublished || v.Status == status.Archived
}

// Newest returns a workspace's draft, or else the last version that went live. The tree is not empty.
func (t Tree) Newest(in content.Workspace) *Version {
	for _, v := range t {
		if v.Status.Pending() && v.Workspace == in {
			return v
		}
	}
	for _, v := range t {
		if v.Number > 0 {
			return v
		}
	}
	return t[0]
}
