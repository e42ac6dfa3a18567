package review

import (
	"net/url"
	"strconv"
	"strings"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/workspace"
)

// talkField is the field in which the forms of a discussion send their commentForm.Values.
const talkField = "talk"

// takePart does what a form of a discussion asks: it comments, replies or accepts.
func takePart(v Visit) error {
	about, err := url.ParseQuery(v.Request.PostForm.Get(talkField))
	if err != nil {
		return problem.New(problem.Usage, "the form names no change").Try("go back and send it again")
	}
	do := addComment
	if v.Request.PostForm.Has("accept") {
		do = acceptSuggestion
	}
	done, fragment, err := do(v, about)
	if err != nil {
		return err
	}
	back := v.linkTo(v.place()) + "#" + fragment
	if done == nil {
		v.redirect(back)
		return nil
	}
	done.about = workspace.Version(about.Get("version"))
	v.redirectWithNotice(done, back)
	return nil
}

// addComment has no notice, since the page comes back at the new comment.
func addComment(v Visit, about url.Values) (_ *notice, fragment string, err error) {
	posted := v.Request.PostForm
	request := workspace.AddComment{
		Scope:   workspace.Scope{Workspace: v.workspace()},
		Record:  pathSelector(workspace.Path(about.Get("path"))),
		Message: withUnixLines(posted.Get("message")),
		Field:   workspace.Field(about.Get("field")),
		ReplyTo: workspace.CommentID(about.Get("comment")),
	}
	current := about.Get("current")
	if line, err := strconv.Atoi(about.Get("line")); err == nil {
		request.Line = line
		request.Quote = current
	}
	// The box starts with the current text, so only a change to that is a suggestion.
	if text := withUnixLines(posted.Get("text")); posted.Has("text") && text != withUnixLines(current) {
		request.Suggest = &text
		request.Expect = workspace.Digest(about.Get("digest"))
	}
	result, err := ask(v, request)
	if problem.From(err).Kind() == problem.Conflict {
		return nil, "", stalePage()
	}
	return nil, "comment-" + string(result.Comment.ID), err
}

func acceptSuggestion(v Visit, about url.Values) (done *notice, fragment string, err error) {
	result, err := ask(v, workspace.AcceptSuggestion{
		Scope:   workspace.Scope{Workspace: v.workspace()},
		Record:  pathSelector(workspace.Path(about.Get("path"))),
		Comment: workspace.CommentID(about.Get("comment")),
	})
	text := "Accepted the suggestion"
	if len(result.Changes) > 0 && result.Changes[0].Stage != "" {
		text += ", so the review starts again at " + string(result.Changes[0].Stage)
	}
	return newNotice(text+".", result.Report, result.Kept, nil), anchor(workspace.Change{Version: workspace.Version(about.Get("version"))}), err
}

func withUnixLines(text string) string { return strings.ReplaceAll(text, "\r\n", "\n") }
