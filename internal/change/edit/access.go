package edit

import (
	"cmp"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/guard"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/store/draft"
)

// accessOf returns a file's _access, or nil.
func accessOf(ed *Editor, file draft.Placed) *acl.Access {
	if entry := ed.entry(file); entry != nil {
		return entry.Access
	}
	return nil
}

// changesAccess reports whether the edit changes a page's _access.
func changesAccess(ed *Editor, e *Edit) bool {
	if e.replacesPage {
		return !guard.SameAccess(accessOf(ed, e.From.Base), nil)
	}
	if e.To.IsZero() || !e.Changes() {
		return false
	}
	old := cmp.Or(e.before(), e.Copies)
	if e.Base != nil {
		old = *e.Base
	} else if old.IsZero() && e.From != nil {
		old = e.From.Base
	}
	// A file that does not parse grants nothing. Once it is mended, it is compared with its base.
	oldEntry := ed.entry(old)
	if oldEntry != nil && oldEntry.Broken && e.From != nil {
		old = e.From.Base
	}
	newEntry := ed.entry(e.To)
	return !newEntry.Broken && !guard.SameAccess(accessOf(ed, old), newEntry.Access)
}

// DraftAccess returns the _access that a draft gives its page, merged with live's
// later changes to it. It reports false if d is no page's record, or leaves _access to live.
func (ed *Editor) DraftAccess(d *draft.Draft) (page bool, access *acl.Access) {
	work := ed.entry(d.Work)
	if work == nil || !work.Page || work.Broken {
		return false, nil
	}
	live := ed.Counterpart(d)
	if live == nil {
		return true, work.Access
	}
	base := accessOf(ed, d.Base)
	if guard.SameAccess(work.Access, base) {
		return false, nil
	}
	if guard.SameAccess(live.Access, base) {
		return true, work.Access
	}
	// Both sides changed it. Where they conflict, live's value counts.
	sides := record.Sides{Base: ed.Work.Data(d.Base.File), Ours: ed.Work.Data(work.File), Theirs: ed.Work.Data(live.File)}
	result := record.Merge(work.Path, sides, ed.Work.Limits, record.Choice{Take: record.Theirs})
	merged := d.Work
	merged.Hash = ed.Batch.AddBlob(result.Data)
	return true, ed.entry(merged).Access
}

// warnOfOpenPage warns that a new page with inherit: false, such as a copy, is not closed yet.
func warnOfOpenPage(ed *Editor, e *Edit, d *draft.Draft) {
	if e.From != nil || !d.LastLive.IsZero() || ed.inPlace() {
		return
	}
	if access := accessOf(ed, d.Work); access != nil && access.Isolated {
		e.Warnings.Add(problem.New(problem.Denied, "its inherit: false counts only once it is live; until then it is as open as the page above it").
			At(d.Path()).Try("keep it in a workspace whose members may all read it"))
	}
}
