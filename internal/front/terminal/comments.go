package terminal

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/workspace"
)

// Commented prints a new comment.
func Commented(t *Terminal, r workspace.CommentResult) {
	t.Line("commented on %s", r.Path)
	printRemark(t, "  ", r.Comment)
}

// Comments prints each version's threads, and how to accept their suggestions.
func Comments(t *Terminal, r workspace.CommentsResult) {
	if len(r.Versions) == 0 {
		t.Line("no comments")
	}
	for _, v := range r.Versions {
		t.out.line(span{bold, string(v.Path)}, faint.of("  %s, version %s of workspace %s", v.Status, v.Version, v.Workspace))
		printThreads(t, "  ", v.Discussion)
		for _, c := range v.Discussion {
			if c.Acceptable {
				t.hint("to accept %s, run: %s", c.ID, problem.Stet("accept", "-w", v.Workspace, v.Path, string(c.ID)))
			}
		}
	}
}

// printDiscussions prints the threads on each of a workspace's changes.
func printDiscussions(t *Terminal, changes []workspace.Change) {
	for _, c := range changes {
		if len(c.Discussion) > 0 {
			t.Line("comments on %s", c.Path)
			printThreads(t, "  ", c.Discussion)
		}
	}
}

// printThreads prints each comment with its replies under it.
func printThreads(t *Terminal, indent string, remarks []workspace.Remark) {
	for _, first := range remarks {
		if first.ReplyTo != "" {
			continue
		}
		printRemark(t, indent, first)
		for _, reply := range remarks {
			if reply.ReplyTo == first.ID {
				printRemark(t, indent+"    ", reply)
			}
		}
	}
}

// printRemark prints one comment. Every line of a user's text is marked, so none can pass for Stet's own.
func printRemark(t *Terminal, indent string, c workspace.Remark) {
	t.out.line(span{text: indent}, span{yellow, string(c.ID)}, plain.of("  %s", c.User), faint.of("  %s%s", localTime(c.Time), placeOf(c)))
	marked := func(colour style, mark, text string) {
		for _, line := range lines(strings.ReplaceAll(text, "\r\n", "\n")) {
			t.out.line(span{text: indent + "  "}, span{colour, mark + line})
		}
	}
	if c.Text != "" {
		marked(plain, "| ", c.Text)
	}
	if c.Suggestion == nil {
		if c.Quote != "" {
			marked(faint, "> ", c.Quote)
		}
		return
	}
	if replaced := cmp.Or(c.Quote, c.Was); replaced != "" {
		marked(red, "- ", replaced)
	}
	marked(green, "+ ", quoteBlank(*c.Suggestion))
	switch {
	case c.AcceptedBy != "":
		t.out.line(faint.of("%s  accepted by %s", indent, c.AcceptedBy))
	case c.Clashes:
		t.out.line(red.of("%s  a later edit clashes with this suggestion", indent))
	}
}

// placeOf says what part of its record a comment is on, if any.
func placeOf(c workspace.Remark) string {
	field := string(c.Field)
	if field == record.BodyField {
		field = "the body"
	}
	switch {
	case c.Line > 0:
		return fmt.Sprintf("  on line %d of %s", c.Line, cmp.Or(field, "the text"))
	case field != "":
		return "  on " + field
	}
	return ""
}

// trailLines are a version's steps, one to a line. A publish that is the only step is left to the credits.
func trailLines(trail []workspace.TrailStep) []string {
	var all []string
	for _, step := range trail {
		line := fmt.Sprintf("%s (%s)", step.User, step.Action)
		switch {
		case step.Withheld:
			line += ": [a comment that is also about records that you may not read]"
		case step.Text != "":
			line += ": " + strings.Join(lines(step.Text), " ")
		case step.Action == status.Publish && len(trail) == 1:
			continue
		}
		all = append(all, line)
	}
	return all
}

// printSinceReview prints what has changed since the user judged a draft, ahead of the whole change.
func printSinceReview(t *Terminal, c workspace.ChangeDiff) {
	since := c.SinceReview
	when := fmt.Sprintf("your review (%s, %s)", since.Action, localTime(since.Time))
	if since.Old == c.New && since.From == "" {
		t.out.line(cyan.of("  no changes since %s", when))
		return
	}
	t.out.line(cyan.of("  changes since %s", when))
	switch {
	case c.New.IsZero():
		t.out.line(span{faint, "  it is now marked for deletion"})
	case since.Old.IsZero():
		t.out.line(span{faint, "  it is no longer marked for deletion"})
	case since.Binary:
		t.out.line(span{faint, "  the contents have changed"})
	default:
		for _, e := range since.Edits {
			t.fieldEdit(e)
		}
	}
	if since.From != "" {
		t.out.line(faint.of("  it has moved from %s", since.From))
	}
	t.out.line(span{cyan, "  the whole change"})
}
