package lookup

import (
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/store/draft"
)

// A Choice is the drafts that a request names.
type Choice struct {
	Drafts []*draft.Draft
	// named holds the files and folders that were named. It is nil for the whole workspace.
	Named map[content.Path]bool
}

// Covers reports whether path was named, or lies under a folder that was.
func (c Choice) Covers(path content.Path) bool {
	for ; path != ""; path = path.Dir() {
		if c.Named[path] {
			return true
		}
	}
	return c.Named == nil || c.Named[""]
}

// Choose returns the drafts of the named records, and those that are only part
// of the same move or delete. With no records it is every draft.
func Choose(w *txn.Workspace, scope request.Scope, records []request.Selector) (Choice, error) {
	if len(records) == 0 {
		return Choice{Drafts: w.State.Drafts}, nil
	}
	c := Choice{Named: map[content.Path]bool{}}
	var missing problem.List
	for _, text := range records {
		path, err := Find(w, scope, text)
		if c.Named[path] = true; err != nil {
			missing.Add(problem.From(err)...)
		}
	}
	if len(missing) > 0 {
		return Choice{}, missing
	}
	carriers := map[content.Path]*draft.Draft{}
	named := func(d *draft.Draft) bool {
		// A moved record answers to its old path, unless another has taken that.
		return c.Covers(d.Path()) || !d.Base.IsZero() && c.Covers(d.Base.Path) && w.State.At(d.Base.Path) == nil
	}
	for _, d := range w.State.Drafts {
		if kind := d.Kind(); named(d) && (kind == draft.Moved || kind == draft.Deleted) {
			if carriers[d.Base.Path] = d; kind == draft.Moved && w.Work.Describe(d.Base.Path, d.Base.File).Page || w.MarksFolder(d) {
				carriers[d.Base.Path.Dir()] = d
			}
		}
	}
	for _, d := range w.State.Drafts {
		if named(d) || len(carriers) > 0 && goesWith(w, d, carriers) {
			c.Drafts = append(c.Drafts, d)
		}
	}
	return c, nil
}

// goesWith reports whether d does nothing but follow its original or a page above it.
func goesWith(w *txn.Workspace, d *draft.Draft, carriers map[content.Path]*draft.Draft) bool {
	if d.Kind() != draft.Deleted && !w.Follows(d) {
		return false
	}
	if original, lang := w.Live.Policy.Split(d.Base.Path); lang != "" && carriers[original] != nil {
		return carriers[original].Kind() == d.Kind()
	}
	for page := d.Base.Path.Dir(); page != ""; page = page.Dir() {
		if carrier := carriers[page]; carrier != nil && carrier.Kind() == d.Kind() {
			return d.Work.IsZero() || d.Work.Path == d.Base.Path.Rebase(page, carrier.Work.Path.Dir())
		}
	}
	return false
}

// Expect refuses a request if the user has not seen its drafts as they are now,
// in a diff of just those or of the whole workspace.
func Expect(w *txn.Workspace, digest content.Digest, drafts []*draft.Draft) problem.List {
	if digest == "" || digest == draft.DigestOf(w.Shown(drafts)) || digest == draft.DigestOf(w.Shown(w.State.Drafts)) {
		return nil
	}
	return problem.List{problem.New(problem.Conflict, "the changes are no longer those with digest %s", digest).
		Try("look at them again with: stet diff -w %s", w.Name())}
}

func ScheduledWith(w *txn.Workspace, group content.Version) []*draft.Draft {
	return slices.DeleteFunc(slices.Clone(w.State.Drafts), func(d *draft.Draft) bool {
		return d.Schedule == nil || d.Schedule.Group != group || d.Schedule.Refusal != ""
	})
}
