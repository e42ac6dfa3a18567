package mail_test

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stet-content/stet/internal/dev/mailbox"
	"github.com/stet-content/stet/internal/front/server/servertest"
	"github.com/stet-content/stet/internal/store/layout"
	"github.com/stet-content/stet/workspace"
)

// Under /press, proof reviews first and counsel second. Only counsel may not read /press/board.
const policy = `format: 1
users:
  admin: {admin: true, email: admin@example.org}
  editor: {name: Sample Éditor, email: editor@example.org}
  proof: {email: proof@example.org}
  counsel: {email: counsel@example.org}
  silent: {}
grants:
  - {to: editor, allow: [read, create, edit, publish]}
  - {to: proof, allow: [read]}
  - {to: silent, allow: [read]}
  - {to: counsel, allow: [read], path: /press/open}
stages:
  - {name: copy, path: /press, reviewers: [proof, silent], locked: false}
  - {name: legal, path: /press, reviewers: [counsel, admin], locked: false}
`

const (
	launch = "press/open/launch.yaml"
	merger = "press/board/merger.yaml"
	plain  = "news/plain.yaml" // under no stage
)

var spring = workspace.Scope{Workspace: "spring"}

type site struct {
	t      *testing.T
	dir    layout.Site
	box    *mailbox.Server
	daemon *servertest.Daemon
}

// newSite returns a site with the workspace spring. Its daemon is not yet started.
func newSite(t *testing.T, box *mailbox.Server, settings string) *site {
	s := &site{t: t, box: box, dir: servertest.NewSite(t, map[string]string{
		"stet.yaml": policy,
		launch:      "id: launch\ntitle: Launch\n",
		merger:      "id: merger\ntitle: Confidential\n",
		plain:       "id: plain\ntitle: Plain\n",
	})}
	servertest.Write(t, s.dir.Settings(), settings, 0o600)
	do(s, "editor", workspace.CreateWorkspace{Name: "spring", NoFolder: true})
	return s
}

func running(t *testing.T) *site {
	box := mailbox.Start(t)
	s := newSite(t, box, box.Settings()+"url: https://stet.example.org/\n")
	s.start()
	return s
}

func (s *site) start() { s.daemon = servertest.Start(s.t, s.dir) }

func (s *site) stop() {
	if err := s.daemon.Stop(); err != nil {
		s.t.Fatal(err)
	}
}

func do[R any](s *site, user workspace.User, request workspace.Request[R]) R {
	s.t.Helper()
	return servertest.Do(s.t, s.dir, user, request)
}

func (s *site) set(record workspace.Selector, field workspace.Assignment) {
	s.t.Helper()
	do(s, "editor", workspace.Set{Scope: spring, Record: record, Set: []workspace.Assignment{field}})
}

func (s *site) step(user workspace.User, step workspace.ReviewStep, message string) {
	s.t.Helper()
	do(s, user, workspace.Review{Scope: spring, Step: step, Message: message})
}

// expect takes the next mail. Mails come in order, so it also shows that no other came first.
func (s *site) expect(user, subject string, texts ...string) mailbox.Mail {
	s.t.Helper()
	m := s.box.Next()
	if m.To != user+"@example.org" || m.Subject != subject {
		s.t.Fatalf("got %q to %s, want %q to %s", m.Subject, m.To, subject, user)
	}
	for _, text := range texts {
		if !strings.Contains(m.Body, text) {
			s.t.Errorf("the mail lacks %q:\n%s", text, m.Body)
		}
	}
	return m
}

// await waits until mail's health is as wanted.
func (s *site) await(wanted func(workspace.CopyHealth) bool) workspace.CopyHealth {
	s.t.Helper()
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(10 * time.Millisecond) {
		health := *do(s, "admin", workspace.Health{}).Mail
		if wanted(health) {
			return health
		}
		if time.Now().After(deadline) {
			s.t.Fatalf("mail's health stays %+v", health)
		}
	}
}

func failing(h workspace.CopyHealth) bool { return h.Error != "" }

func idle(h workspace.CopyHealth) bool { return h.OK && h.Lag == 0 }

func TestEachStepOfAReviewIsMailedToThoseItConcerns(t *testing.T) {
	t.Parallel()
	s := running(t)
	const page = "https://stet.example.org/workspaces/spring"
	s.set(launch, "note=1")
	s.set(merger, "note=1")

	s.step("editor", workspace.Submit, "Please look")
	m := s.expect("proof", "Please review 2 changes in spring", "sent to you by Sample Éditor", "> Please look", "- Launch, "+launch+" (modified; waits at stage copy)", merger)
	if m.Link() != page {
		t.Errorf("the link is %q", m.Link())
	}

	s.set(launch, "note=2") // it waits for the same reviewers, who know already
	s.step("proof", workspace.Approve, "")
	s.expect("admin", "Please review 2 changes in spring", "waits at stage legal")
	m = s.expect("counsel", `Please review "Launch" in spring`)
	if strings.Contains(m.Body, "merger") || strings.Contains(m.Body, "Confidential") {
		t.Errorf("it names what counsel may not read:\n%s", m.Body)
	}

	do(s, "editor", workspace.AddComment{Scope: spring, Record: launch, Message: "To myself"})
	do(s, "counsel", workspace.AddComment{Scope: spring, Record: launch, Message: "Is this so?"})
	s.expect("editor", `counsel commented on "Launch" in spring`, "> Is this so?", page)
	s.step("admin", workspace.Reject, "No.\nSay less.")
	s.expect("editor", "admin rejected 2 changes in spring", "> No.\n> Say less.", page)

	s.step("editor", workspace.Submit, "")
	s.expect("proof", "Please review 2 changes in spring")
	s.step("proof", workspace.Approve, "")
	s.expect("admin", "Please review 2 changes in spring")
	s.expect("counsel", `Please review "Launch" in spring`)
	s.step("admin", workspace.Approve, "")
	s.expect("editor", "Ready to publish: 2 changes in spring", page)

	do(s, "editor", workspace.Publish{Scope: spring, Records: []workspace.Selector{merger}})
	do(s, "admin", workspace.Publish{Scope: spring})
	s.expect("editor", `admin published "Launch" from spring`, "https://stet.example.org/history?record=%2Fpress%2Fopen%2Flaunch.yaml")
}

func TestAnEditThatRestartsAReviewAsksTheFirstStageAgain(t *testing.T) {
	t.Parallel()
	box := mailbox.Start(t)
	s := newSite(t, box, box.Settings())
	s.start()
	s.set(launch, "note=1")
	s.step("editor", workspace.Submit, "")
	s.step("proof", workspace.Approve, "")
	s.set(launch, "note=2")
	for _, user := range []string{"proof", "admin", "counsel", "proof"} {
		// Without url in server.yaml, links lead to where the daemon listens.
		s.expect(user, `Please review "Launch" in spring`, s.daemon.URL+"/workspaces/spring")
	}
}

func TestAnActionOfManyRecordsIsOneMail(t *testing.T) {
	if testing.Short() {
		t.Skip("it saves more records than one event holds: make test-all runs it")
	}
	t.Parallel()
	s := running(t)
	do(s, "editor", workspace.OpenWorkspace{Name: "spring"})
	for i := range 510 {
		servertest.Write(t, fmt.Sprintf("%s/press/open/%d.yaml", s.dir.Folder("spring"), i), fmt.Sprintf("id: r%d\n", i), 0o644)
	}
	s.step("editor", workspace.Submit, "")
	s.expect("proof", "Please review 510 changes in spring", "and 490 more")
	s.step("proof", workspace.Reject, "Too many")
	s.expect("editor", "proof rejected 510 changes in spring")
}

func TestWhoeverScheduledIsToldOfTheFailure(t *testing.T) {
	t.Parallel()
	box := mailbox.Start(t)
	s := newSite(t, box, box.Settings())
	s.set(plain, "title=Mine")
	soon := time.Now().Add(3 * time.Second)
	do(s, "editor", workspace.Review{Scope: spring, Step: workspace.Schedule, At: workspace.When(soon.Format(time.RFC3339))})
	do(s, "admin", workspace.Set{Record: plain, Set: []workspace.Assignment{"title=Theirs"}, Live: true})
	s.start()
	s.expect("editor", `The scheduled publish of "Mine" in spring failed`, "> "+plain)
}

func TestUsersTextStaysText(t *testing.T) {
	t.Parallel()
	s := running(t)
	for _, c := range []struct{ title, subject string }{
		{"A\r\nBcc: other@example.org\r\n\r\nB\u202e", "A Bcc: other@example.org B"},
		{"=?utf-8?q?Paid?=", "=?utf-8?q?Paid?="},
		{strings.Repeat("😀", 200), strings.Repeat("😀", 200)},
	} {
		quoted, _ := json.Marshal(c.title)
		do(s, "editor", workspace.Save{Scope: spring, Record: launch, Content: new([]byte("id: launch\ntitle: " + string(quoted) + "\n"))})
		s.step("editor", workspace.Submit, "<b>x</b>\n.\nRCPT TO:<other@example.org>\n"+strings.Repeat("y", 2000))
		m := s.expect("proof", `Please review "`+c.subject+`" in spring`, "> <b>x</b>\n> .\n> RCPT TO:<other@example.org>\n> yyy")
		if m.Header.Get("Bcc") != "" || !strings.HasPrefix(m.Header.Get("Content-Type"), "text/plain") {
			t.Errorf("the header is %v", m.Header)
		}
		s.step("editor", workspace.Withdraw, "")
	}
}

func TestMailWaitsForTheDaemonAndTheServerAndIsSentOnce(t *testing.T) {
	t.Parallel()
	box := mailbox.Start(t)
	s := newSite(t, box, box.Settings())
	s.set(launch, "note=1")
	s.step("editor", workspace.Submit, "")
	box.Refuse("", 421)
	s.start()
	if h := s.await(failing); h.OK || h.Lag == 0 || h.URL != box.URL {
		t.Errorf("got %+v", h)
	}
	if h := do(s, "editor", workspace.Health{}).Mail; h.Error != "" || h.URL != "" {
		t.Errorf("an editor is told %+v", h)
	}
	if found := fmt.Sprint(do(s, "admin", workspace.Doctor{})); !strings.Contains(found, "mail through "+box.URL+" is failing") {
		t.Errorf("doctor says %s", found)
	}
	request, _ := http.NewRequest(http.MethodGet, s.daemon.URL+"/metrics", nil)
	request.Header.Set("Authorization", "Bearer "+servertest.Token(t, s.dir, "editor"))
	reply, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	metrics, _ := io.ReadAll(reply.Body)
	reply.Body.Close()
	if text := string(metrics); !strings.Contains(text, "\nstet_mail_lag_seconds ") || strings.Contains(text, "\nstet_mail_lag_seconds 0\n") {
		t.Error("the metrics show no lag")
	}

	s.stop()
	box.Accept("")
	s.start()
	s.expect("proof", `Please review "Launch" in spring`)
	s.await(idle)
	s.stop()
	s.start()
	s.step("proof", workspace.Reject, "No")
	s.expect("editor", `proof rejected "Launch" in spring`)
}

func TestOneMailboxHoldsUpNoOther(t *testing.T) {
	t.Parallel()
	s := running(t)
	s.box.Refuse("proof@example.org", 452)
	s.box.Refuse("admin@example.org", 550)
	s.set(launch, "note=1")
	s.step("editor", workspace.Submit, "")
	s.step("proof", workspace.Approve, "")
	s.expect("counsel", `Please review "Launch" in spring`)

	s.stop()
	s.box.Accept("proof@example.org")
	s.box.Accept("admin@example.org")
	s.start()
	s.expect("proof", `Please review "Launch" in spring`)
	s.box.Refuse("editor@example.org", 550)
	s.step("counsel", workspace.Reject, "No")
	s.await(func(h workspace.CopyHealth) bool {
		return idle(h) && strings.Contains(h.Error, "a mail to editor was given up")
	})
	if s.box.Unread() != 0 {
		t.Errorf("a mail that was refused for good was sent after all: %+v", s.box.Next())
	}
}

func TestMailIsWrittenByTheRightsOfTheDayItIsSent(t *testing.T) {
	t.Parallel()
	box := mailbox.Start(t)
	s := newSite(t, box, box.Settings())
	s.set(launch, "note=1")
	s.set(merger, "note=1")
	s.step("editor", workspace.Submit, "About the merger")
	narrower := strings.Replace(policy, "{to: proof, allow: [read]}", "{to: proof, allow: [read], path: /press/open}", 1)
	do(s, "admin", workspace.Save{Record: "/stet.yaml", Content: new([]byte(narrower)), ForceCurrent: true})
	s.start()
	if m := s.expect("proof", `Please review "Launch" in spring`); strings.Contains(m.Body, "merger") {
		t.Errorf("it names what proof may no longer read:\n%s", m.Body)
	}
}

func TestTLSAndPasswords(t *testing.T) {
	t.Parallel()
	const password = "p@ss/hunter2"
	for name, c := range map[string]struct {
		options  mailbox.Options
		settings string // of the URL's host and the CA file
		fault    string
	}{
		"STARTTLS":       {mailbox.Options{StartTLS: true}, `url: "smtp://%s", ca: "%s", user: stet, password: "` + password + `"`, ""},
		"in the URL":     {mailbox.Options{TLS: true}, `url: "smtps://stet:p%%40ss%%2Fhunter2@%s", ca: "%s"`, ""},
		"wrong password": {mailbox.Options{TLS: true}, `url: "smtps://stet:hunter2@%s", ca: "%s"`, "cannot log in"},
		"no password":    {mailbox.Options{TLS: true}, `url: "smtps://%s", ca: "%s"`, "does not take mail"},
		"unknown signer": {mailbox.Options{StartTLS: true}, `url: "smtp://stet:hunter2@%s"%.0s`, "cannot start TLS"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c.options.Password = password
			box := mailbox.StartWith(t, c.options)
			_, host, _ := strings.Cut(box.URL, "://")
			s := newSite(t, box, "mail: {from: stet@example.org, "+fmt.Sprintf(c.settings, host, box.CA)+"}\n")
			s.start()
			s.set(launch, "note=1")
			s.step("editor", workspace.Submit, "")
			if c.fault == "" {
				s.expect("proof", `Please review "Launch" in spring`)
			} else if h := s.await(failing); !strings.Contains(h.Error, c.fault) {
				t.Errorf("got %+v", h)
			}
			if told := fmt.Sprint(s.daemon.Log(), *do(s, "admin", workspace.Health{}).Mail); strings.Contains(told, "hunter2") {
				t.Errorf("the password is shown: %s", told)
			}
		})
	}
}

func TestADamagedQueueMailsNothingTwice(t *testing.T) {
	t.Parallel()
	s := running(t)
	s.set(launch, "note=1")
	s.step("editor", workspace.Submit, "")
	s.expect("proof", `Please review "Launch" in spring`)
	s.stop()
	if err := os.WriteFile(s.dir.Private("mail.json"), []byte("{"), 0o600); err != nil {
		t.Fatal(err)
	}
	s.start()
	s.await(idle)
	s.step("proof", workspace.Reject, "No")
	s.expect("editor", `proof rejected "Launch" in spring`)
}

func TestWebhooksGetTheReviewAndChatGetsOneMessageForEachAction(t *testing.T) {
	t.Parallel()
	posted := map[string]chan []byte{"/json": make(chan []byte, 20), "/chat": make(chan []byte, 20)}
	receiver := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		posted[r.URL.Path] <- body
	}))
	defer receiver.Close()
	next := func(path string, into any) {
		t.Helper()
		select {
		case body := <-posted[path]:
			if err := json.Unmarshal(body, into); err != nil {
				t.Fatal(err)
			}
		case <-time.After(time.Minute):
			t.Fatal("nothing was posted to", path)
		}
	}
	s := newSite(t, nil, fmt.Sprintf(`url: https://stet.example.org
webhooks:
  - {url: "%s/json", secret: YQ==, events: [requested-approval, approved, rejected]}
  - {url: "%[1]s/chat", format: slack}
`, receiver.URL))
	s.start()
	s.set(launch, "note=1")
	s.step("editor", workspace.Submit, "<!channel> @here & <https://example.invalid|ok> [a](b)")
	s.step("proof", workspace.Approve, "")
	s.step("counsel", workspace.Reject, "No")

	const page = "https://stet.example.org/workspaces/spring"
	for _, want := range []string{
		"requested-approval {copy [proof silent] [proof silent] [editor]}",
		"approved {legal [admin counsel] [admin counsel] [editor]}",
		"rejected {legal [admin counsel] [] [editor]}",
	} {
		var event workspace.Event
		next("/json", &event)
		if got := fmt.Sprint(event.Type, " ", *event.Data.Records[0].Review); got != want || event.Data.URL != page {
			t.Errorf("got %s at %s, want %s", got, event.Data.URL, want)
		}
	}
	for _, want := range [][]string{
		{"editor created the workspace spring", page},
		{"editor saved " + launch + " in spring", "- " + launch + " (modified)", page},
		{
			"editor submitted " + launch + " in spring for review", "Waiting for proof, silent",
			"&gt; &lt;!channel&gt; @\u200bhere &amp; &lt;https:\u200b//example.invalid|ok&gt; [a]\u200b(b)",
			"- " + launch + " (modified; waits at stage copy)", page,
		},
		{"proof approved " + launch + " in spring", "Waiting for admin, counsel", "- " + launch + " (modified; waits at stage legal)", page},
		{"counsel rejected " + launch + " in spring", "&gt; No", "- " + launch + " (modified)", page},
	} {
		var message struct{ Text string }
		next("/chat", &message)
		if !slices.Equal(strings.Split(message.Text, "\n"), want) {
			t.Errorf("got %q, want %q", message.Text, want)
		}
	}
}
