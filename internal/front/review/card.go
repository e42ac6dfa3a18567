package review

import (
	"cmp"
	"slices"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/workspace"
)

// A card is one change on a workspace's page.
type card struct {
	workspace.Change
	Name   recordName
	Anchor string
	// Tick names the change in a form, exactly as it is shown. Fingerprint adds where it is in its review.
	Tick, Fingerprint string
	// Post is the address that its forms are posted to.
	Post       string
	Shown      pageState
	Selectable bool
	Ticked     bool
	History    string
	Comparison comparison
	// Since is nil unless the visitor has approved or rejected the change before.
	Since *secondReview
	// Talk is what is said about the change as a whole, or about a part that is not shown.
	Talk         talk
	StageMarkers []stageMarker
	Conflicts    []conflict
	Faults       problemList
	// Held says why a button is missing.
	Held    string
	Actions []action
	Notice  *notice
}

// TakesComment reports whether the card has a button that acts at once, where a comment is of use.
func (c card) TakesComment() bool {
	return slices.ContainsFunc(c.Actions, func(a action) bool { return a.step == workspace.Approve })
}

// TakesUntil reports whether the card can ask for a review, which is when a change under a stage gets its expiry.
func (c card) TakesUntil() bool {
	submits := slices.ContainsFunc(c.Actions, func(a action) bool { return a.step == workspace.Submit })
	return submits && len(c.Stages) > 0 && c.Comparison.HasNew
}

// A stageMarker is one of the review stages that a change must pass.
type stageMarker struct {
	workspace.StageProgress
	State string // "done", "current" or "ahead"
}

func anchor(c workspace.Change) string { return "change-" + string(c.Version) }

// cards compares the changes on one page. The workspace's digest was read
// before, so an edit in between makes the page stale rather than wrong.
func (v Visit) cards(page *workspacePage, offers []workspace.Offer, problems problemsByPath) ([]card, error) {
	diff, err := ask(v, workspace.Diff{Scope: workspace.Scope{Workspace: page.Name}, Records: recordsOf(offers)})
	if problem.From(err).Kind() == problem.NotFound {
		return nil, stalePage()
	}
	if err != nil {
		return nil, err
	}
	diffs := make(map[workspace.Digest]workspace.ChangeDiff, len(diff.Changes))
	for _, d := range diff.Changes {
		diffs[d.Digest] = d // two changes may share a path
	}
	names, err := v.recordNames(page.Name, changesOf(offers)...)
	if err != nil {
		return nil, err
	}
	discussions, err := readDiscussions(v, page)
	if err != nil {
		return nil, err
	}
	var cards []card
	for i, o := range offers {
		d, found := diffs[o.Digest]
		if !found {
			page.Outdated = true // it was edited or published a moment ago
			continue
		}
		c := v.card(page, o, d, problems)
		c.Name = names[i]
		c.Comparison = v.compareDraft(page.Name, d, diff.Kept)
		c.Since = sinceReview(v, page.Name, d, diff.Kept)
		discussions.addTo(&c)
		if page.Notice != nil && page.Notice.about == o.Version {
			// A notice about one change is shown on its card, not at the top.
			c.Notice = page.Notice
			page.Notice = nil
		}
		cards = append(cards, c)
	}
	return cards, nil
}

func (v Visit) card(page *workspacePage, o workspace.Offer, d workspace.ChangeDiff, problems problemsByPath) card {
	c := card{
		Change:       d.Change,
		Anchor:       anchor(o.Change),
		Tick:         tick{d.Digest, d.Path}.String(),
		Fingerprint:  fingerprintOf(o),
		Post:         page.Here,
		Shown:        page.Shown,
		StageMarkers: stageMarkers(d.Change),
		Faults:       newProblemList(problems.faults(o.Path)),
		Actions:      actionsFor(o),
	}
	c.PreviewURL = o.PreviewURL // a diff has none
	for i := range c.Faults.Problems {
		c.Faults.Problems[i].Path = "" // it is the card's heading
	}
	c.Selectable = len(c.Actions) > 0 && page.Bulk()
	if v.Preview == "" {
		c.History = v.historyLink(page.Name, o.Path)
	}
	for _, each := range problems.conflicts[o.Path] {
		c.Conflicts = append(c.Conflicts, choicesIn(each, o, v.place().isOneChange())...)
	}
	if len(c.Conflicts) > 0 {
		c.Actions = slices.DeleteFunc(c.Actions, action.resolves) // each field has its own buttons
	}
	inConflict := len(c.Conflicts) > 0 || problems.blockedBy(o.Path, problem.Conflict)
	c.Held = heldBecause(o, inConflict)
	if inConflict && withdrawToResolve.offered(o) {
		c.Actions[slices.Index(c.Actions, withdraw)] = withdrawToResolve
	}
	return c
}

// heldBecause says why the card lacks a button that the visitor would look for, or returns "".
func heldBecause(o workspace.Offer, inConflict bool) string {
	switch {
	case inConflict && withdrawToResolve.offered(o):
		return "It is locked for its review. To settle the conflict, withdraw it, choose, and submit it again."
	case inConflict && o.Waiting:
		return "It cannot be approved, as it conflicts with a newer change on the live site. Its author must settle that first."
	case inConflict && len(o.Sides) == 0 && o.Useful(workspace.Submit):
		return "You cannot settle this conflict now: you may not edit the record, or the page that it is on is locked for a review."
	case o.Unfit && o.Waiting:
		return "It cannot be approved, as it could not be published as it is. Its author must put that right first."
	}
	return ""
}

func (v Visit) compareDraft(name workspace.Name, d workspace.ChangeDiff, kept []workspace.Kept) comparison {
	picture := func(source string, old bool) string { return v.pictureLink(name, d.Path, source, old) }
	c := compare(d, kept, view{id: anchor(d.Change), full: v.place().isOneChange(), picture: picture})
	c.Before, c.After = "Before", "After"
	c.Full = v.linkTo(place{Workspace: name, Only: d.Path})
	old := fileRef{Path: cmp.Or(d.From, d.Path), Workspace: name, Version: "live"}
	if !d.New.IsZero() {
		old.Path = d.Path // the workspace knows a moved file by its new path
	}
	c.Files = v.filesOf(d, old, fileRef{Path: d.Path, Workspace: name, Hash: d.New.Hash.String()})
	return c
}

func stageMarkers(c workspace.Change) []stageMarker {
	var markers []stageMarker
	for _, stage := range c.Stages {
		s := stageMarker{stage, "ahead"}
		if len(stage.Approvers) >= stage.Needed {
			s.State = "done"
		} else if c.Status == status.InReview && stage.Name == c.Stage {
			s.State = "current"
		}
		markers = append(markers, s)
	}
	return markers
}

func recordsOf(offers []workspace.Offer) []workspace.Selector {
	records := make([]workspace.Selector, len(offers))
	for i, o := range offers {
		records[i] = pathSelector(o.Path)
	}
	return records
}
