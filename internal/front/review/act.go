package review

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/workspace"
)

// maxListed is how many changes a confirmation names.
const maxListed = 12

type confirmPage struct {
	decision
	Heading, Here string
	Workspace     workspace.Name
	Listed        []listedChange
	More          int
	SideEffects   []string
	Refusals      problemList
	// Blocked says that a dry run was refused, so the page has no button.
	Blocked                                      bool
	Comments, NeedsComment, NeedsTime, NeedsText bool
}

type listedChange struct {
	workspace.Change
	Name recordName
}

// Act does what a button on a workspace's page says, after asking if it should.
func Act(v Visit) error {
	if err := ReadForm(v); err != nil {
		return err
	}
	if number, err := strconv.Atoi(v.Request.PostForm.Get("turn")); err == nil {
		turnPage(v, number)
		return nil
	}
	if v.Request.PostForm.Has(talkField) {
		return takePart(v)
	}
	f, err := parseForm(v)
	if err != nil {
		return err
	}
	d, err := decide(v, f)
	if err != nil {
		return err
	}
	// A change's own button does not show that other records would go with it.
	takesOthersUnseen := d.direct && d.Followers > 0
	if d.Confirmed == "" || takesOthersUnseen {
		return d.confirm(v, nil)
	}
	done, err := d.carryOut(v)
	if err != nil {
		return d.confirm(v, err)
	}
	at := v.place()
	at.Ticked = at.Ticked.without(d.Changes)
	if d.Action == withdrawToResolve {
		at = place{Workspace: at.Workspace, Only: d.Changes[0].Path} // it may have left the list that was shown
	}
	back := v.linkTo(at)
	if len(d.Changes) == 1 {
		done.about = d.Changes[0].Version
		back += "#" + anchor(d.Changes[0].Change)
	}
	v.redirectWithNotice(done, back)
	return nil
}

// confirm lists what is about to be done. After a refusal it does so again, with what was typed.
func (d decision) confirm(v Visit, refusal error) error {
	if problem.From(refusal).Kind() == problem.Failed {
		return refusal
	}
	page := confirmPage{
		decision:     d,
		Heading:      fmt.Sprintf(d.Action.Ask, count(len(d.Changes), "change")),
		Here:         v.linkTo(v.place().withTicks(v.Request.PostForm)),
		Workspace:    d.scope.Workspace,
		Comments:     !d.Action.resolves(),
		NeedsComment: d.Action.step == workspace.Reject,
		NeedsText:    d.Action == takeText,
		NeedsTime:    d.Action.step == workspace.Schedule,
	}
	// A dry run shows what else would change, and whether it would be refused.
	if refusal == nil && d.Action.goesLive() {
		var dryRun workspace.PublishResult
		dryRun, refusal = ask(v, d.publishRequest(true))
		page.Blocked = refusal != nil
		page.SideEffects = sideEffects(dryRun.Kept, dryRun.Swept)
		page.Followers = max(len(dryRun.Changes)-len(dryRun.Swept)-len(d.Changes), d.Followers)
	}
	listed := changesOf(d.Changes[:min(len(d.Changes), maxListed)])
	names, err := v.recordNames(page.Workspace, listed...)
	if err != nil {
		return err
	}
	for i, change := range listed {
		page.Listed = append(page.Listed, listedChange{change, names[i]})
	}
	page.More = len(d.Changes) - len(page.Listed)
	page.Refusals = newProblemList(problem.From(refusal))
	return v.render(api.Status(refusal), "confirm", page.Heading, page)
}

// TakesUntil reports whether the decision can give its changes an expiry. Under a stage only a submit can.
func (d decision) TakesUntil() bool {
	if !slices.ContainsFunc(d.Changes, func(o workspace.Offer) bool { return o.Change.Change != draft.Deleted }) {
		return false
	}
	if d.Action.step == workspace.Submit {
		return true
	}
	return d.Action.goesLive() && !slices.ContainsFunc(d.Changes, func(o workspace.Offer) bool { return len(o.Stages) > 0 })
}

func (d decision) publishRequest(dryRun bool) workspace.Publish {
	request := workspace.Publish{Scope: d.scope, Message: d.Message, Expect: d.expect, DryRun: dryRun}
	if d.TakesUntil() {
		request.Until = d.until
	}
	if !d.whole {
		request.Records = recordsOf(d.Changes)
	}
	return request
}

func (d decision) carryOut(v Visit) (*notice, error) {
	done := func(n int) string { return fmt.Sprintf(d.Action.Done, count(n, "change")) }
	switch {
	case d.Action == publish:
		result, err := ask(v, d.publishRequest(false))
		return newNotice(done(len(result.Changes)), result.Report, result.Kept, result.Swept), err
	case d.Action.resolves():
		return d.resolve(v)
	case d.Action.step == workspace.Reject && d.Message == "":
		return nil, problem.New(problem.Usage, "a rejection needs a comment").Try("say what should change")
	case d.Action.step == workspace.Schedule && d.At == "":
		return nil, problem.New(problem.Usage, "a schedule needs a time").Try("pick a date and a time")
	}
	request := workspace.Review{Scope: d.scope, Records: recordsOf(d.Changes), Step: d.Action.step, Message: d.Message, Expect: d.expect}
	if d.TakesUntil() {
		request.Until = d.until
	}
	if d.Action.step == workspace.Schedule {
		request.At = workspace.When(d.At + d.offset)
	}
	result, err := ask(v, request)
	return newNotice(done(len(result.Changes)), result.Report, nil, nil), err
}

// resolve takes a side in one change after another, as the engine resolves one
// at a time. It stops at the first that is refused or no longer as it was shown.
func (d decision) resolve(v Visit) (*notice, error) {
	var report workspace.Report
	resolved := 0
	for _, o := range d.Changes {
		result, err := d.resolveOne(v, o)
		if err != nil && resolved == 0 {
			return nil, err
		}
		if err != nil {
			report.Warnings.Add(problem.From(err)...)
			break
		}
		report.Notes = append(report.Notes, result.Notes...)
		resolved++
	}
	return newNotice(fmt.Sprintf(d.Action.Done, count(resolved, "change")), report, nil, nil), nil
}

func (d decision) resolveOne(v Visit, o workspace.Offer) (workspace.EditResult, error) {
	offers, err := ask(v, workspace.Offers{Scope: d.scope, Focus: place{Only: o.Path}})
	if err != nil {
		return workspace.EditResult{}, err
	}
	i := slices.IndexFunc(offers.Changes, func(now workspace.Offer) bool { return now.Path == o.Path })
	switch {
	case i < 0 || len(offers.Changes[i].Sides) == 0:
		return workspace.EditResult{}, nil // it shared its conflict with an earlier change
	case offers.Changes[i].Digest != o.Digest || stateOf(offers).Live != d.Shown.Live:
		return workspace.EditResult{}, stalePage()
	}
	request := workspace.Resolve{Scope: d.scope, Record: pathSelector(o.Path), Field: workspace.Field(d.Field), Clash: d.Clash, Expect: offers.Digest}
	if d.Action == takeText {
		request.Value = &d.Text
	} else {
		request.Take = d.Action.side
	}
	return ask(v, request)
}
