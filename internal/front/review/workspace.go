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
}

// Bulk reports whether the page has a bar that acts on several changes.
func (p workspacePage) Bulk() bool { return len(p.Actions) > 0 && p.Changes > 1 && p.Pager.Total > 0 }

type pager struct {
	First, Last, Total int // changes
	Page, Pages        int
	Previous, Next     string
	// Start and End are set when they are not the previous and the next page.
	Start, End string
}

// Workspace shows one page of a workspace's changes.
func Workspace(v Visit) error {
	stream, err := v.stream()
	if err != nil {
		return err
	}
	at := v.place()
	offers, err := ask(v, workspace.Offers{Scope: workspace.Scope{Workspace: at.Workspace}})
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
	page.Pager = v.pager(at, len(matching))
	if len(matching) > 0 {
		onThisPage := matching[page.Pager.First-1 : page.Pager.Last]
		page.Cards, err = v.cards(&page, onThisPage, problems)
		if err != nil {
			return err
		}
	}
	return v.render(http.StatusOK, "workspace", string(at.Workspace), page)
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

func (v Visit) pager(at place, total int) pager {
	p := pager{Total: total, Pages: max((total+pageSize-1)/pageSize, 1)}
	p.Page = min(at.Page, p.Pages)
	p.First = (p.Page-1)*pageSize + 1
	p.Last = min(p.Page*pageSize, total)
	linkToPage := func(number int) string {
		at.Page = number
		return v.linkTo(at)
	}
	if p.Page > 2 {
		p.Start = linkToPage(1)
	}
	if p.Page > 1 {
		p.Previous = linkToPage(p.Page - 1)
	}
	if p.Page < p.Pages {
		p.Next = linkToPage(p.Page + 1)
	}
	if p.Page < p.Pages-1 {
		p.End = linkToPage(p.Pages)
	}
	return p
}

func (v Visit) tab(name workspace.Name, show filter, text string, count int) tab {
	return tab{Filter: show, Text: text, Count: count, Link: v.linkTo(place{Workspace: name, Show: show})}
}

func (v Visit) statusTabs(w workspace.Summary) (tabs []tab) {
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
	tabs = append(tabs, v.statusTabs(w)...)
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
