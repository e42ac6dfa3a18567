package workspace

import (
	"context"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/rules/policy"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/repo"
)

// Copy copies a record with its translations, or a page with all under it. The
// copies get new IDs and refer to each other. They need new unique values
// before they can be published.
type Copy struct {
	Scope
	Record Selector `json:"record"`
	Dest   Selector `json:"dest"`
	// Set holds FIELD=TEXT and FIELD:=YAML for the copy of the named record.
	Set []Assignment `json:"set,omitempty"`
}

// Translate starts a translation of a record as a copy of it.
type Translate struct {
	Scope
	Record Selector `json:"record"`
	To     Lang     `json:"to"`
}

// A copied file is one source with its new path.
type copied struct {
	source *index.Entry
	path   Path
	id     ID // the source's
}

// Run makes the copies.
func (r Copy) Run(ctx context.Context, s Session) (EditResult, error) {
	assignments, err := parseAssignments(r.Set)
	if err != nil {
		return EditResult{}, err
	}
	return write(ctx, s, func(op *operation) (EditResult, error) {
		b, path, err := op.locate(r.Scope, r.Record, false)
		if err != nil {
			return EditResult{}, err
		}
		from, to, err := routeOf(b, r.Scope, path, r.Dest)
		if err != nil {
			return EditResult{}, err
		}
		if page := b.WorkPage(from); page != nil {
			from, path = page.Path.Dir(), page.Path
		}
		copies := copiesOf(b, from, to)
		ids := newIDs(b, copies)
		var edits []*edit.Edit
		for _, c := range copies {
			changes := c.renaming(b.Live.Policy, ids)
			if c.source.Path == path {
				changes = append(changes, assignments...)
			}
			edits = append(edits, copyEdit(b, c, func(data []byte) ([]byte, error) { return assignFields(b, c.path, data, changes) }))
		}
		return op.saveCopies(r.Workspace, edits)
	})
}

// saveCopies saves new files where their type keeps them, whatever their sources' does.
func (op *operation) saveCopies(name Name, edits []*edit.Edit) (EditResult, error) {
	b, err := op.open(name)
	if err == nil {
		b, err = b.branchFor(edits[0].To.Path)
	}
	if err != nil {
		return EditResult{}, err
	}
	return b.save(edits...)
}

func copiesOf(b *branch, from, to Path) []copied {
	var copies []copied
	for path, file := range b.Work.Files(from) {
		copies = append(copies, copied{b.Work.Describe(path, file), path.Rebase(from, to), b.DraftAt(path).ID})
	}
	if !b.Work.IsFolder(from) {
		for _, t := range b.Work.Translations(from) {
			copies = append(copies, copied{t, b.Live.Policy.Translation(to, t.Lang), b.DraftAt(t.Path).ID})
		}
	}
	return copies
}

// newIDs returns the copies' IDs by those of their sources.
func newIDs(b *branch, copies []copied) map[ID]ID {
	ids := map[ID]ID{}
	for _, c := range copies {
		switch to := b.Work.Describe(c.path, c.source.File); {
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
func (c copied) renaming(rules *policy.Policy, ids map[ID]ID) []record.Assignment {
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

func copyEdit(b *branch, c copied, rewrite func([]byte) ([]byte, error)) *edit.Edit {
	e := &edit.Edit{To: draft.Placed{Path: c.path, File: c.source.File}, Copies: draft.Placed{Path: c.source.Path, File: c.source.File}}
	if !b.showsFile(c.source.Path) {
		// Refused at once, so that no event or other problem tells of what is in it.
		e.Problems.Add(b.op.guard.Lacks(acl.Read, c.source.Path))
	} else if c.source.Record {
		data, err := rewrite(b.Work.Data(c.source.File))
		e.To.File, e.Problems = b.addFile(data, c.source.File.Mode), problem.From(err)
	}
	return e
}

// Run makes the translation.
func (r Translate) Run(ctx context.Context, s Session) (EditResult, error) {
	return write(ctx, s, func(op *operation) (EditResult, error) {
		lang, err := op.live.Policy.ParseLang(r.To)
		if err != nil {
			return EditResult{}, err
		}
		b, d, err := op.locateRecord(r.Scope, r.Record, false, repo.Hash{})
		if err != nil {
			return EditResult{}, err
		}
		source := b.Work.Entry(d.Work.Path)
		if !source.Record {
			return EditResult{}, noFields(source.Path)
		}
		path := op.live.Policy.Translation(source.Original, lang)
		if b.Work.Has(path) {
			return EditResult{}, problem.New(problem.Invalid, "the record has this language already").At(path).Try("edit that file, or use stet set")
		}
		e := copyEdit(b, copied{source: source, path: path}, func(data []byte) ([]byte, error) {
			if b.Work.Fields(source).Get(policy.AccessField) == nil {
				return data, nil
			}
			return unsetFields(b, path, data, []Field{policy.AccessField}, false) // only the original's counts
		})
		if marked := b.State.From(path); marked != nil && marked.Work.IsZero() && marked.ID == d.ID {
			e.From = marked
		}
		return b.save(e)
	})
}
