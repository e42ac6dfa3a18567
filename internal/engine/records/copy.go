package records

import (
	"context"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/engine/lookup"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/rules/policy"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/repo"
)

// CopyRequest has the fields of workspace.Copy, which documents them.
type CopyRequest struct {
	request.Scope
	Record request.Selector
	Dest   request.Selector
	Set    []request.Assignment
}

// TranslateRequest has the fields of workspace.Translate, which documents them.
type TranslateRequest struct {
	request.Scope
	Record request.Selector
	To     content.Lang
}

// A copied file is one source with its new path.
type copied struct {
	source *index.Entry
	path   content.Path
	id     content.ID // the source's
}

// Copy makes the copies.
func Copy(ctx context.Context, s txn.Session, r CopyRequest) (report.Edit, error) {
	assignments, err := parseAssignments(r.Set)
	if err != nil {
		return report.Edit{}, err
	}
	return txn.Write(ctx, s, func(tx *txn.Tx) (report.Edit, error) {
		w, path, err := locate(tx, r.Scope, r.Record, false)
		if err != nil {
			return report.Edit{}, err
		}
		from, to, err := routeOf(w, r.Scope, path, r.Dest)
		if err != nil {
			return report.Edit{}, err
		}
		if page := w.WorkPage(from); page != nil {
			from, path = page.Path.Dir(), page.Path
		}
		copies := copiesOf(w, from, to)
		ids := newIDs(w, copies)
		var edits []*edit.Edit
		for _, c := range copies {
			changes := c.renaming(w.Live.Policy, ids)
			if c.source.Path == path {
				changes = append(changes, assignments...)
			}
			edits = append(edits, copyEdit(w, c, func(data []byte) ([]byte, error) { return assignFields(w, c.path, data, changes) }))
		}
		return saveCopies(tx, r.Workspace, edits)
	})
}

// saveCopies saves new files where their type keeps them, whatever their sources' does.
func saveCopies(tx *txn.Tx, name content.Workspace, edits []*edit.Edit) (report.Edit, error) {
	w, err := save.Open(tx, name)
	if err == nil {
		w, err = lookup.WorkspaceFor(w, edits[0].To.Path)
	}
	if err != nil {
		return report.Edit{}, err
	}
	return apply(w, edits...)
}

func copiesOf(w *txn.Workspace, from, to content.Path) []copied {
	var copies []copied
	for path, file := range w.Work.Files(from) {
		copies = append(copies, copied{w.Work.Describe(path, file), path.Rebase(from, to), w.DraftAt(path).ID})
	}
	if !w.Work.IsFolder(from) {
		for _, t := range w.Work.Translations(from) {
			copies = append(copies, copied{t, w.Live.Policy.Translation(to, t.Lang), w.DraftAt(t.Path).ID})
		}
	}
	return copies
}

// newIDs returns the copies' IDs by those of their sources.
func newIDs(w *txn.Workspace, copies []copied) map[content.ID]content.ID {
	ids := map[content.ID]content.ID{}
	for _, c := range copies {
		switch to := w.Work.Describe(c.path, c.source.File); {
		case to.Lang != "":
		case to.HoldsID:
			ids[c.id] = newID()
		default:
			ids[c.id] = to.ID
		}
	}
	return ids
}

// renaming returns the edits that give a copy its ID and point it at the other copies.
func (c copied) renaming(rules *policy.Policy, ids map[content.ID]content.ID) []record.Assignment {
	var changes []record.Assignment
	if field, id := rules.TypeOf(c.path).ID, ids[c.id]; field != nil && id != "" && c.source.HoldsID && (c.source.Lang == "" || c.source.Written) {
		changes = append(changes, record.Assignment{Field: field, Value: record.Text(string(id))})
	}
	for _, ref := range c.source.References {
		if id := ids[ref.ID]; id != "" {
			changes = append(changes, record.Assignment{Field: ref.Field, Value: record.Text(string(id))})
		}
	}
	return changes
}

func copyEdit(w *txn.Workspace, c copied, rewrite func([]byte) ([]byte, error)) *edit.Edit {
	e := &edit.Edit{To: draft.Placed{Path: c.path, File: c.source.File}, Copies: draft.Placed{Path: c.source.Path, File: c.source.File}}
	if !w.ShowsFile(c.source.Path) {
		// Refused at once, so that no event or other problem tells of what is in it.
		e.Problems.Add(w.Tx.Guard.Lacks(acl.Read, c.source.Path))
	} else if c.source.Record {
		data, err := rewrite(w.Work.Data(c.source.File))
		e.To.File, e.Problems = w.AddFile(data, c.source.File.Mode), problem.From(err)
	}
	return e
}

// Translate makes the translation.
func Translate(ctx context.Context, s txn.Session, r TranslateRequest) (report.Edit, error) {
	return txn.Write(ctx, s, func(tx *txn.Tx) (report.Edit, error) {
		lang, err := tx.Live.Policy.ParseLang(r.To)
		if err != nil {
			return report.Edit{}, err
		}
		w, d, err := locateRecord(tx, r.Scope, r.Record, false, repo.Hash{})
		if err != nil {
			return report.Edit{}, err
		}
		source := w.Work.Entry(d.Work.Path)
		if !source.Record {
			return report.Edit{}, lookup.NoFields(source.Path)
		}
		path := tx.Live.Policy.Translation(source.Original, lang)
		if w.Work.Has(path) {
			return report.Edit{}, problem.New(problem.Invalid, "the record has this language already").At(path).Try("edit that file, or use stet set")
		}
		e := copyEdit(w, copied{source: source, path: path}, func(data []byte) ([]byte, error) {
			if w.Work.Fields(source).Get(policy.AccessField) == nil {
				return data, nil
			}
			return unsetFields(w, path, data, []request.Field{policy.AccessField}, false) // only the original's counts
		})
		if marked := w.State.From(path); marked != nil && marked.Work.IsZero() && marked.ID == d.ID {
			e.From = marked
		}
		return apply(w, e)
	})
}
