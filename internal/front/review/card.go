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
	Anchor string
	// Tick names the change, exactly as it is shown, in a form.
	Tick, Mark string
	Post       string
	Shown      shown
	Selectable bool
	History    string
	Comparison comparison
	Track      []stop
	Conflicts  []conflict
	Faults     problemList
	Actions    []action
	Notice     *notice
}

// A stop is one stage of a change's way to live.
type stop struct {
	workspace.StageProgress
	State string // "done", "current" or "ahead"
}

// A conflict is one field as each side has it, marked against the base that they share.
type conflict struct {
	Field, Label            string
	Base                    string
	Live, Workspace         cell
	TakeLive, TakeWorkspace bool
}

func anchor(c workspace.Change) string { return "change-" + string(c.Version) }

// cards compares the changes on one page. The workspace's digest was read
// before, so an edit in between makes the page stale rather than wrong.
func (v Visit) cards(page *workspacePage, offers []workspace.Offer, t troubles) ([]card, error) {
	diff, err := ask(v, workspace.Diff{Scope: workspace.Scope{Workspace: page.Name}, Records: recordsOf(offers)})
	if problem.From(err).Kind() == problem.NotFound {
		return nil, stale()
	} else if err != nil {
		return nil, err
	}
	diffs := make(map[workspace.Digest]workspace.ChangeDiff, len(diff.Changes))
	for _, d := range diff.Changes {
		diffs[d.Digest] = d // two changes may share a path
	}
	var cards []card
	for _, o := range offers {
		d, found := diffs[o.Digest]
		if !found {
			page.Outdated = true // it was edited or published a moment ago
			continue
		}
		c := v.card(page, o, d, t)
		c.Comparison = v.compareDraft(page.Name, d, diff.Kept)
		if page.Notice != nil && page.Notice.about == o.Version {
			c.Notice, page.Notice = page.Notice, nil
		}
		cards = append(cards, c)
	}
	return cards, nil
}

func (v Visit) card(page *workspacePage, o workspace.Offer, d workspace.ChangeDiff, t troubles) card {
	c := card{
		Change: d.Change, Anchor: anchor(o.Change), Tick: tick{d.Digest, d.Path}.String(), Mark: markOf(o), Post: page.Here, Shown: page.Shown,
		Track: track(d.Change), Faults: listOf(t.faults(o.Path)), Actions: actionsFor(o),
	}
	for i := range c.Faults.Problems {
		c.Faults.Problems[i].Path = "" // it is the card's heading
	}
	c.Selectable = len(c.Actions) > 0 && page.Bulk()
	if v.Preview == "" {
		c.History = v.historyLink(page.Name, o.Path)
	}
	for _, each := range t.conflicts[o.Path] {
		_, live := sideBySide(each.Base, each.Live, v.place().Only != "")
		_, ours := sideBySide(each.Base, each.Workspace, v.place().Only != "")
		c.Conflicts = append(c.Conflicts, conflict{
			Field: string(each.Field), Label: fieldLabel(string(each.Field)), Base: shortened(orEmpty(each.Base)), Live: live, Workspace: ours,
			TakeLive: takeLive.offered(o), TakeWorkspace: takeWorkspace.offered(o),
		})
	}
	if len(c.Conflicts) > 0 {
		c.Actions = slices.DeleteFunc(c.Actions, func(a action) bool { return a.side != "" }) // each field has its own buttons
	}
	return c
}

func (v Visit) compareDraft(name workspace.Name, d workspace.ChangeDiff, kept []workspace.Kept) comparison {
	c := compare(d, kept, v.place().Only != "")
	c.Before, c.After, c.Full = "Before", "After", v.linkTo(place{Workspace: name, Only: d.Path})
	old := fileRef{cmp.Or(d.From, d.Path), name, "live", ""}
	if !d.New.IsZero() {
		old.Path = d.Path
	}
	c.Files = v.filesOf(d, old, fileRef{d.Path, name, "", d.New.Hash.String()})
	return c
}

func track(c workspace.Change) []stop {
	var stops []stop
	for _, stage := range c.Stages {
		s := stop{stage, "ahead"}
		if len(stage.Approvers) >= stage.Needed {
			s.State = "done"
		} else if c.Status == status.InReview && stage.Name == c.Stage {
			s.State = "current"
		}
		stops = append(stops, s)
	}
	return stops
}

func recordsOf(offers []workspace.Offer) []workspace.Selector {
	records := make([]workspace.Selector, len(offers))
	for i, o := range offers {
		records[i] = rooted(o.Path)
	}
	return records
}
