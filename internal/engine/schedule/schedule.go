package schedule

import (
	"context"
	"slices"
	"time"

	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/lookup"
	"github.com/stet-content/stet/internal/engine/publish"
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
		return publishGroup(tx, name, due)
	})
	for _, warning := range result.Warnings {
		s.Log.Warn(warning.Error(), "workspace", name) // nobody else is there to read it
	}

	// A fault, such as a full disk, is tried again. A refusal is final.
	refusals := problem.From(err)
	if err != nil && refusals.Kind() != problem.Failed {
		s.Log.Warn("a scheduled publish was refused", "workspace", name, "user", due.User, "reason", refusals.Error())
		// As the operator, since the user may have lost the right to write.
		_, err = txn.Write(ctx, txn.Operator(s, ""), func(tx *txn.Tx) (txn.Report, error) {
			return txn.Report{}, recordRefusal(tx, name, due, refusals)
		})
	}
	if err != nil && ctx.Err() == nil {
		s.Log.Error("cannot publish what is scheduled", "workspace", name, "error", err)
	}
	return err
}

func publishGroup(tx *txn.Tx, name content.Workspace, due *draft.Schedule) (publish.Result, error) {
	w, err := save.OpenAsMember(tx, name)
	if err != nil {
		return publish.Result{}, err
	}
	tx.Site.Schedule.Note(w.State) // or a stale entry would be due for ever
	drafts := lookup.ScheduledWith(w, due.Group)
	if len(drafts) == 0 {
		return publish.Result{}, nil // it was cancelled while this waited to write
	}

	var refusals problem.List
	scheduled := map[content.Path]bool{}
	for _, d := range drafts {
		scheduled[d.Path()] = true
		if d.Schedule.Digest != d.Digest() {
			refusals.Add(problem.New(problem.Conflict, "it is no longer the change that was scheduled").At(d.Path()))
		}
	}
	// What was scheduled is the saved version, so an edit that was refused since does not stop it.
	tx.Warn(w.UnsavedProblems(func(path content.Path) bool { return scheduled[path] })...)
	return publish.Drafts(w, publish.Options{Drafts: drafts, Named: true, Message: due.Message, Refusals: refusals})
}

// recordRefusal stores the reason with each draft of the group, which also ends its schedule.
func recordRefusal(tx *txn.Tx, name content.Workspace, due *draft.Schedule, refusals problem.List) error {
	w, err := tx.Load(name)
	if err != nil {
		return err
	}
	if w == nil {
		tx.Site.Schedule.Note(&draft.State{Name: name}) // the workspace is gone, and its schedules with it
		return nil
	}
	tx.Site.Schedule.Note(w.State)
	scheduled := lookup.ScheduledWith(w, due.Group)
	if len(scheduled) == 0 {
		return nil
	}

	reason := refusals.Error()
	var paths []content.Path
	for _, p := range refusals {
		if p.Path != "" {
			paths = append(paths, p.Path)
		}
	}
	slices.Sort(paths)
	paths = slices.Compact(paths)

	var refused []*draft.Draft
	for _, d := range scheduled {
		d = d.Clone()
		d.Schedule.Refusal = reason
		d.Schedule.RefusalAt = paths
		refused = append(refused, d)
	}
	w.SetState(w.State.Replace(scheduled, refused))
	if err := w.Store(due.User, "Record a refused schedule"); err != nil {
		return err
	}
	for _, d := range scheduled {
		txn.QueueDraftEvents(w, d, d, hooks.Event{
			Name:       hooks.ScheduleRefused,
			Workspace:  name,
			Actor:      due.User,
			Action:     status.Publish,
			ID:         d.ID,
			Lang:       d.Lang,
			Path:       d.Path(),
			Change:     d.Kind(),
			Message:    reason,
			Transition: hooks.Transition{From: d.Status, To: d.Status},
		})
	}
	return nil
}
