package review

import (
	"cmp"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/store/discussion"
	"github.com/stet-content/stet/workspace"
)

// writeParameter names, in a page's address, the spot whose form is open. A form
// at every paragraph would make the page several times its size.
const writeParameter = "write"

// A talk is what is said at one place in a change, and the way to add to that.
type talk struct {
	Threads []thread
	// Link opens the form for a new comment, which is Form once it is open.
	Link string
	Form *commentForm
	// About names the place, for those who cannot see where the link is.
	About string
	// AboutShown says that the link spells that out for everyone.
	AboutShown bool
}

// A thread is a comment and its replies.
type thread struct {
	Remarks []remark
	// Reply is nil if the visitor cannot answer.
	Reply *commentForm
}

type remark struct {
	workspace.Remark
	// About names its field, where it is not shown beside that.
	About string
	// Change shows what its suggestion would do.
	Change cell
	Accept *commentForm
}

// A commentForm has what every form of a discussion sends back.
type commentForm struct {
	Post, Cancel string
	// Values are escaped as a query, since browsers rewrite the line ends in a form's values.
	Values string
	// Current is the text that a suggestion starts from, if there can be one.
	Current string
}

// A discussionView puts the comments of a workspace's drafts on their cards.
type discussionView struct {
	workspace.CommentsResult
	// here is the page's address, and open the spot whose form it asks for.
	here, open string
}

func readDiscussions(v Visit, page *workspacePage) (discussionView, error) {
	view := discussionView{here: page.Here, open: v.query(writeParameter)}
	if v.Preview != "" {
		return view, nil
	}
	var err error
	view.CommentsResult, err = ask(v, workspace.ListComments{Scope: workspace.Scope{Workspace: page.Name}})
	return view, err
}

// addTo shows each thread at its spot, or else at the foot of the card, and gives every spot its link.
func (view discussionView) addTo(c *card) {
	var spots []*spot
	if c.Since != nil {
		spots = slices.AppendSeq(spots, c.Since.Comparison.spots())
	}
	inSight := len(spots)
	spots = slices.AppendSeq(spots, c.Comparison.spots())
	if !c.Since.Folds() {
		inSight = len(spots)
	}

	var remarks []workspace.Remark
	if i := slices.IndexFunc(view.Versions, func(v workspace.CommentedVersion) bool { return v.Version == c.Version }); i >= 0 {
		remarks = view.Versions[i].Discussion
	}
	for _, t := range threadsOf(remarks) {
		view.addForms(c, &t)
		if s := spotOf(t.Remarks[0].Remark, spots[:inSight]); s != nil {
			t.Remarks[0].About = ""
			s.Threads = append(s.Threads, t)
		} else {
			c.Talk.Threads = append(c.Talk.Threads, t)
		}
	}

	if view.MayComment {
		c.Talk.Form = view.form(c, url.Values{})
		for i, s := range spots {
			view.invite(c, s)
			if s.Form != nil && i >= inSight {
				c.Since.ShowsWhole = true
			}
		}
	}
	c.Comparison.unfoldTalk()
	if c.Since != nil {
		c.Since.Comparison.unfoldTalk()
	}
}

// form returns a form about the card's change that also sends values.
func (view discussionView) form(c *card, values url.Values) *commentForm {
	values.Set("path", string(c.Path))
	values.Set("version", string(c.Version))
	return &commentForm{Post: view.here, Values: values.Encode()}
}

func (view discussionView) addForms(c *card, t *thread) {
	if view.MayComment {
		t.Reply = view.form(c, url.Values{"comment": {string(t.Remarks[0].ID)}})
	}
	for i, r := range t.Remarks {
		if r.Acceptable {
			t.Remarks[i].Accept = view.form(c, url.Values{"comment": {string(r.ID)}})
		}
	}
}

// invite gives a spot its link or, if the visitor has followed that, its form.
func (view discussionView) invite(c *card, s *spot) {
	if s.Field == "" && s.Line == 0 {
		return // the whole file, which the card's own form is for
	}
	switch {
	case s.Line > 0:
		s.About = "the passage at line " + number(s.Line)
	case s.Field == record.BodyField:
		// Its link comes right after that of the last passage.
		s.About = "the whole text"
		s.AboutShown = true
	default:
		s.About = string(s.Field)
	}
	if s.ID != view.open {
		s.Link = withParameter(view.here, writeParameter, s.ID) + "#" + s.ID
		return
	}
	values := url.Values{"field": {string(s.Field)}, "digest": {string(c.Digest)}}
	source := s.Source
	if s.Line > 0 {
		source = strings.TrimRight(source, "\r\n")
		values.Set("line", strconv.Itoa(s.Line))
	}
	if len(source) > discussion.MaxValue {
		source = "" // the comment is then on the field, and suggests nothing
		values.Del("line")
	}
	values.Set("current", source)
	s.Form = view.form(c, values)
	s.Form.Current = source
	s.Form.Cancel = view.here + "#" + s.ID
}

func withParameter(address, key, value string) string {
	separator := "?"
	if strings.Contains(address, "?") {
		separator = "&"
	}
	return address + separator + key + "=" + url.QueryEscape(value)
}

// threadsOf groups comments, which are oldest first, into their threads.
func threadsOf(remarks []workspace.Remark) (threads []thread) {
	position := map[workspace.CommentID]int{}
	for _, r := range remarks {
		shown := remark{Remark: r}
		if r.Suggestion != nil {
			shown.Change = suggestedChange(r)
		}
		if i, isReply := position[r.ReplyTo]; isReply {
			threads[i].Remarks = append(threads[i].Remarks, shown)
			continue
		}
		if r.Field != "" {
			shown.About = fieldLabel(string(r.Field))
		}
		position[r.ID] = len(threads)
		threads = append(threads, thread{Remarks: []remark{shown}})
	}
	return threads
}

// suggestedChange marks a suggestion's words against the text that it replaces.
func suggestedChange(r workspace.Remark) cell {
	return newRow(workspace.FieldEdit{Field: r.Field, Old: new(cmp.Or(r.Quote, r.Was)), New: r.Suggestion}, true).Inline
}

// spotOf returns where a thread belongs: at the nearest passage that still has its text, or else at its field.
func spotOf(first workspace.Remark, spots []*spot) *spot {
	text := first.Quote
	if first.AcceptedBy != "" && text != "" {
		text = *first.Suggestion
	}
	distance := func(s *spot) int { return max(s.Line-first.Line, first.Line-s.Line) }
	var passage, field *spot
	for _, s := range spots {
		switch {
		case s.Field != first.Field:
		case s.Line == 0:
			field = cmp.Or(field, s)
		case text == "" || !strings.Contains(s.Source, text):
		case passage == nil || distance(s) < distance(passage):
			passage = s
		}
	}
	if first.Field == "" {
		return passage // without one it is about the whole record
	}
	return cmp.Or(passage, field)
}

// unfoldTalk unfolds the unchanged passages that have comments, or an open form.
func (c comparison) unfoldTalk() {
	if c.Text == nil {
		return
	}
	hasTalk := func(p passage) bool {
		if p.Spot == nil {
			return false
		}
		return p.Spot.Form != nil || len(p.Spot.Threads) > 0
	}
	for i, r := range c.Text.Runs {
		c.Text.Runs[i].Folded = r.Folded && !slices.ContainsFunc(r.Passages, hasTalk)
	}
}
