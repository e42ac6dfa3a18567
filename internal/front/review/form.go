package review

import (
	"cmp"
	"net/url"
	"slices"
	"strconv"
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
	// Clash is the one of the field's clashes to settle, or 0 for all. Text is for takeText.
	Clash int
	Text  string
	// Until is the expiry as it was typed, and until is that with its offset.
	Until string
	until workspace.When
	// offset is that of the visitor's time zone, which only the script can tell.
	offset string
}

// parseForm reads the form that ReadForm has loaded.
func parseForm(v Visit) (form, error) {
	posted := v.Request.PostForm
	action, known := findAction(posted.Get("action"))
	if !known {
		return form{}, problem.New(problem.Usage, "the form names no action").Try("go back and press one of its buttons")
	}
	f := form{
		Action:    action,
		Shown:     pageState{Digest: workspace.Digest(posted.Get("digest")), Live: posted.Get("live")},
		Ticks:     posted["change"],
		ticked:    map[tick]bool{},
		Confirmed: posted.Get("confirmed"),
		Field:     posted.Get("field"),
		Message:   strings.TrimSpace(strings.ReplaceAll(posted.Get("message"), "\r\n", "\n")),
		Text:      strings.ReplaceAll(posted.Get("text"), "\r\n", "\n"),
		At:        posted.Get("at"),
		Until:     posted.Get("until"),
		until:     postedTime(posted, "until"),
		offset:    cmp.Or(posted.Get("offset"), "Z"),
	}
	if clash := posted.Get("clash"); clash != "" {
		var err error
		if f.Clash, err = strconv.Atoi(clash); err != nil {
			return form{}, problem.New(problem.Usage, "the form names no clash").Try("go back and press one of its buttons")
		}
	}
	// A change's own buttons need no confirmation for what is plain to see, and easy to take back.
	namesOneConflict := f.Field != "" || f.Clash != 0
	resolvesOne := namesOneConflict && f.Action.resolves()
	skipsConfirmation := f.Action.Direct || resolvesOne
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

// Pick returns the ticked changes, so that the engine tries the steps on those alone.
func (f form) Pick(changes []workspace.Offer) []workspace.Offer {
	if len(f.ticked) == 0 {
		return changes
	}
	return slices.DeleteFunc(slices.Clone(changes), func(o workspace.Offer) bool { return !f.ticked[tick{o.Digest, o.Path}] })
}
