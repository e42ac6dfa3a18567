package workspace

import (
	"context"
	"strings"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// Move moves a record with its translations, or a page with all under it. IDs stay.
type Move struct {
	Scope
	Record Selector `json:"record"`
	// Dest is the new path, or a folder to move into.
	Dest    Selector  `json:"dest"`
	IfMatch repo.Hash `json:"if_match,omitzero"`
}

// Run moves the record.
func (r Move) Run(ctx context.Context, s Session) (EditResult, error) {
	return write(ctx, s, func(op *operation) (EditResult, error) {
		b, path, err := op.locate(r.Scope, r.Record, false)
		if err != nil {
			return EditResult{}, err
		}
		if err := matchesAt(b, r.Scope, path, r.IfMatch); err != nil {
			return EditResult{}, err
		}
		from, to, err := routeOf(b, r.Scope, path, r.Dest)
		if err != nil {
			return EditResult{}, err
		}
		var edits []*edit.Edit
		for path, file := range b.Work.Files(from) {
			edits = append(edits, &edit.Edit{From: b.DraftAt(path), To: draft.Placed{Path: path.Rebase(from, to), File: file}})
		}
		return b.save(edits...)
	})
}

func matchesAt(b *branch, scope Scope, path Path, hash repo.Hash) error {
	if hash.IsZero() {
		return nil
	}
	d, err := b.record(scope, path)
	if err != nil {
		return err
	}
	return matches(d, hash)
}

// routeOf says what a move or a copy takes, and where to. A page's record stands for its folder.
func routeOf(b *branch, scope Scope, from Path, dest Selector) (_, to Path, err error) {
	if to, err = b.newPath(scope, dest); err != nil {
		return "", "", err
	}
	usage := func(hint, format string, args ...any) (Path, Path, error) {
		return "", "", problem.New(problem.Usage, format, args...).At(from).Try("%s", hint)
	}
	if !b.Work.Has(from) {
		_, err = b.record(scope, from)
		return "", "", err
	}
	rules, into := b.Live.Policy, b.Work.IsFolder(to) || strings.HasSuffix(string(dest), "/")
	if file := b.Work.Entry(from); file != nil && file.Page && (into || !to.MayBeRecord() || rules.IsPageRecord(to) && to.Dir() != from.Dir()) {
		if from = from.Dir(); rules.IsPageRecord(to) {
			to, into = to.Dir(), false
		}
	}
	if into {
		to = to.Join(from.Name())
	}
	_, fromLang := rules.Split(from)
	_, toLang := rules.Split(to)
	switch folder := b.Work.IsFolder(from); {
	case from == "" || to == "":
		return usage("name a page or a record under it", "the root cannot be moved, copied or replaced")
	case to == from:
		return usage("name another place", "it is there already")
	case folder && to.Within(from):
		return usage("name a place outside it", "a page cannot go inside itself")
	case folder && b.Work.Has(to):
		return "", "", problem.New(problem.Invalid, "the path is taken").At(to).Try("choose another, or move or remove what is there")
	case !folder && (from.IsYAML() != to.IsYAML() || from.IsMarkdown() != to.IsMarkdown()):
		return usage("keep the extension, or end the destination with / to name a folder", "%s would be another kind of file", to)
	case !folder && fromLang != toLang:
		return usage("stet translate makes a translation", "%s would be in another language", to)
	}
	return from, to, nil
}
