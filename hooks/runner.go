package hooks

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/inhook"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/check"
	"github.com/stet-content/stet/internal/store/layout"
	"github.com/stet-content/stet/repo"
)

type (
	// A Problem says what is wrong, where, and what to do next.
	Problem = problem.Problem
	// Problems lists every problem that was found.
	Problems = problem.List
)

// A Runner calls one site's hooks. It is safe for concurrent use.
//
// Deprecated: only Stet needs this. Register a [Handler] with a site's [Handlers].
type Runner struct {
	site     layout.Site
	timeout  time.Duration
	handlers *Handlers
	schemas  *check.Schemas

	postPublishMu sync.Mutex // post-publish runs one at a time
}

// NewRunner returns the runner for the site in a folder. Its executables and before-handlers get timeout each.
//
// Deprecated: only Stet needs this. A site makes its own runner when it is opened.
func NewRunner(site string, timeout time.Duration, handlers *Handlers) *Runner {
	return &Runner{site: layout.Site(site), timeout: timeout, handlers: handlers, schemas: new(check.Schemas)}
}

// Before sends an operation's before-events to the handlers, then all at once
// to pre-save. Each record's events must follow one another. Afterwards they all
// hold the right that was last asked for. read gives the Content of a record.
func (r *Runner) Before(ctx context.Context, events []Event, read func(acl.Path) string) (refusals, warnings Problems) {
	program, err := r.findProgram(preSave)
	if err != nil {
		return problem.From(err), nil
	}
	for i := range events {
		event := &events[i]
		if i > 0 && events[i-1].sameRecord(event) {
			event.Right = events[i-1].Right
		}
		handlers := r.handlers.of(event.Name)
		hasListener := program != nil || len(handlers) > 0
		if event.Name == Saving && hasListener {
			event.Content = read(event.Path)
		}
		refusals.Add(r.callHandlers(ctx, handlers, event)...)
	}
	// Copy the right of each record's last event back to its earlier ones.
	for i := len(events) - 2; i >= 0; i-- {
		if events[i].sameRecord(&events[i+1]) {
			events[i].Right = events[i+1].Right
		}
	}
	if program == nil || len(refusals) > 0 || len(events) == 0 {
		return refusals, nil
	}
	first := events[0]
	reply, err := program.runBefore(ctx, input{Workspace: first.Workspace, Actor: first.Actor, DryRun: first.DryRun, Events: events})
	for i, event := range events {
		if right, asked := reply.Rights[event.Path]; asked {
			events[i].Right = right
		}
	}
	return problem.From(err), reply.warnings(preSave)
}

func (e *Event) sameRecord(other *Event) bool {
	return e.Path == other.Path && e.ID == other.ID && e.Lang == other.Lang
}

// callHandlers calls the handlers of a before-event until one refuses.
func (r *Runner) callHandlers(ctx context.Context, handlers []Handler, event *Event) Problems {
	for _, handler := range handlers {
		right, err := r.callWithTimeout(ctx, handler, *event)
		if ctx.Err() != nil {
			return problem.From(ctx.Err()) // nobody refused, so a scheduled publish is tried again
		}
		if err != nil {
			return Problems{problem.New(problem.Hook, "a handler of %s refused it: %v", event.Name, err).At(event.Path)}
		}
		if right != event.Right && !slices.Contains(acl.Rights(), right) {
			return Problems{problem.New(problem.Hook, "a handler of %s asked for the unknown right %q", event.Name, right).At(event.Path)}
		}
		event.Right = right
	}
	return nil
}

// callWithTimeout returns the right that a before-handler wants. One that outlasts the
// time limit is left running with its own copy of the event, so that it cannot hold the site.
func (r *Runner) callWithTimeout(ctx context.Context, handler Handler, event Event) (acl.Right, error) {
	ctx, leave := inhook.Enter(ctx, inhook.Before)
	defer leave()
	ctx, cancel := context.WithTimeoutCause(ctx, r.timeout, fmt.Errorf("it did not finish within %s", r.timeout))
	defer cancel()
	done := make(chan error, 1)
	go func() { done <- handler.call(ctx, &event) }()
	select {
	case err := <-done:
		return event.Right, err
	case <-ctx.Done():
		return "", context.Cause(ctx)
	}
}

// After sends an operation's after-events to the handlers. If it moved live to
// commit, post-publish runs last. What fails is returned as warnings.
func (r *Runner) After(ctx context.Context, events []Event, commit repo.Hash) (warnings Problems) {
	for _, event := range events {
		for _, handler := range r.handlers.of(event.Name) {
			if err := handler.call(ctx, new(event)); err != nil {
				warnings.Add(problem.New(problem.Hook, "a handler of %s failed: %v", event.Name, err).At(event.Path))
			}
		}
	}
	if commit.IsZero() || len(events) == 0 {
		return warnings
	}
	return append(warnings, r.postPublish(ctx, events, commit)...)
}

func (r *Runner) postPublish(ctx context.Context, events []Event, commit repo.Hash) Problems {
	program, err := r.findProgram(postPublish)
	if program == nil {
		return problem.From(err)
	}
	if inhook.During(ctx, inhook.PostPublish) {
		return Problems{program.problem("is not run again for a publish of its own")}
	}
	r.postPublishMu.Lock()
	defer r.postPublishMu.Unlock()
	last := events[len(events)-1]
	return program.runAfter(ctx, input{Workspace: last.Workspace, Actor: last.Actor, Commit: commit, Events: events, Changes: publishedChanges(events)})
}

func publishedChanges(events []Event) []inputChange {
	var changes []inputChange
	for _, e := range events {
		if e.Name == Published {
			changes = append(changes, inputChange{ID: e.ID, Lang: e.Lang, Path: e.Path, From: e.From, Change: e.Change})
		}
	}
	return changes
}
