package comments_test

import (
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/dev/testsite"
	"github.com/stet-content/stet/internal/engine/comments"
	"github.com/stet-content/stet/internal/engine/inspect"
	"github.com/stet-content/stet/internal/engine/publish"
	"github.com/stet-content/stet/internal/engine/records"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/engine/versions"
	"github.com/stet-content/stet/internal/engine/workflow"
	"github.com/stet-content/stet/internal/engine/workspaces"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/discussion"
	"github.com/stet-content/stet/internal/store/draft"
)

const policy = `format: 1
users:
  admin: {admin: true}
  editor: {}
  desk: {}
  counsel: {}
  reader: {}
grants:
  - {to: everyone, allow: [read], path: /press}
  - {to: editor, allow: [create, edit, move, delete, publish], path: /press}
  - {to: desk, allow: [read], path: /hr}
workspaces:
  - {match: spring, members: [editor]}
types:
  release: {match: "press/*", unique: [slug]}
stages:
  - {name: desk, reviewers: [desk]}
  - {name: legal, path: /press, reviewers: [counsel]}
`

const (
	page    = "press/report.md"
	onLive  = "---\ntitle: Report\nslug: report\nyear: 2026\ntags: [a, b]\n---\nOld opening.\n\nWe sold thhe most\nin spring.\n\nWe sold less.\n"
	drafted = "---\ntitle: Annuel report # checked\nslug: report\nyear: 2026\ntags: [a, b]\n---\nNew opening.\n\nWe sold thhe most\nin spring.\n\nWe sold less.\n"
)

// A fixture is a site in which page has a draft.
type fixture struct {
	*testing.T
	site *site.Site
}

func newFixture(t *testing.T) fixture {
	t.Parallel()
	files := testsite.Files{content.PolicyPath: policy, page: onLive, "hr/pay.yaml": "pay: 1\n", "press/notes.txt": "one\r\n"}
	f := fixture{t, testsite.New(t, files)}
	testsite.Save(t, f.site, page, drafted)
	return f
}

func (f fixture) as(user content.User) txn.Session { return txn.Remote(f.site, user) }

func (f fixture) step(user content.User, step workflow.ReviewStep, message string) {
	f.Helper()
	_, err := workflow.Review(f.Context(), f.as(user), workflow.ReviewRequest{Scope: testsite.Scope, Step: step, Message: message})
	testsite.Check(f, err)
}

func (f fixture) tryComment(s txn.Session, r comments.AddRequest) (report.Remark, error) {
	r.Scope = testsite.Scope
	if r.Record == "" {
		r.Record = page
	}
	result, err := comments.Add(f.Context(), s, r)
	return result.Comment, err
}

func (f fixture) comment(user content.User, r comments.AddRequest) report.Remark {
	f.Helper()
	remark, err := f.tryComment(f.as(user), r)
	testsite.Check(f, err)
	return remark
}

func (f fixture) accept(user content.User, record request.Selector, id discussion.CommentID) error {
	_, err := comments.Accept(f.Context(), f.as(user), comments.AcceptRequest{Scope: testsite.Scope, Record: record, Comment: id})
	return err
}

// diff returns the last change in the workspace.
func (f fixture) diff(s txn.Session) versions.ChangeDiff {
	f.Helper()
	result, err := versions.Diff(f.Context(), s, versions.DiffRequest{Scope: testsite.Scope})
	testsite.Check(f, err)
	return result.Changes[len(result.Changes)-1]
}

func (f fixture) text(path content.Path) (text string) {
	testsite.Read(f, f.as("admin"), testsite.Workspace, func(w *txn.Workspace) { text = string(w.Work.Data(w.Work.File(path))) })
	return text
}

// said returns the texts of the comments that a user can read on a record.
func (f fixture) said(user content.User, scope request.Scope, record request.Selector) (texts []string) {
	f.Helper()
	result, err := comments.List(f.Context(), f.as(user), comments.ListRequest{Scope: scope, Record: record})
	testsite.Check(f, err)
	for _, v := range result.Versions {
		for _, remark := range v.Discussion {
			texts = append(texts, remark.Text)
		}
	}
	return texts
}

func (f fixture) approveAndPublish() {
	f.Helper()
	f.step("desk", workflow.Approve, "")
	f.step("counsel", workflow.Approve, "")
	f.publish()
}

func (f fixture) publish() {
	f.Helper()
	_, err := publish.Run(f.Context(), f.as("admin"), publish.Request{Scope: testsite.Scope})
	testsite.Check(f, err)
}

func (f fixture) git(args ...string) string {
	f.Helper()
	out, err := exec.CommandContext(f.Context(), "git", append([]string{"--git-dir", f.site.Layout.Repo()}, args...)...).CombinedOutput()
	if err != nil {
		f.Fatalf("git %v: %v\n%s", args, err, out)
	}
	return string(out)
}

func (f fixture) want(what string, got, want any) {
	f.Helper()
	if fmt.Sprint(got) != fmt.Sprint(want) {
		f.Errorf("%s: got %q, want %q", what, fmt.Sprint(got), fmt.Sprint(want))
	}
}

func (f fixture) refused(what string, err error, kind problem.Kind) {
	f.Helper()
	if err == nil || problem.From(err).Kind() != kind {
		f.Errorf("%s: got %v, want a problem of kind %v", what, err, kind)
	}
}

func actions(trail []report.TrailStep) (steps []string) {
	for _, step := range trail {
		steps = append(steps, strings.TrimSpace(fmt.Sprintf("%s:%s %s", step.User, step.Action, step.Text)))
	}
	return steps
}

func TestACommentDecidesNothing(t *testing.T) {
	f := newFixture(t)
	f.step("editor", workflow.Submit, "")
	f.step("desk", workflow.Approve, "")
	before := f.diff(f.as("editor"))
	first := f.comment("counsel", comments.AddRequest{Field: "title", Message: "Why?", Suggest: new("Annual report")})
	reply := f.comment("editor", comments.AddRequest{ReplyTo: first.ID, Message: "Because"})
	second := f.comment("counsel", comments.AddRequest{ReplyTo: reply.ID, Message: "I see"})
	after := f.diff(f.as("editor"))

	f.want("the review", []any{after.Digest, after.Status, after.Stage, after.Stages, after.Authors, after.Trail, after.Comments},
		[]any{before.Digest, before.Status, before.Stage, before.Stages, before.Authors, before.Trail, before.Comments})
	f.want("the thread of a reply to a reply", second.ReplyTo, first.ID)
	f.want("the comments", f.said("desk", testsite.Scope, ""), []string{"Why?", "Because", "I see"})
	f.step("counsel", workflow.Approve, "")
	f.publish()
	f.want("live", testsite.Live(t, f.site, page), drafted)
}

func TestOnlyThoseWhoSeeADraftTalkAboutIt(t *testing.T) {
	f := newFixture(t)
	testsite.Save(t, f.site, "hr/pay.yaml", "pay: 2\n")
	hello := comments.AddRequest{Message: "hello"}
	_, err := f.tryComment(f.as("counsel"), hello)
	f.refused("a reviewer before the submit", err, problem.Denied)
	f.step("admin", workflow.Submit, "")
	f.comment("counsel", hello)
	f.comment("desk", comments.AddRequest{Record: "hr/pay.yaml", Message: "secret"})

	preview := txn.Session{Site: f.site, User: "admin", Remote: true, Preview: testsite.Workspace}
	for name, s := range map[string]txn.Session{"a visitor": f.as(""), "no member": f.as("reader"), "a preview link": preview} {
		_, err := f.tryComment(s, hello)
		f.refused(name+" comments", err, problem.Denied)
		_, err = comments.List(t.Context(), s, comments.ListRequest{Scope: testsite.Scope})
		f.refused(name+" reads comments", err, problem.Denied)
	}
	if _, err := f.tryComment(f.as("editor"), comments.AddRequest{Record: "hr/pay.yaml", Message: "hello"}); err == nil {
		t.Error("editor commented on a record that they may not read")
	}
	f.want("what editor reads on live", f.said("editor", request.Scope{}, ""), []string{"hello"})
	shown := f.diff(preview)
	f.want("what a preview link shows", len(shown.Discussion)+len(shown.Trail), 0)
}

func TestASuggestionChangesOnlyWhatItIsOn(t *testing.T) {
	f := newFixture(t)
	for _, c := range []struct {
		request  comments.AddRequest
		old, new string
	}{
		{comments.AddRequest{Field: "title", Suggest: new("Annual: report")}, "Annuel report #", `"Annual: report" #`},
		{comments.AddRequest{Field: "year", Suggest: new("2027")}, "2026", "2027"},
		{comments.AddRequest{Field: "tags[1]", Suggest: new("c")}, "[a, b]", "[a, c]"},
		{comments.AddRequest{Field: "summary", Suggest: new("New")}, "]\n---", "]\nsummary: New\n---"},
		{comments.AddRequest{Quote: "thhe", Suggest: new("the")}, "thhe", "the"},
		{comments.AddRequest{Quote: "We sold", Line: 6, Suggest: new("They sold")}, "We sold less", "They sold less"},
		{comments.AddRequest{Field: "body", Line: 4, Suggest: new("Spring was best.")}, "We sold the most\nin spring.", "Spring was best."},
	} {
		before := f.text(page)
		testsite.Check(t, f.accept("editor", page, f.comment("admin", c.request).ID))
		f.want(c.new, f.text(page), strings.Replace(before, c.old, c.new, 1))
	}

	const dated = "press/dated.yaml"
	testsite.Save(t, f.site, dated, "date: 2026-01-06\ncode: \"2026-02-01\"\n")
	for _, field := range []request.Field{"date", "code"} {
		testsite.Check(t, f.accept("editor", dated, f.comment("admin", comments.AddRequest{Record: dated, Field: field, Suggest: new("2027-03-04")}).ID))
	}
	f.want("a date, and text that looks like one", f.text(dated), "date: 2027-03-04\ncode: \"2027-03-04\"\n")

	const asset = "press/notes.txt"
	testsite.Save(t, f.site, asset, "one\r\n\r\ntwo\r\n")
	remark := f.comment("admin", comments.AddRequest{Record: asset, Line: 3, Suggest: new("2\n3")})
	testsite.Check(t, f.accept("editor", asset, remark.ID))
	f.want("an asset with Windows line ends", f.text(asset), "one\r\n\r\n2\r\n3\r\n")
}

func TestAcceptingUnderALockRestartsTheReview(t *testing.T) {
	f := newFixture(t)
	f.step("editor", workflow.Submit, "")
	f.step("desk", workflow.Approve, "")
	remark := f.comment("counsel", comments.AddRequest{Quote: "thhe", Suggest: new("the")})
	f.refused("a reviewer who may not edit", f.accept("counsel", page, remark.ID), problem.Denied)
	testsite.Check(t, f.accept("editor", page, remark.ID))
	f.refused("a second time", f.accept("editor", page, remark.ID), problem.Usage)

	now := f.diff(f.as("desk"))
	f.want("the review", []any{now.Status, now.Stage, now.Locked, now.Waiting}, []any{status.InReview, "desk", true, true})
	f.want("who accepted", now.Discussion[0].AcceptedBy, "editor")
	if since := now.SinceReview; since == nil || len(since.Edits) != 1 || since.Edits[0].Field != "$body" || now.Edits[0].Field != "title" {
		t.Errorf("since desk's review only the body has changed, and in all the title too; got %+v of %+v", since, now.Edits)
	}
	if since := f.diff(f.as("counsel")).SinceReview; since != nil {
		t.Errorf("counsel has only commented, and yet has %+v", since)
	}
	f.approveAndPublish() // to have suggested it does not make counsel an author
}

func TestASuggestionIsMergedWithLaterEdits(t *testing.T) {
	f := newFixture(t)
	typo := f.comment("admin", comments.AddRequest{Quote: "thhe", Suggest: new("the")})
	year := f.comment("admin", comments.AddRequest{Field: "year", Suggest: new("2027")})
	slug := f.comment("admin", comments.AddRequest{Field: "slug", Suggest: new("other")})
	edited := strings.NewReplacer("New opening.", "A first line.\n\nNew opening.", "2026", "2030").Replace(drafted)
	testsite.Save(t, f.site, page, edited)

	listed, err := comments.List(t.Context(), f.as("editor"), comments.ListRequest{Scope: testsite.Scope})
	testsite.Check(t, err)
	var offers []string
	for _, remark := range listed.Versions[0].Discussion {
		offers = append(offers, fmt.Sprint(remark.Acceptable, remark.Clashes))
	}
	f.want("acceptable and clashes", offers, []string{"true false", "false true", "false false"})

	f.refused("a clash", f.accept("editor", page, year.ID), problem.Conflict)
	f.want("its author is told to ask someone", strings.Contains(fmt.Sprint(problem.From(f.accept("admin", page, year.ID))[0].Hint), "ask"), false)
	f.refused("a unique field", f.accept("editor", page, slug.ID), problem.Invalid)
	testsite.Check(t, f.accept("editor", page, typo.ID))
	f.want("the draft", f.text(page), strings.Replace(edited, "thhe", "the", 1))
}

func TestBadCommentsAreRefused(t *testing.T) {
	f := newFixture(t)
	for name, c := range map[string]struct {
		request comments.AddRequest
		kind    problem.Kind
	}{
		"empty":             {comments.AddRequest{Message: " \n"}, problem.Usage},
		"too long":          {comments.AddRequest{Message: strings.Repeat("é", discussion.MaxText+1)}, problem.Invalid},
		"not UTF-8":         {comments.AddRequest{Message: "\xff"}, problem.Invalid},
		"a huge value":      {comments.AddRequest{Field: "title", Suggest: new(strings.Repeat("x", discussion.MaxValue+1))}, problem.Invalid},
		"no draft":          {comments.AddRequest{Record: "press/notes.txt", Message: "x"}, problem.NotFound},
		"no such field":     {comments.AddRequest{Field: "titel", Message: "x"}, problem.NotFound},
		"no such comment":   {comments.AddRequest{ReplyTo: "00000000", Message: "x"}, problem.NotFound},
		"a blank line":      {comments.AddRequest{Line: 2, Message: "x"}, problem.NotFound},
		"no such passage":   {comments.AddRequest{Quote: "autumn", Message: "x"}, problem.NotFound},
		"two such passages": {comments.AddRequest{Quote: "We sold", Message: "x"}, problem.Usage},
		"nothing replaced":  {comments.AddRequest{Suggest: new("x")}, problem.Usage},
		"nothing changed":   {comments.AddRequest{Field: "year", Suggest: new("2026")}, problem.Usage},
		"an older draft":    {comments.AddRequest{Message: "x", Expect: "0123"}, problem.Conflict},
	} {
		_, err := f.tryComment(f.as("admin"), c.request)
		f.refused(name, err, c.kind)
	}
	f.want("the comments", f.said("admin", testsite.Scope, ""), []string{})
}

func TestADiscussionIsBounded(t *testing.T) {
	for name, c := range map[string]struct{ size, fit int }{"number": {1, discussion.MaxComments}, "size": {discussion.MaxValue, 16}} {
		var d discussion.Discussion
		for range discussion.MaxComments + 1 {
			_ = d.Add(discussion.Comment{Suggestion: new(strings.Repeat("x", c.size))}) // the count tells
		}
		if len(d.Comments) != c.fit {
			t.Errorf("by %s, %d comments fit, want %d", name, len(d.Comments), c.fit)
		}
	}
}

func TestCommentsFollowTheirDraftUntilItIsPurged(t *testing.T) {
	f := newFixture(t)
	const text, moved = "an aside\n\nStet-Publisher: nobody", "press/annual.md"
	remark := f.comment("editor", comments.AddRequest{Quote: "thhe", Suggest: new("the"), Message: text})
	admin := testsite.Admin(f.site)

	_, err := records.Move(t.Context(), admin, records.MoveRequest{Scope: testsite.Scope, Record: page, Dest: moved})
	testsite.Check(t, err)
	_, err = records.Set(t.Context(), admin, records.SetRequest{Record: page, Live: true, Set: []request.Assignment{"year:=2028"}})
	testsite.Check(t, err)
	_, err = workspaces.Update(t.Context(), admin, workspaces.UpdateRequest{Name: testsite.Workspace})
	testsite.Check(t, err)
	discarded, err := records.Discard(t.Context(), admin, records.DiscardRequest{Scope: testsite.Scope, All: true})
	testsite.Check(t, err)
	f.want("after the discard", f.said("editor", testsite.Scope, ""), []string{})
	words := strings.Fields(discarded.Undo)
	_, err = versions.Restore(t.Context(), admin, versions.RestoreRequest{Scope: testsite.Scope, From: request.Revision(words[len(words)-1])})
	testsite.Check(t, err)
	testsite.Check(t, f.accept("editor", moved, remark.ID))
	f.step("editor", workflow.Submit, "")
	f.approveAndPublish()
	f.want("live", testsite.Live(t, f.site, moved), strings.NewReplacer("thhe", "the", "2026", "2028").Replace(drafted))

	f.git("gc", "--quiet", "--prune=now")
	f.want("for a member", f.said("editor", request.Scope{}, moved), []string{text})
	f.want("for a reviewer", f.said("counsel", request.Scope{}, moved), []string{text})
	f.want("for anyone else", f.said("reader", request.Scope{}, moved), []string{})
	if history := f.git("log", "--patch", "live"); strings.Contains(history, "an aside") {
		t.Errorf("live's history has the comment:\n%s", history)
	}

	_, err = workspaces.Delete(t.Context(), admin, workspaces.DeleteRequest{Name: testsite.Workspace, Purge: true})
	testsite.Check(t, err)
	if strings.Contains(f.git("cat-file", "--batch-all-objects", "--batch"), "an aside") {
		t.Error("an object still has the comment")
	}
}

func TestAPurgedDiscussionReadsAsEmpty(t *testing.T) {
	f := newFixture(t)
	neverStored := f.site.Repo.Batch().AddBlob([]byte("comments: [{text: gone}]\n"))
	d, err := discussion.Read(f.site.Repo, neverStored)
	testsite.Check(t, err)
	f.want("its comments", len(d.Comments), 0)
}

func TestTheTrailHasEveryStep(t *testing.T) {
	f := newFixture(t)
	f.step("editor", workflow.Submit, "")
	f.step("desk", workflow.Reject, "typo")
	testsite.Save(t, f.site, page, drafted+"one\n")
	testsite.Save(t, f.site, page, drafted+"two\n")
	f.step("editor", workflow.Submit, "")
	f.approveAndPublish()

	log, err := versions.Log(t.Context(), f.as("reader"), versions.LogRequest{Record: page})
	testsite.Check(t, err)
	published := log.Versions[0]
	f.want("the trail", actions(published.Trail), []string{
		"editor:request-approval", "desk:reject typo", "admin:edit", "editor:request-approval", "desk:approve", "counsel:approve", "admin:publish",
	})
	f.want("the stage of the last approval", published.Trail[5].Stage, "legal")
	f.want("the comments, which keep their meaning", len(published.Comments), 1)
}

func TestAnOlderVersionsTrailEndsWithItsPublish(t *testing.T) {
	f := newFixture(t)
	testsite.Read(t, f.as("reader"), content.Live, func(w *txn.Workspace) {
		trail, _ := report.Trail(w.Tx, nil, []draft.Comment{{User: "desk", Action: "approve", Text: "fine"}, {User: "counsel", Action: "reject", Text: "no"}})
		f.want("the trail", actions(report.EndTrail(trail, []content.User{"desk", "counsel"}, "editor", w.Tx.Now)),
			[]string{"desk:approve fine", "counsel:reject no", "desk:approve", "counsel:approve", "editor:publish"})
	})
}

func TestACommentForSeveralRecordsIsForThoseWhoReadThemAll(t *testing.T) {
	f := newFixture(t)
	const secret = "the pay is too high"
	testsite.Save(t, f.site, "hr/pay.yaml", "pay: 2\n")
	f.step("admin", workflow.Submit, "")
	f.step("desk", workflow.Reject, secret)
	f.step("admin", workflow.Submit, "")

	mentions := func(v any) bool { return strings.Contains(fmt.Sprintf("%+v", v), secret) }
	f.want("for one who reads both", mentions(f.diff(f.as("admin"))), true)
	for _, user := range []content.User{"editor", "counsel"} {
		change := f.diff(f.as(user))
		f.want("for "+string(user), []bool{mentions(change), change.Trail[1].Withheld}, []bool{false, true})
		status, err := inspect.Status(t.Context(), f.as(user), inspect.StatusRequest{Scope: testsite.Scope})
		testsite.Check(t, err)
		f.want("in the status of "+string(user), mentions(status), false)
	}

	f.approveAndPublish()
	f.git("gc", "--quiet", "--prune=now")
	for _, user := range []content.User{"admin", "desk", "editor", "reader"} {
		for _, r := range []versions.LogRequest{{Record: page}, {}} {
			log, err := versions.Log(t.Context(), f.as(user), r)
			testsite.Check(t, err)
			f.want("in the log of "+string(user), mentions(log), slices.Contains([]content.User{"admin", "desk"}, user))
		}
	}
}

func TestEventsKeepCommentsFromThoseWhoMayNotReadThem(t *testing.T) {
	f := newFixture(t)
	testsite.Save(t, f.site, "hr/pay.yaml", "pay: 2\n")
	f.step("admin", workflow.Submit, "")
	start := f.site.Outbox.Last()
	f.comment("counsel", comments.AddRequest{Message: "on the report"})
	f.step("desk", workflow.Approve, "on both") // only the pay is ready now, so an event has just that record

	heard := func(s txn.Session) (events []string) {
		result, err := inspect.Events(t.Context(), s, inspect.EventsRequest{After: &start})
		testsite.Check(t, err)
		for _, event := range result.Events {
			events = append(events, fmt.Sprintf("%s:%s", event.Type, event.Data.Message))
		}
		return events
	}
	f.want("admin", heard(f.as("admin")), []string{"commented:on the report", "approved:on both", "checked-in:on both"})
	f.want("desk", heard(f.as("desk")), []string{"commented:on the report", "approved:on both", "checked-in:"})
	f.want("editor", heard(f.as("editor")), []string{"commented:on the report", "approved:"})
	f.want("no member", heard(f.as("reader")), []string{})
	f.want("a preview link", heard(txn.Session{Site: f.site, User: "admin", Remote: true, Preview: testsite.Workspace}), []string{"approved:", "checked-in:"})
}
