package review

import (
	"maps"
	"net/url"
	"slices"
	"strings"

	"github.com/stet-content/stet/workspace"
)

// Ticks go from page to page in the address, each as the start of its change's
// digest. A change that is edited meanwhile has another digest, and so loses its tick.
const tickLength = 10

// A tickList is those starts, run together.
type tickList string

func (l tickList) set() map[workspace.Digest]bool {
	starts := map[workspace.Digest]bool{}
	for start := range slices.Chunk([]byte(l), tickLength) {
		starts[workspace.Digest(start)] = true
	}
	return starts
}

// without drops the ticks of some changes.
func (l tickList) without(changes []workspace.Offer) tickList {
	starts := l.set()
	for _, o := range changes {
		delete(starts, startOf(o.Digest))
	}
	var rest strings.Builder
	for _, start := range slices.Sorted(maps.Keys(starts)) {
		rest.WriteString(string(start))
	}
	return tickList(rest.String())
}

func startOf(digest workspace.Digest) workspace.Digest { return digest[:min(len(digest), tickLength)] }

// withTicks returns the place with the ticks that the bar's form sent.
func (p place) withTicks(posted url.Values) place {
	if posted.Has("own") {
		return p // a change's own form sends only that change
	}
	var list strings.Builder
	for _, text := range posted["change"] {
		list.WriteString(string(startOf(workspace.Digest(text))))
	}
	p.Ticked = tickList(list.String())
	return p
}

// turnPage sends the visitor to another page of the changes, with all that they have ticked.
func turnPage(v Visit, number int) {
	at := v.place().withTicks(v.Request.PostForm)
	at.Page = number
	v.redirect(v.linkTo(at))
}

// applyTicks ticks the cards that the address lists, and carries the ticks of the changes on other pages.
func (p *workspacePage) applyTicks(list tickList, all []workspace.Offer) {
	ticked := list.set()
	for i, c := range p.Cards {
		p.Cards[i].Ticked = ticked[startOf(c.Digest)]
		delete(ticked, startOf(c.Digest))
	}
	for _, o := range all {
		if ticked[startOf(o.Digest)] {
			p.Carried = append(p.Carried, tick{o.Digest, o.Path}.String())
		}
	}
}
