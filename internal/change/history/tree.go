package history

import (
	"cmp"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// BuildTree builds a record's version tree from its published entries (oldest first),
// its versions in workspaces, and its notes.
func BuildTree(entries []Entry, unpublished []*Version, notes Notes) Tree {
	b := treeBuilder{
		byName:    map[content.Version]*Version{},
		byFile:    map[repo.Hash]*Version{},
		bases:     map[*Version]*Version{},
		forgotten: map[*Version]bool{},
	}
	for _, e := range entries {
		b.addPublished(e)
	}
	published := len(b.tree)
	if published > 0 && b.lastPublished.Kind != draft.Deleted {
		b.lastPublished.Status = status.Published
	}
	for _, s := range notes.Snapshots {
		// A snapshot of a published version that is not here is of an earlier record with this ID.
		ofAnotherRecord := s.Workspace == content.Live && s.Parent != "" && b.byName[s.Parent] == nil
		if !ofAnotherRecord {
			b.add(s.version())
		}
	}
	for _, v := range unpublished {
		if b.byName[v.Name] == nil {
			b.add(v)
		}
	}
	for _, a := range notes.Amendments {
		if v := b.target(a.Act); v != nil {
			v.File.File = a.File
			v.Amendments = append(v.Amendments, a)
		}
	}
	for _, act := range notes.Forgotten {
		if v := b.target(act); v != nil && v.Status != status.Published {
			b.forgotten[v] = true
		}
	}
	b.forgetInDeletions(published)
	b.linkParents()
	return b.sorted(published)
}

func (s Snapshot) version() *Version {
	return &Version{
		Name: s.Version, Parent: s.Parent, Base: s.Base, Status: status.Archived, File: s.File,
		Workspace: s.Workspace, Time: s.Time, Title: s.Title, Authors: []content.User{s.User},
	}
}

type treeBuilder struct {
	tree          Tree // the published versions, oldest first, and then the rest
	byName        map[content.Version]*Version
	byFile        map[repo.Hash]*Version // the latest published version with each file
	bases         map[*Version]*Version  // the parent to fall back on, if a version's own is not here
	forgotten     map[*Version]bool
	lastPublished *Version
}

// addPublished adds a version or, for an edit in place, updates the last one.
func (b *treeBuilder) addPublished(e Entry) {
	if !e.InPlace || b.lastPublished == nil {
		v := &Version{
			Name: e.Version, Parent: e.Parent, Base: e.Base, Number: len(b.tree) + 1, Status: status.PreviouslyPublished,
			Kind: e.Kind, From: e.From, Workspace: cmp.Or(e.Workspace, content.Live), Time: e.Time, Title: e.Title,
			Authors: e.Authors, Approvers: e.Approvers, Comments: e.Comments, Trail: e.Trail, Discussion: e.Discussion,
		}
		if b.byName[v.Name] != nil {
			v.Name = versionOf(e.Commit) // a workspace that was brought back can publish one draft twice
		}
		b.add(v)
		b.lastPublished = v
	}
	v := b.lastPublished
	v.File = e.Placed()
	v.Entries = append(v.Entries, e)
	b.byFile[e.File.Hash] = v
	b.byName[e.Version] = v
}

func (b *treeBuilder) add(v *Version) {
	b.tree = append(b.tree, v)
	b.byName[v.Name] = v
	b.bases[v] = cmp.Or(b.byFile[v.Base], b.lastPublished)
}

// target returns the version that was acted on, or nil if it is another record's.
func (b *treeBuilder) target(act Act) *Version {
	if v := b.byName[act.Version]; v != nil && v.FirstPath() == act.Path {
		return v
	}
	return nil
}

// forgetInDeletions keeps a deletion from holding the file of a forgotten version.
// It holds the last version that is remembered instead, or is forgotten too.
func (b *treeBuilder) forgetInDeletions(published int) {
	var remembered repo.File
	for i, v := range b.tree[:published] {
		holdsForgotten := v.Kind == draft.Deleted && i > 0 && b.forgotten[b.tree[i-1]]
		switch {
		case holdsForgotten && remembered.IsZero():
			b.forgotten[v] = true
		case holdsForgotten:
			v.Entries[0].File = remembered
			if len(v.Amendments) == 0 {
				v.File.File = remembered
			}
		case !b.forgotten[v]:
			remembered = v.Entries[len(v.Entries)-1].File
		}
	}
}

// linkParents gives each version its parent, skipping those that are forgotten or hidden from the user.
func (b *treeBuilder) linkParents() {
	parents := make(map[*Version]*Version, len(b.tree))
	for _, v := range b.tree {
		parent := b.byName[v.Parent]
		if parent == nil || parent == v {
			parent = b.bases[v]
		}
		parents[v] = parent
	}
	for _, v := range b.tree {
		parent := parents[v]
		// The steps are counted because stored parents could form a cycle.
		for steps := 0; b.forgotten[parent] && steps < len(b.tree); steps++ {
			parent = parents[parent]
		}
		v.Parent = ""
		if parent != nil {
			v.Parent = parent.Name
		}
	}
}

// sorted puts the unpublished versions among the published ones by time. Live's
// order stands whatever its clocks said, and no version comes before its parent.
func (b *treeBuilder) sorted(published int) Tree {
	others := slices.Clone(b.tree[published:])
	slices.SortStableFunc(others, func(x, y *Version) int { return x.Time.Compare(y.Time) })
	var tree Tree
	placed := make(map[*Version]bool, len(b.tree))
	var place func(v *Version)
	place = func(v *Version) {
		if v != nil && !placed[v] && !b.forgotten[v] {
			placed[v] = true
			place(b.byName[v.Parent])
			tree = append(tree, v)
		}
	}
	for _, v := range b.tree[:published] {
		for len(others) > 0 && others[0].olderThan(v, placed[b.byName[others[0].Parent]]) {
			place(others[0])
			others = others[1:]
		}
		place(v)
	}
	for _, v := range others {
		place(v)
	}
	slices.Reverse(tree)
	return tree
}

// olderThan reports whether an unpublished version is older than a published one. Times are to the second.
func (v *Version) olderThan(published *Version, parentPlaced bool) bool {
	if v.Time.Equal(published.Time) {
		return parentPlaced && v.Status == status.Archived
	}
	return v.Time.Before(published.Time)
}
