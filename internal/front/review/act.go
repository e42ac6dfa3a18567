package review

import (
	"fmt"
	"slices"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/workspace"
)

const mostListed = 12

type confirmPage struct {
	decision
	Heading, Here string
	Workspace     workspace.Name
	Listed        []workspace.Offer
	More          int
	SideEffects   []string
	Refusals      problemList
	// Blocked says that there is no use in trying.
	Blocked                           bool
	Comments, NeedsComment, NeedsTime bool
}

// Act does what a button on a workspace's page says, after asking if it should.
func Act(v Visit) error {
	f, err := v.form()
	if err != nil {
		return err
	}
	d, err := v.decide(f)
	if err != nil {
		return err
	}
	if d.Confirmed == "" || d.direct && d.Followers > 0 {
		return v.confirm(d, nil)
	}
	done, err := v.carryOut(d)
	if err != nil {
		return v.confirm(d, err)
	}
	back := v.linkTo(v.place())
	if len(d.Changes) == 1 {
		done.about = d.Changes[0].Version
		back += "#" + anchor(d.Changes[0].Change)
	}
	v.tell(done, back)
	return nil
}

// confirm lists what is about to be done. After a refusal it does so again, with what was typed.
func (v Visit) confirm(d decision, refusal error) error {
	if problem.From(refusal).Kind() == problem.Failed {
		return refusal
	}
	page := confirmPage{
		decision: d, Heading: fmt.Sprintf(d.Action.Ask, count(len(d.Changes), "change")), Here: v.linkTo(v.place()), Workspace: d.scope.Workspace,
		Comments: d.Action.side == "", NeedsComment: d.Action.step == workspace.Reject, NeedsTime: d.Action.step == workspace.Schedule,
	}
	if refusal == nil && (d.Action == publish || page.NeedsTime) {
		rehearsal, err := ask(v, d.publish(true))
		page.SideEffects, page.Blocked, refusal = sideEffects(rehearsal.Kept, rehearsal.Swept), err != nil, err
		page.Followers = max(len(rehearsal.Changes)-len(rehearsal.Swept)-len(d.Changes), d.Followers)
	}
	page.Listed = d.Changes[:min(len(d.Changes), mostListed)]
	page.More, page.Refusals = len(d.Changes)-len(page.Listed), listOf(problem.From(refusal))
	return v.render(api.Status(refusal), "confirm", page.Heading, page)
}

func (d decision) publish(dryRun bool) workspace.Publish {
	request := workspace.Publish{Scope: d.scope, Message: d.Message, Expect: d.expect, DryRun: dryRun}
	if !d.whole {
		request.Records = recordsOf(d.Changes)
	}
	return request
}

func (v Visit) carryOut(d decision) (*notice, error) {
	done := func(n int) string { return fmt.Sprintf(d.Action.Done, count(n, "change")) }
	switch {
	case d.Action == publish:
		result, err := ask(v, d.publish(false))
		return newNotice(done(len(result.Changes)), result.Report, result.Kept, result.Swept), err
	case d.Action.side != "":
		return v.resolve(d)
	case d.Action.step == workspace.Reject && d.Message == "":
		return nil, problem.New(problem.Usage, "a rejection needs a comment").Try("say what should change")
	case d.Action.step == workspace.Schedule && d.At == "":
		return nil, problem.New(problem.Usage, "a schedule needs a time").Try("pick a date and a time")
	}
	request := workspace.Review{Scope: d.scope, Records: recordsOf(d.Changes), Step: d.Action.step, Message: d.Message, Expect: d.expect}
	if d.Action.step == workspace.Schedule {
		request.At = workspace.When(d.At + d.offset)
	}
	result, err := ask(v, request)
	return newNotice(done(len(result.Changes)), result.Report, nil, nil), err
}

// resolve takes a side in one change after another, as the engine settles one
// at a time. It stops at the first that is refused or no longer as it was shown.
func (v Visit) resolve(d decision) (*notice, error) {
	var report workspace.Report
	settled := 0
	for _, o := range d.Changes {
		result, err := v.resolveOne(d, o)
		if err != nil && settled == 0 {
			return nil, err
		} else if err != nil {
			report.Warnings.Add(problem.From(err)...)
			break
		}
		report.Notes, settled = append(report.Notes, result.Notes...), settled+1
	}
	return newNotice(fmt.Sprintf(d.Action.Done, count(settled, "change")), report, nil, nil), nil
}

func (v Visit) resolveOne(d decision, o workspace.Offer) (workspace.EditResult, error) {
	offers, err := ask(v, workspace.Offers{Scope: d.scope})
	if err != nil {
		return workspace.EditResult{}, err
	}
	i := slices.IndexFunc(offers.Changes, func(now workspace.Offer) bool { return now.Path == o.Path })
	switch {
	case i < 0 || len(offers.Changes[i].Sides) == 0:
		return workspace.EditResult{}, nil // it shared its conflict with an earlier change
	case offers.Changes[i].Digest != o.Digest || shownBy(offers).Live != d.Shown.Live:
		return workspace.EditResult{}, stale()
	}
	return ask(v, workspace.Resolve{Scope: d.scope, Record: rooted(o.Path), Field: workspace.Field(d.Field), Take: d.Action.side, Expect: offers.Digest})
}
