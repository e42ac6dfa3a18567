package review_test

import (
	"net/url"
	"path/filepath"
	"testing"

	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/workspace"
)

const (
	statement = "press/statement.md"
	misspelt  = "---\r\ntitle: Statement\r\n---\r\nWe opened in May.\r\n\r\nLoans rose in thhe\r\nfirst year.\r\n"
)

func (s *site) submitStatement() {
	s.save(statement, misspelt)
	s.step("editor", workspace.Submit, "")
}

// commentOn opens the form at a spot.
func (p page) commentOn(about string) page {
	p.t.Helper()
	return p.follow(`Comment<span class="unseen"> on ` + about)
}

func TestAReviewerSuggestsAndTheAuthorAcceptsOnThePage(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.submitStatement()
	counsel, editor := s.as("counsel"), s.as("editor")

	counsel.get(springPage).commentOn("the passage at line 3").
		press("", "Send", "message", "A <b>typo</b>", "text", "Loans rose in the\r\nfirst year.").
		want(200, "A &lt;b&gt;typo&lt;/b&gt;", "<del>thhe</del>", "<ins>the</ins>").lacks("Accept suggestion").
		commentOn("title").press("", "Send", "message", "Is this final?", "text", "Statement").want(200, "Is this final?").
		press("", "Send comment", "message", "Otherwise fine").want(200, "Otherwise fine").
		press(statement, "Approve").want(200)
	s.wantStatus(statement, "ready")
	remarks := do(s, "editor", workspace.ListComments{Scope: spring}).Versions[0].Discussion
	if remarks[0].Line != 3 || remarks[1].Field != "title" || remarks[1].Suggestion != nil {
		t.Errorf("the comments are not where they were written: %+v", remarks)
	}

	editor.get(springPage).press("", "Send reply", "message", "It is").want(200, "It is").
		press("", "Accept suggestion").want(200, "the review starts again at legal", "Accepted by").lacks("Accept suggestion<")
	want := "---\r\ntitle: Statement\r\n---\r\nWe opened in May.\r\n\r\nLoans rose in the\r\nfirst year.\r\n"
	if got := string(do(s, "editor", workspace.Show{Scope: spring, Record: statement}).Content); got != want {
		t.Errorf("the draft is %q, want %q", got, want)
	}

	counsel.get(springPage).want(200, "Changes since your review", "The whole change", "accepted a suggestion").press(statement, "Approve")
	do(s, "editor", workspace.Publish{Scope: spring})
	editor.get("/history?record="+statement).want(200, "approved it at legal", "published it", "Is this final?").lacks("Send reply")
}

func TestASuggestionOnTextThatHasChangedGivesBackWhatWasWritten(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.set(launch, "title=First")
	form := s.as("admin").get(springPage).commentOn("title")
	s.set(launch, "title=Second")
	form.press("", "Send", "message", "my reason", "text", "my wording").want(409, "changed since your page showed it", "my reason", "my wording")
}

func TestAPreviewLinkHasNoDiscussion(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.submitStatement()
	do(s, "counsel", workspace.AddComment{Scope: spring, Record: statement, Message: "between us"})
	link := do(s, "editor", api.CreatePreview{Workspace: "spring"})
	address := springPage + "?preview=" + url.QueryEscape(link.Token)
	outsider := s.stranger()
	outsider.get(address).want(200, "Loans rose").lacks("between us", `name="talk"`, `class="invite"`, "submitted it")
	if answer := outsider.send("POST", address, url.Values{"talk": {"path=" + statement}, "message": {"hello"}}); answer.status < 400 {
		t.Errorf("a preview link's comment got %d", answer.status)
	}
}

func TestPicturesOfADiscussion(t *testing.T) {
	if *screenshots == "" {
		t.Skip("runs with -screenshots FOLDER")
	}
	s := newSite(t)
	s.submitStatement()
	first := do(s, "counsel", workspace.AddComment{Scope: spring, Record: statement, Quote: "thhe", Suggest: new("the"), Message: "A typo."})
	do(s, "editor", workspace.AddComment{Scope: spring, Record: statement, ReplyTo: first.Comment.ID, Message: "Thank you."})
	do(s, "counsel", workspace.AddComment{Scope: spring, Record: statement, Field: "title", Suggest: new("Statement on loans")})
	do(s, "counsel", workspace.AddComment{Scope: spring, Record: statement, Message: "Has the board seen this?"})
	s.step("counsel", workspace.Reject, "Please mend the typo.")
	do(s, "editor", workspace.AcceptSuggestion{Scope: spring, Record: statement, Comment: first.Comment.ID})
	s.step("editor", workspace.Submit, "")
	for user, width := range map[workspace.User]int64{"counsel": 390, "editor": 1040} {
		b := s.chromium()
		b.signIn(user)
		b.look(width, 800, "light")
		b.open(all(`class="invite" href="(.*?)"`, s.as(user).get(springPage).body)[1])
		b.photograph(filepath.Join(*screenshots, "discussion-"+string(user)+".png"))
	}
}
