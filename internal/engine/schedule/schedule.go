package schedule

import (
	"context"
	"time"

	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/lookup"
	"github.com/stet-content/stet/internal/engine/publish"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
)

// Run publishes what is scheduled, each at its time, until ctx ends.
func Run(ctx context.Context, s *site.Site) {
	s.Schedule.Run(ctx, time.Now, func(ctx context.Context, name content.Workspace, due *draft.Schedule) error {
		return PublishDue(ctx, s, name, due)
	})
}

// PublishDue publishes a group of drafts as the user who scheduled them, or
// records why that was refused. It returns an error if neither could be done.
func PublishDue(ctx context.Context, s *site.Site, name content.Workspace, due *draft.Schedule) error {
	result, err := txn.Write(ctx, txn.Remote(s, due.User), func(tx *txn.Tx) (publish.Result, error) {
		w, err := save.OpenOwn(tx, name)
		if err != nil {
			return publish.Result{}, err
		}
		s.Schedule.Note(w.State)
		p, paths := publish.Options{Drafts: lookup.ScheduledWith(w, due.Group), Named: true, Message: due.Message}, map[content.Path]bool{}
		if len(p.Drafts) == 0 {
			return publish.Result{}, nil // it was cancelled while this waited to write
		}
		for _, d := range p.Drafts {
			if paths[d.Path()] = true; d.Schedule.Digest != d.Digest() {
				p.Refusals.Add(problem.New(problem.Conflict, "it is no longer the change that was scheduled").At(d.Path()))
			}
		}
		p.Refusals.Add(w.UnsavedProblems(func(path content.Path) bool { return paths[path] })...)
		return publish.Drafts(w, p)
	})
	for _, warning := range result.Warnings {
		s.Log.Warn(warning.Error(), "workspace", name) // nobody else is there to hear it
	}
	if refusals := problem.From(err); err != nil && refusals.Kind() != problem.Failed {
		err = recordRefusal(ctx, s, name, due, refusals)
	}
	if err != nil && ctx.Err() == nil {
		s.Log.Error("cannot publish what is scheduled", "workspace", name, "error", err)
	}
	return err
}

func recordRefusal(ctx context.Context, s *site.Site, name content.Workspace, due *draft.Schedule, refusals problem.List) error {
	s.Log.Warn("a scheduled publish was refused", "workspace", name, "user", due.User, "reason", refusals.Error())
	_, err := txn.Write(ctx, txn.Operator(s, ""), func(tx *txn.Tx) (report.Edit, error) {
		w, err := tx.Load(name)
		if err != nil {
			return report.Edit{}, err
		}
		if w == nil {
			s.Schedule.Note(&draft.State{Name: name})
			return report.Edit{}, nil
		}
		old := lookup.ScheduledWith(w, due.Group)
		if s.Schedule.Note(w.State); len(old) == 0 {
			return report.Edit{}, nil
		}
		var (
			refused []*draft.Draft
			events  []hooks.Event
		)
		for _, d := range old {
			d = d.Clone()
			d.Schedule.Refusal = refusals.Error()
			refused, events = append(refused, d), append(events, hooks.Event{
				Name: hooks.ScheduleRefused, Workspace: name, Actor: due.User, Action: status.Publish,
				ID: d.ID, Lang: d.Lang, Path: d.Path(), Change: d.Kind(), Message: d.Schedule.Refusal,
				Transition: hooks.Transition{From: d.Status, To: d.Status},
			})
		}
		w.SetState(w.State.Replace(old, refused))
		if err = w.Store(due.User, "Record a refused schedule"); err == nil {
			tx.Events = events
		}
		return report.Edit{}, err
	})
	return err
}
