package review

import (
	"net/http"
	"slices"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/workspace"
)

const pageSize = 25

// A filter is a status, or one of the two below. "" is every change.
type filter string

const (
	waiting filter = "waiting" // for the visitor's review
	faulty  filter = "problems"
)

type tab struct {
	Filter  filter
	Text    string
	Count   int
	Link    string
	Current bool
}

type workspacePage struct {
	workspace.Summary
	Stream stream
	Notice *notice
	// Here is this page's address, and All that of every change.
	Here, All string
	// Overview says that the visitor may go to the front page.
	Overview bool
	// Outdated says that the workspace changed while the page was being made.
	Outdated bool
	Shown    pageState
	Tabs     []tab
	Blockers blockers
	Swept    []string
	Cards    []card
	Pager    pager
	Actions  []action
	// Carried are the ticks of changes on other pages. Unticked is this page's address without any.
	Carried  []string
	Unticked string
}

// Bulk reports whether the page has a bar that acts on several changes.
func (p workspacePage) Bulk() bool { return len(p.Actions) > 0 && p.Changes > 1 && p.Pager.Total > 0 }

type pager struct {
	First, Last, Total int // changes
	Page, Pages        int
	Turns              []turn
}

// A turn leads to another page. With Posts it is also a button of the bar's form, which takes the ticks along.
type turn struct {
	Text, Rel, Link string
	Page            int
	Posts           bool
}

// Workspace shows one page of a workspace's changes.
func Workspace(v Visit) error {
	stream, err := v.stream()
	if err != nil {
		return err
	}
	at := v.place()
	offers, err := ask(v, workspace.Offers{Scope: workspace.Scope{Workspace: at.Workspace}, Focus: at})
	if err != nil {
		return err
	}
	problems := groupProblems(offers)
	page := workspacePage{
		Summary:  offers.Workspace,
		Stream:   stream,
		Notice:   v.takeNotice(),
		Here:     v.linkTo(at),
		All:      v.linkTo(place{Workspace: at.Workspace}),
		Overview: v.Preview == "",
		Shown:    stateOf(offers),
		Tabs:     v.tabs(at, offers, problems),
		Swept:    sideEffects(nil, offers.Swept),
	}
	if !at.isOneChange() {
		page.Blockers = v.blockers(offers, problems)
		page.Actions = actionsFor(offers.Changes...)
	}
	matching := slices.DeleteFunc(slices.Clone(offers.Changes), func(o workspace.Offer) bool { return !at.includes(o, problems) })
	page.Pager = newPager(at.Page, len(matching))
	page.Pager.Turns = turnsFrom(v, at, page.Pager, page.Bulk())
	if len(matching) > 0 {
		page.Cards, err = v.cards(&page, page.Pager.cut(matching), problems)
		if err != nil {
			return err
		}
	}
	page.applyTicks(at.Ticked, offers.Changes)
	at.Ticked = ""
	page.Unticked = v.linkTo(at)
	return v.render(http.StatusOK, "workspace", string(at.Workspace), page)
}

// Pick returns the changes that the place shows, for the engine to work out their buttons.
func (p place) Pick(changes []workspace.Offer) []workspace.Offer {
	if p.Show == faulty {
		return changes // which have problems is not known yet
	}
	matching := slices.DeleteFunc(slices.Clone(changes), func(o workspace.Offer) bool { return !p.includes(o, problemsByPath{}) })
	return newPager(p.Page, len(matching)).cut(matching)
}

// includes reports whether a change passes the place's filter.
func (p place) includes(o workspace.Offer, problems problemsByPath) bool {
	switch {
	case p.isOneChange():
		return o.Path == p.Only
	case p.Show == waiting:
		return o.Waiting
	case p.Show == faulty:
		return problems.faulty(o.Path)
	}
	return p.Show == "" || p.Show == filter(o.Status)
}

func newPager(page, total int) pager {
	p := pager{Total: total, Pages: max((total+pageSize-1)/pageSize, 1)}
	p.Page = min(max(page, 1), p.Pages)
	p.First = (p.Page-1)*pageSize + 1
	p.Last = min(p.Page*pageSize, total)
	return p
}

func (p pager) cut(all []workspace.Offer) []workspace.Offer { return all[p.First-1 : p.Last] }

func turnsFrom(v Visit, at place, p pager, posts bool) (turns []turn) {
	add := func(text, rel string, page int) {
		at.Page = page
		at.Ticked = "" // the link shows only while nothing is ticked
		turns = append(turns, turn{Text: text, Rel: rel, Link: v.linkTo(at), Page: page, Posts: posts})
	}
	if p.Page > 2 {
		add("First", "", 1)
	}
	if p.Page > 1 {
		add("Previous", "prev", p.Page-1)
	}
	if p.Page < p.Pages {
		add("Next", "next", p.Page+1)
	}
	if p.Page < p.Pages-1 {
		add("Last", "", p.Pages)
	}
	return turns
}

func (v Visit) tab(name workspace.Name, show filter, text string, count int) tab {
	return tab{Filter: show, Text: text, Count: count, Link: v.linkTo(place{Workspace: name, Show: show})}
}

func statusTabs(v Visit, w workspace.Summary) (tabs []tab) {
	for _, s := range []workspace.Status{status.Draft, status.InReview, status.Rejected, status.Ready, status.Scheduled} {
		if n := w.Statuses[s]; n > 0 {
			tabs = append(tabs, v.tab(w.Name, filter(s), label(s), n))
		}
	}
	return tabs
}

func (v Visit) tabs(at place, offers workspace.OffersResult, problems problemsByPath) []tab {
	w := offers.Workspace
	tabs := []tab{v.tab(w.Name, "", "All", w.Changes)}
	if w.Waiting > 0 && v.Preview == "" {
		tabs = append(tabs, v.tab(w.Name, waiting, "Waiting for you", w.Waiting))
	}
	tabs = append(tabs, statusTabs(v, w)...)
	if n := countOffers(offers, func(o workspace.Offer) bool { return problems.faulty(o.Path) }); n > 0 {
		tabs = append(tabs, v.tab(w.Name, faulty, "With problems", n))
	}
	for i := range tabs {
		tabs[i].Current = !at.isOneChange() && tabs[i].Filter == at.Show
	}
	return tabs
}

func countOffers(offers workspace.OffersResult, counts func(workspace.Offer) bool) (n int) {
	for _, o := range offers.Changes {
		if counts(o) {
			n++
		}
	}
	return n
}

// stalePage refuses to go on from a page that no longer shows things as they are.
func stalePage() error {
	return problem.New(problem.Conflict, "this has changed since your page showed it").Try("look at it again, then decide")
}
