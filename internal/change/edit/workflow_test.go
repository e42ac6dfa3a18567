package edit_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/dev/fixture"
	"github.com/stet-content/stet/internal/rules/status"
)

func TestStepsTakeADraftThroughItsStages(t *testing.T) {
	type turn struct {
		user content.User
		step edit.Step
		text string // new content, if any
	}
	var (
		submit   = turn{user: "editor", step: edit.Step{Action: status.RequestApproval}}
		withdraw = turn{user: "editor", step: edit.Step{Action: status.CheckOut}}
		approve  = turn{user: "counsel", step: edit.Step{Approve: true}}
		reject   = turn{user: "counsel", step: edit.Step{Action: status.Reject}}
		schedule = turn{user: "admin", step: edit.Step{Action: status.Schedule, At: fixture.Now.Add(time.Hour)}}
		rewrite  = turn{user: "admin", text: "title: Again\n"}
	)
	as := func(user content.User, other turn) turn {
		other.user = user
		return other
	}
	const staged, free content.Path = "press/release.yaml", "notes.yaml"
	for _, tt := range []struct {
		name      string
		path      content.Path
		turns     []turn
		refused   problem.Kind // of the last turn
		want      status.Status
		approvals int
	}{
		{name: "submitted", path: staged, turns: []turn{submit}, want: status.InReview},
		{name: "approved", path: staged, turns: []turn{submit, approve}, want: status.Ready, approvals: 1},
		{name: "rejected by a reviewer who may not edit", path: staged, turns: []turn{submit, reject}, want: status.Rejected},
		{name: "withdrawn", path: staged, turns: []turn{submit, approve, withdraw}, want: status.Draft},
		{name: "approved by no reviewer", path: staged, turns: []turn{submit, as("writer", approve)}, refused: problem.Denied, want: status.InReview},
		{name: "edited while locked", path: staged, turns: []turn{submit, rewrite}, refused: problem.Stage, want: status.InReview},
		{name: "scheduled before approval", path: staged, turns: []turn{schedule}, refused: problem.Stage, want: status.Draft},
		{name: "scheduled after approval", path: staged, turns: []turn{submit, approve, schedule}, want: status.Scheduled, approvals: 1},
		{name: "scheduled without the right to publish", path: free, turns: []turn{as("editor", schedule)}, refused: problem.Denied, want: status.Draft},
		{name: "edited while scheduled, under no stage", path: free, turns: []turn{schedule, rewrite}, want: status.Scheduled},
		{name: "edited while scheduled, without the right to publish", path: free, turns: []turn{schedule, as("editor", rewrite)}, refused: problem.Denied, want: status.Scheduled},
	} {
		t.Run(tt.name, func(t *testing.T) {
			b := newBench(t, "editor", fixture.Change{From: tt.path, To: tt.path, Text: published[tt.path] + "more: 1\n"})
			var problems problem.List
			for _, turn := range tt.turns {
				if len(problems) > 0 {
					t.Fatal(problems)
				}
				b.Guard = b.Guard.As(turn.user)
				e := b.edits(fixture.Change{From: tt.path, To: tt.path, Text: turn.text})[0]
				e.Step = turn.step
				problems = edit.Problems(b.save(e))
			}
			if problems.Kind() != tt.refused {
				t.Errorf("problems are %v, want kind %q", problems, tt.refused)
			}
			d := b.State.At(tt.path)
			if d.Status != tt.want || len(d.Approvals) != tt.approvals {
				t.Errorf("it is %s with %d approvals, want %s with %d", d.Status, len(d.Approvals), tt.want, tt.approvals)
			}
			if scheduled := d.Schedule != nil && d.Schedule.Digest == d.Digest(); scheduled != (tt.want == status.Scheduled) {
				t.Errorf("its schedule is %+v", d.Schedule)
			}
		})
	}
}

func TestEachKindOfEditHasItsRightAndEvents(t *testing.T) {
	for _, tt := range []struct {
		change fixture.Change
		want   string
	}{
		{fixture.Change{To: "a.yaml", Text: "a: 1\n"}, "Add create [created saved checked-out]"},
		{fixture.Change{From: "contact.yaml", To: "mail.yaml"}, "Move move [moved]"},
		{fixture.Change{From: "notes.yaml", To: "memo.yaml"}, "Move move [moved]"}, // the ID that Stet writes is no edit
		{fixture.Change{From: "contact.yaml", To: "mail.yaml", Text: "id: contact\n"}, "Move move [moved saved checked-out]"},
		{fixture.Change{From: "contact.yaml"}, "Delete delete [deleted]"},
	} {
		b := newBench(t, "editor")
		e := b.save(b.edits(tt.change)...)[0]
		if got := fmt.Sprint(e.Verb(), " ", e.Required(), " ", e.Transition.After); got != tt.want {
			t.Errorf("%+v: got %s, want %s", tt.change, got, tt.want)
		}
	}
}
