package review

import (
	"cmp"
	"net/url"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/workspace"
)

// A pageState is the workspace as a page showed it. Every form sends it back,
// so that nobody decides on something that they have not seen.
type pageState struct {
	Digest workspace.Digest
	// Live is the commit whose values were shown in conflicts.
	Live string
}

func stateOf(offers workspace.OffersResult) pageState {
	return pageState{offers.Digest, offers.Live.String()}
}

// A tick is one change whose box the visitor ticked, with its own digest.
type tick struct {
	digest workspace.Digest
	path   workspace.Path
}

// String escapes the path, as browsers rewrite the line ends in a form's values.
func (t tick) String() string { return string(t.digest) + " " + url.QueryEscape(string(t.path)) }

// A form is what a button on a workspace's page sends.
type form struct {
	Action action
	Shown  pageState
	// Ticks are the ticked changes, as they were posted. None means every change that the action applies to.
	Ticks  []string
	ticked map[tick]bool
	// Confirmed is the fingerprint of the changes that the confirmation listed.
	Confirmed string
	// direct says that it came from a change's own button, with no confirmation page.
	direct             bool
	Field, Message, At string
	// offset is that of the visitor's time zone, which only the script can tell.
	offset string
}

func parseForm(v Visit) (form, error) {
	if err := ReadForm(v); err != nil {
		return form{}, err
	}
	posted := v.Request.PostForm
	i := slices.IndexFunc(actions, func(a action) bool { return a.Name == posted.Get("action") })
	if i < 0 {
		return form{}, problem.New(problem.Usage, "the form names no action").Try("go back and press one of its buttons")
	}
	f := form{
		Action:    actions[i],
		Shown:     pageState{Digest: workspace.Digest(posted.Get("digest")), Live: posted.Get("live")},
		Ticks:     posted["change"],
		ticked:    map[tick]bool{},
		Confirmed: posted.Get("confirmed"),
		Field:     posted.Get("field"),
		Message:   strings.TrimSpace(strings.ReplaceAll(posted.Get("message"), "\r\n", "\n")),
		At:        posted.Get("at"),
		offset:    cmp.Or(posted.Get("offset"), "Z"),
	}
	// A change's own buttons need no confirmation for what is plain to see, and easy to take back.
	resolvesOneField := f.Field != "" && f.Action.resolves()
	skipsConfirmation := f.Action.Direct || resolvesOneField
	if own := posted.Get("own"); own != "" && skipsConfirmation {
		f.Confirmed = own
		f.direct = true
	}
	for _, text := range f.Ticks {
		digest, escaped, _ := strings.Cut(text, " ")
		path, _ := url.QueryUnescape(escaped) // what cannot be read matches no change
		f.ticked[tick{workspace.Digest(digest), workspace.Path(path)}] = true
	}
	return f, nil
}
