package history

import (
	"cmp"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// Grow returns the tree of a record's published entries, oldest first, its
// versions in workspaces, and its notes.
func Grow(entries []Entry, unpublished []*Version, notes Notes) Tree {
	g := grower{named: map[content.Version]*Version{}, byFile: map[repo.Hash]*Version{}, bases: map[*Version]*Version{}}
	for _, e := range entries {
		g.publish(e)
	}
	published := slices.Clone(g.tree)
	if n := len(published); n > 0 && published[n-1].Kind != draft.Deleted {
		published[n-1].Status = status.Published
	}
	for _, s := range notes.Snapshots {
		// One taken of a published version that is not here is of another record, which had this ID.
		if s.Workspace != content.Live || s.Parent == "" || g.named[s.Parent] != nil {
			g.add(s.version())
		}
	}
	for _, v := range unpublished {
		if g.named[v.Name] == nil {
			g.add(v)
		}
	}
	for _, a := range notes.Amendments {
		if v := g.object(a.Act); v != nil {
			v.File.File, v.Amendments = a.File, append(v.Amendments, a)
		}
	}
	g.link(notes.Forgotten)
	return g.sorted(len(published))
}

func (s Snapshot) version() *Version {
	return &Version{
		Name: s.Version, Parent: s.Parent, Base: s.Base, Status: status.Archived, File: s.File,
		Workspace: s.Workspace, Time: s.Time, Title: s.Title, Authors: []content.User{s.User},
	}
}

type grower struct {
	tree      Tree // oldest first
	named     map[content.Version]*Version
	byFile    map[repo.Hash]*Version // the latest published version with each file
	bases     map[*Version]*Version
	last      *Version // published
	forgotten map[*Version]bool
}

func (g *grower) publish(e Entry) {
	if !e.InPlace || g.last == nil {
		v := &Version{
			Name: e.Version, Parent: e.Parent, Base: e.Base, Number: len(g.tree) + 1, Status: status.PreviouslyPublished,
			Kind: e.Kind, From: e.From, Workspace: cmp.Or(e.Workspace, content.Live), Time: e.Time, Title: e.Title,
			Authors: e.Authors, Approvers: e.Approvers, Comments: e.Comments,
		}
		if g.named[v.Name] != nil {
			v.Name = versionOf(e.Commit) // a workspace that was brought back can publish one draft twice
		}
		g.add(v)
		g.last = v
	}
	g.last.File, g.last.Entries = e.Placed(), append(g.last.Entries, e)
	g.byFile[e.File.Hash], g.named[e.Version] = g.last, g.last
}

func (g *grower) add(v *Version) {
	g.tree, g.named[v.Name], g.bases[v] = append(g.tree, v), v, cmp.Or(g.byFile[v.Base], g.last)
}

// object returns the version that was acted on, or nil if it is another record's.
func (g *grower) object(act Act) *Version {
	if v := g.named[act.Version]; v != nil && v.FirstPath() == act.Path {
		return v
	}
	return nil
}

// link gives each version its parent, passing over those that are forgotten or out of sight.
func (g *grower) link(forgotten []Act) {
	g.forgotten = map[*Version]bool{}
	for _, act := range forgotten {
		if v := g.object(act); v != nil && v.Status != status.Published {
			g.forgotten[v] = true
		}
	}
	parents := make(map[*Version]*Version, len(g.tree))
	for _, v := range g.tree {
		if parents[v] = g.named[v.Parent]; parents[v] == nil || parents[v] == v {
			parents[v] = g.bases[v]
		}
	}
	for _, v := range g.tree {
		parent := parents[v]
		for steps := 0; g.forgotten[parent] && steps < len(g.tree); steps++ {
			parent = parents[parent]
		}
		if v.Parent = ""; parent != nil {
			v.Parent = parent.Name
		}
	}
}

// sorted puts the unpublished versions among the published ones by time. Live's
// order stands whatever its clocks said, and no version comes before its parent.
func (g *grower) sorted(published int) Tree {
	others := slices.Clone(g.tree[published:])
	slices.SortStableFunc(others, func(a, b *Version) int { return a.Time.Compare(b.Time) })
	var tree Tree
	placed := make(map[*Version]bool, len(g.tree))
	var place func(v *Version)
	place = func(v *Version) {
		if v != nil && !placed[v] && !g.forgotten[v] {
			placed[v] = true
			place(g.named[v.Parent])
			tree = append(tree, v)
		}
	}
	for _, v := range g.tree[:published] {
		for len(others) > 0 && others[0].before(v, placed[g.named[others[0].Parent]]) {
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

// before reports whether an unpublished version is older than a published one. Times are to the second.
func (v *Version) before(published *Version, parentPlaced bool) bool {
	if v.Time.Equal(published.Time) {
		return parentPlaced && v.Status == status.Archived
	}
	return v.Time.Before(published.Time)
}
