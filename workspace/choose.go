package workspace

import (
	"slices"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/store/draft"
)

// A choice is the drafts that a request names.
type choice struct {
	drafts []*draft.Draft
	// named holds the files and folders that were named. It is nil for the whole workspace.
	named map[Path]bool
}

// covers reports whether path was named, or lies under a folder that was.
func (c choice) covers(path Path) bool {
	for ; path != ""; path = path.Dir() {
		if c.named[path] {
			return true
		}
	}
	return c.named == nil || c.named[""]
}

// choose returns the drafts of the named records, and those that are only part
// of the same move or delete. With no records it is every draft.
func (b *branch) choose(scope Scope, records []Selector) (choice, error) {
	if len(records) == 0 {
		return choice{drafts: b.State.Drafts}, nil
	}
	c := choice{named: map[Path]bool{}}
	var missing Problems
	for _, text := range records {
		path, err := b.find(scope, text)
		if c.named[path] = true; err != nil {
			missing.Add(problem.From(err)...)
		}
	}
	if len(missing) > 0 {
		return choice{}, missing
	}
	carriers := map[Path]*draft.Draft{}
	named := func(d *draft.Draft) bool {
		// A moved record answers to its old path, unless another has taken that.
		return c.covers(d.Path()) || !d.Base.IsZero() && c.covers(d.Base.Path) && b.State.At(d.Base.Path) == nil
	}
	for _, d := range b.State.Drafts {
		if kind := d.Kind(); named(d) && (kind == draft.Moved || kind == draft.Deleted) {
			if carriers[d.Base.Path] = d; kind == draft.Moved && b.Work.Describe(d.Base.Path, d.Base.File).Page || b.MarksFolder(d) {
				carriers[d.Base.Path.Dir()] = d
			}
		}
	}
	for _, d := range b.State.Drafts {
		if named(d) || len(carriers) > 0 && goesWith(b, d, carriers) {
			c.drafts = append(c.drafts, d)
		}
	}
	return c, nil
}

// goesWith reports whether d does nothing but follow its original or a page above it.
func goesWith(b *branch, d *draft.Draft, carriers map[Path]*draft.Draft) bool {
	if d.Kind() != draft.Deleted && !b.Follows(d) {
		return false
	}
	if original, lang := b.Live.Policy.Split(d.Base.Path); lang != "" && carriers[original] != nil {
		return carriers[original].Kind() == d.Kind()
	}
	for page := d.Base.Path.Dir(); page != ""; page = page.Dir() {
		if carrier := carriers[page]; carrier != nil && carrier.Kind() == d.Kind() {
			return d.Work.IsZero() || d.Work.Path == d.Base.Path.Rebase(page, carrier.Work.Path.Dir())
		}
	}
	return false
}

// shown returns the drafts that the user may see.
func (b *branch) shown(drafts []*draft.Draft) []*draft.Draft {
	return slices.DeleteFunc(slices.Clone(drafts), func(d *draft.Draft) bool { return !b.shows(d) })
}

// expect refuses a request if the user has not seen its drafts as they are now,
// in a diff of just those or of the whole workspace.
func (b *branch) expect(digest Digest, drafts []*draft.Draft) Problems {
	if digest == "" || digest == draft.DigestOf(b.shown(drafts)) || digest == draft.DigestOf(b.shown(b.State.Drafts)) {
		return nil
	}
	return Problems{problem.New(problem.Conflict, "the changes are no longer those with digest %s", digest).
		Try("look at them again with: stet diff -w %s", b.name())}
}
