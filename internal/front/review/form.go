package review

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/workspace"
)

// shown is the workspace as a page had it. Every form sends it back.
type shown struct {
	Digest workspace.Digest
	// Live is the commit whose values were shown in conflicts.
	Live string
}

func shownBy(offers workspace.OffersResult) shown {
	return shown{offers.Digest, offers.Live.String()}
}

// A tick is one change that the visitor picked, with its own digest.
type tick struct {
	digest workspace.Digest
	path   workspace.Path
}

// String escapes the path, as browsers rewrite the line ends in a form's values.
func (t tick) String() string { return string(t.digest) + " " + url.QueryEscape(string(t.path)) }

// A form is what a button on a workspace's page sends.
type form struct {
	Action action
	Shown  shown
	// Ticks are as they came. None means every change that the action applies to.
	Ticks  []string
	ticked map[tick]bool
	// Confirmed is the mark of the changes that the confirmation listed.
	Confirmed string
	// direct says that it was confirmed by nothing but a change's own button.
	direct             bool
	Field, Message, At string
	// offset is that of the visitor's time zone, which only the script can tell.
	offset string
}

func (v Visit) form() (form, error) {
	if err := ReadForm(v); err != nil {
		return form{}, err
	}
	posted := v.Request.PostForm
	i := slices.IndexFunc(actions, func(a action) bool { return a.Name == posted.Get("action") })
	if i < 0 {
		return form{}, problem.New(problem.Usage, "the form names no action").Try("go back and press one of its buttons")
	}
	f := form{
		Action: actions[i], Shown: shown{workspace.Digest(posted.Get("digest")), posted.Get("live")},
		Ticks: posted["change"], ticked: map[tick]bool{}, Confirmed: posted.Get("confirmed"), Field: posted.Get("field"),
		Message: strings.TrimSpace(strings.ReplaceAll(posted.Get("message"), "\r\n", "\n")),
		At:      posted.Get("at"), offset: cmp.Or(posted.Get("offset"), "Z"),
	}
	// A change's own buttons need no confirmation for what is plain to see, and easy to take back.
	if own := posted.Get("own"); own != "" && (f.Action.Direct || f.Field != "" && f.Action.side != "") {
		f.Confirmed, f.direct = own, true
	}
	for _, text := range f.Ticks {
		digest, escaped, _ := strings.Cut(text, " ")
		path, _ := url.QueryUnescape(escaped) // what cannot be read matches no change
		f.ticked[tick{workspace.Digest(digest), workspace.Path(path)}] = true
	}
	return f, nil
}

// A decision is a form, matched with the workspace as it is now.
type decision struct {
	form
	scope   workspace.Scope
	Changes []workspace.Offer
	// Skipped counts the changes that were meant, and that the action does not apply to.
	Skipped int
	// Followers counts those that were not ticked, but move or are deleted with one that was.
	Followers int
	whole     bool
	// expect is what the engine must still find when it acts.
	expect workspace.Digest
}

func (v Visit) decide(f form) (decision, error) {
	d := decision{form: f, scope: workspace.Scope{Workspace: v.workspace()}, expect: f.Shown.Digest}
	offers, err := ask(v, workspace.Offers{Scope: d.scope})
	if err != nil {
		return d, err
	}
	meant, applies := offers.Changes, f.Action.takesUnticked
	if len(f.ticked) > 0 {
		meant = slices.DeleteFunc(slices.Clone(meant), func(o workspace.Offer) bool { return !f.ticked[tick{o.Digest, o.Path}] })
		applies = f.Action.offered
	}
	d.Changes = slices.DeleteFunc(slices.Clone(meant), func(o workspace.Offer) bool { return !applies(o) })
	d.Skipped = len(meant) - len(d.Changes)
	d.whole = offers.Whole && len(d.Changes) == len(offers.Changes)

	switch now := shownBy(offers); {
	case len(meant) < len(f.ticked), len(f.ticked) == 0 && now.Digest != f.Shown.Digest:
		return d, stale()
	case f.Action.side != "" && now.Live != f.Shown.Live, f.Confirmed != "" && f.Confirmed != d.Mark():
		return d, stale()
	case len(d.Changes) == 0:
		return d, problem.New(problem.Stage, "“%s” applies to none of these changes, as things stand", f.Action.Button).
			Try("use the buttons on each change, which show what you can do to it")
	case len(f.ticked) > 0:
		return v.withFollowers(d, now.Digest != f.Shown.Digest)
	}
	return d, nil
}

// withFollowers counts what the ticked changes take along. If there is nothing,
// the decision stands although other changes have been edited since they were shown.
func (v Visit) withFollowers(d decision, edited bool) (decision, error) {
	diff, err := ask(v, workspace.Diff{Scope: d.scope, Records: recordsOf(d.Changes)})
	if err != nil {
		return d, err
	}
	for _, c := range diff.Changes {
		if !d.ticked[tick{c.Digest, c.Path}] {
			d.Followers++
		}
	}
	if edited && d.Followers > 0 {
		return d, stale()
	}
	if edited {
		d.whole, d.expect = false, diff.Digest
	}
	return d, nil
}

// Mark stands for the changes that the decision covers, and where each is in its review.
// The workspace's digest would not notice one more being submitted.
func (d decision) Mark() string { return markOf(d.Changes...) }

func markOf(offers ...workspace.Offer) string {
	var lines []string
	for _, o := range offers {
		lines = append(lines, fmt.Sprintln(o.Digest, o.Status, o.Stage))
	}
	return fmt.Sprintf("%.16x", sha256.Sum256([]byte(strings.Join(lines, ""))))
}
