package workflow

import (
	"context"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/engine/lookup"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// A Side is one of the two in a conflict.
type Side string

// The sides.
const (
	TakeLive      Side = "live"
	TakeWorkspace Side = "workspace"
)

// ResolveRequest has the fields of workspace.Resolve, which documents them.
type ResolveRequest struct {
	request.Scope
	Record  request.Selector
	Field   request.Field
	Take    Side
	Value   *string
	Content *[]byte
	Expect  content.Digest
}

// Resolve settles the conflict.
func Resolve(ctx context.Context, s txn.Session, r ResolveRequest) (report.Edit, error) {
	if err := r.check(); err != nil {
		return report.Edit{}, problem.From(err)
	}
	return txn.Write(ctx, s, func(tx *txn.Tx) (report.Edit, error) {
		w, err := save.OpenOwn(tx, r.Workspace)
		if err != nil {
			return report.Edit{}, err
		}
		plan, err := w.Plan()
		if err != nil {
			return report.Edit{}, err
		}
		step, err := conflicted(w, plan, r)
		if err != nil {
			return report.Edit{}, err
		}
		var drafts []*draft.Draft
		if step.Draft != nil {
			drafts = append(drafts, step.Draft)
		}
		if refusal := lookup.Expect(w, r.Expect, drafts); refusal != nil {
			return report.Edit{}, refusal
		}
		if step.Clash != nil {
			return resolveClash(w, plan, step, r)
		}
		e, err := resolveFields(w, plan, step, r)
		if err != nil {
			return report.Edit{}, err
		}
		return save.Edits(w, e)
	})
}

func (r ResolveRequest) check() error {
	ways := len(slices.DeleteFunc([]bool{r.Take != "", r.Value != nil, r.Content != nil}, func(given bool) bool { return !given }))
	switch {
	case r.Take != "" && r.Take != TakeLive && r.Take != TakeWorkspace:
		return problem.New(problem.Usage, "there is no side %q", r.Take).Try("give --take live or --take workspace")
	case ways != 1:
		return problem.New(problem.Usage, "resolve needs exactly one way to settle the conflict").Try("give --take live, --take workspace, --value TEXT or --file FILE")
	case r.Value != nil && r.Field == "":
		return problem.New(problem.Usage, "--value is for one field").Try("name the field after the record")
	case r.Content != nil && r.Field != "":
		return problem.New(problem.Usage, "--file replaces the whole record").Try("leave the field out")
	}
	return nil
}

// conflicted returns the step whose conflict the request names.
func conflicted(w *txn.Workspace, plan *merge.Plan, r ResolveRequest) (*merge.Step, error) {
	path, err := lookup.Find(w, r.Scope, r.Record)
	if err != nil {
		// What a delete would sweep away is only on live.
		var liveErr error
		if path, liveErr = lookup.Find(w.Tx.LiveWorkspace(), r.Scope, r.Record); liveErr != nil {
			return nil, err
		}
	}
	for _, named := range []func(*merge.Step) bool{
		func(s *merge.Step) bool { return s.Draft != nil && s.Draft.Path() == path },
		func(s *merge.Step) bool {
			return s.From() == path || s.Carrier != nil && s.Carrier.Draft.Path() == path
		},
		func(s *merge.Step) bool { return s.Clash != nil && s.Clash.Work == path },
	} {
		for _, step := range plan.Steps {
			if (step.Clash != nil || len(step.Conflicts) > 0) && named(step) && report.SeesStep(w, step) {
				return step, nil
			}
		}
	}
	return nil, problem.New(problem.Usage, "it has no conflict with live").At(path).Try("to see the conflicts, run: stet status")
}

// resolveFields returns the edit that settles conflicts within a file.
func resolveFields(w *txn.Workspace, plan *merge.Plan, step *merge.Step, r ResolveRequest) (*edit.Edit, error) {
	d, limits := step.Draft, w.Work.Limits
	base := draft.Placed{Path: d.Base.Path, File: step.Live.File}
	if d.Base.IsZero() {
		base.Path = step.Live.Path
	}
	e := &edit.Edit{From: d, To: d.Work, Base: &base}
	take := record.Ours
	if r.Take == TakeLive {
		take = record.Theirs
	}
	whole := r.Field == "" && (d.Base.IsZero() || step.Conflicts[0].Field == "")
	switch {
	case r.Content != nil:
		e.To.File = w.AddFile(*r.Content, d.Work.Mode)
		e.Objections = w.Work.Describe(e.To.Path, e.To.File).Faults
		return e, nil
	case whole && take == record.Theirs:
		e.To.File = step.Live.File
		return e, nil
	case whole:
		return e, nil
	}
	sides := plan.Texts(step)
	choices := []record.Choice{{Field: string(r.Field), Take: take}}
	if r.Field != "" {
		var err error
		if sides, err = settleField(w, step, sides, choices[0], r.Value); err != nil {
			return nil, err
		}
		choices = nil
	}
	data := sides.Ours
	if merged := record.Merge(d.Work.Path, sides, limits, choices...); len(merged.Conflicts) == 0 {
		data = merged.Data
	} else {
		base.File = w.AddFile(sides.Base, repo.Regular)
	}
	for _, kept := range step.Kept {
		if with, err := record.CopyField(d.Work.Path, data, w.Work.Data(d.Work.File), kept.Field, limits); err == nil {
			data = with
		}
	}
	e.To.File = w.AddFile(data, d.Work.Mode)
	return e, nil
}

// settleField returns sides that no longer conflict in one field.
func settleField(w *txn.Workspace, step *merge.Step, sides record.Sides, choice record.Choice, value *string) (_ record.Sides, err error) {
	path, limits := step.Draft.Work.Path, w.Work.Limits
	var fields []string
	for _, c := range step.Conflicts {
		fields = append(fields, c.Field)
	}
	if !slices.Contains(fields, choice.Field) {
		return sides, problem.New(problem.Usage, "this field has no conflict").At(path).In(choice.Field, 0).
			Try("leave the field out, or name one of: %s", strings.Join(fields, ", "))
	}
	if value != nil {
		text := record.Text(*value)
		choice.Value = &text
	}
	sides.Base, sides.Ours, err = record.Settle(path, sides, limits, choice)
	return sides, err
}
