package server_test

import (
	"bufio"
	"context"
	"encoding/json"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/internal/front/server/servertest"
	"github.com/stet-content/stet/workspace"
)

// An eventStream is an open GET /api/v1/events.
type eventStream struct {
	t      *testing.T
	lines  *bufio.Scanner
	lastID string
	raw    strings.Builder
}

func (s *scene) listen(token, lastID string) *eventStream {
	s.t.Helper()
	ctx, cancel := context.WithTimeout(s.t.Context(), time.Minute)
	s.t.Cleanup(cancel)
	request, _ := http.NewRequestWithContext(ctx, http.MethodGet, s.URL+api.EventStream.Path, nil)
	request.Header.Set("Authorization", "Bearer "+token)
	request.Header.Set("Last-Event-ID", lastID)
	response, err := new(http.Transport).RoundTrip(request) //nolint:bodyclose // ending ctx closes it
	if err != nil || response.StatusCode != http.StatusOK || response.Header.Get("Content-Type") != "text/event-stream" {
		s.t.Fatal(response, err)
	}
	stream := &eventStream{t: s.t, lines: bufio.NewScanner(response.Body)}
	for stream.lastID == "" && stream.lines.Scan() {
		if id, ok := strings.CutPrefix(stream.lines.Text(), "id: "); ok {
			stream.lastID = id
		}
	}
	// The rest of the first frame.
	for _, want := range []string{"event: connected", `data: {"id":"` + stream.lastID + `","type":"connected"}`, ""} {
		if stream.lines.Scan(); stream.lines.Text() != want {
			s.t.Fatalf("got %q, want %q", stream.lines.Text(), want)
		}
	}
	return stream
}

// next returns an event's type, workspace and paths, or "end". Each must be as described.
func (e *eventStream) next() string {
	e.t.Helper()
	var words []string
	for e.lines.Scan() {
		e.raw.WriteString(e.lines.Text())
		switch field, value, _ := strings.Cut(e.lines.Text(), ": "); field {
		case "id":
			e.lastID = value
		case "event":
			words = []string{value}
		case "data":
			var event workspace.Event
			var plain any
			doc, _ := description()
			if json.Unmarshal([]byte(value), &event) != nil || json.Unmarshal([]byte(value), &plain) != nil {
				e.t.Fatal(value)
			}
			if err := doc.Components.Schemas["Event"].Value.VisitJSON(plain); err != nil {
				e.t.Errorf("%s is not as described: %v", value, err)
			}
			words = append(words, string(event.Data.Workspace))
			for _, record := range event.Data.Records {
				words = append(words, string(record.Path))
			}
			return strings.TrimSpace(strings.Join(words, " "))
		}
	}
	if err := e.lines.Err(); err != nil {
		e.t.Fatal(err)
	}
	return "end"
}

func (e *eventStream) want(events ...string) {
	e.t.Helper()
	for _, want := range events {
		if got := e.next(); got != want {
			e.t.Fatalf("got %q, want %q", got, want)
		}
	}
}

func TestTheStreamResumesAcrossARestartAndSaysWhenItCannot(t *testing.T) {
	s := newScene(t)
	stream := s.listen(s.reader, "")
	servertest.Do(t, s.Site, "editor", workspace.Set{Scope: spring, Record: "launch", Set: []workspace.Assignment{"title=Soon"}})
	stream.want("saved spring news/launch.yaml")
	resume := stream.lastID
	stream.want("checked-out spring news/launch.yaml")
	if err := s.Stop(); err != nil {
		t.Fatal(err)
	}
	stream.want("end")

	servertest.Do(t, s.Site, "editor", workspace.Publish{Scope: spring})
	s.Daemon = servertest.Start(t, s.Site)
	stream = s.listen(s.reader, resume)
	servertest.Do(t, s.Site, "editor", workspace.DeleteWorkspace{Name: "spring"})
	stream.want("checked-out spring news/launch.yaml", "saved spring news/launch.yaml", "published spring news/launch.yaml", "workspace-deleted spring")

	s.listen(s.reader, "1").want("missed", "workspace-created spring")
	s.want(400, s.reader, "GET /api/v1/events?after=yesterday", "")
	s.want(200, s.reader, "HEAD /api/v1/events", "")
}

func TestTheStreamShowsOnlyWhatItsReaderMayReadToday(t *testing.T) {
	t.Parallel()
	files := servertest.Files()
	files["stet.yaml"] += "workspaces: [{match: private, owners: [editor]}]\n"
	s := sceneOn(t, servertest.Start(t, servertest.NewSite(t, files)))
	stream, private := s.listen(s.reader, ""), workspace.Scope{Workspace: "private"}
	start := stream.lastID
	preview := s.listen(servertest.Do(t, s.Site, "admin", api.CreatePreview{Workspace: "spring"}).Token, "")

	servertest.Do(t, s.Site, "admin", workspace.CreateWorkspace{Name: "private", NoFolder: true})
	servertest.Do(t, s.Site, "admin", workspace.Set{Scope: private, Record: "launch", Set: []workspace.Assignment{"title=Soon"}})
	servertest.Do(t, s.Site, "admin", workspace.Set{Scope: private, Record: "merger", Set: []workspace.Assignment{"title=Soon"}})
	servertest.Do(t, s.Site, "admin", workspace.Publish{Scope: private})
	stream.want("saved private news/launch.yaml", "published private news/launch.yaml")

	servertest.Do(t, s.Site, "admin", workspace.Move{Scope: spring, Record: "launch", Dest: "board/launch.yaml"})
	preview.want("moved spring board/launch.yaml board/launch.de.yaml")
	servertest.Do(t, s.Site, "admin", workspace.Move{Scope: spring, Record: "merger", Dest: "news/announced.yaml"})
	servertest.Do(t, s.Site, "admin", workspace.Publish{Scope: spring})

	// The record that was shown before is now hidden, and the other's old place stays so.
	stream = s.listen(s.reader, start)
	stream.want("moved spring news/announced.yaml", "saved spring news/announced.yaml", "published spring news/announced.yaml")
	if raw := stream.raw.String(); strings.Contains(raw, "board") || strings.Contains(raw, "launch") {
		t.Error(raw)
	}
}

func TestTheStreamEndsWithItsTokenOrItsUser(t *testing.T) {
	s := newScene(t)
	quiet, busy, removed := s.listen(s.editor, ""), s.listen(s.admin, ""), s.listen(s.reader, "")
	servertest.Do(t, s.Site, "", api.RevokeToken{ID: s.editor})
	quiet.want("end")

	servertest.Do(t, s.Site, "", api.RevokeToken{ID: s.admin})
	policy := []byte(strings.Replace(servertest.Policy, "  reader: {}\n", "", 1))
	s.want(200, servertest.Token(t, s.Site, "admin"), "PUT /api/v1/assets/stet.yaml?workspace=spring", string(policy))
	busy.want("end")
	servertest.Do(t, s.Site, "admin", workspace.Publish{Scope: spring})
	removed.want("end")
}

func TestAHeartbeatMovesAReaderPastWhatIsHiddenFromThem(t *testing.T) {
	s := newScene(t)
	admin, reader := s.listen(s.admin, ""), s.listen(s.reader, "")
	servertest.Do(t, s.Site, "admin", workspace.Set{Scope: spring, Record: "merger", Set: []workspace.Assignment{"title=Soon"}})
	admin.want("saved spring board/merger.yaml", "checked-out spring board/merger.yaml")
	for before := ""; before != ": heartbeat" || reader.lines.Text() != "id: "+admin.lastID; {
		if before = reader.lines.Text(); !reader.lines.Scan() || strings.HasPrefix(before, "data:") {
			t.Fatal(before, reader.lines.Err())
		}
	}
}

func TestAReviewerWhoIsNoMemberHearsOnlyOfWhatTheyReview(t *testing.T) {
	t.Parallel()
	files := servertest.Files()
	files["stet.yaml"] += "workspaces: [{match: spring, owners: [editor]}]\nstages: [{name: legal, path: /news/legal, reviewers: [reader]}]\n"
	files["news/legal/terms.yaml"] = "id: terms\ntitle: Terms\n"
	s := sceneOn(t, servertest.Start(t, servertest.NewSite(t, files)))
	servertest.Do(t, s.Site, "editor", workspace.Set{Scope: spring, Record: "terms", Set: []workspace.Assignment{"title=New"}})
	servertest.Do(t, s.Site, "editor", workspace.Set{Scope: spring, Record: "launch", Set: []workspace.Assignment{"title=New"}})
	reviewer, owner := s.listen(s.reader, ""), s.listen(s.editor, "")

	s.want(200, s.editor, "POST /api/v1/commands/review", `{"workspace": "spring", "step": "submit", "records": ["launch", "terms"]}`)
	owner.want("saved spring news/launch.yaml news/legal/terms.yaml", "requested-approval spring news/launch.yaml news/legal/terms.yaml")
	reviewer.want("saved spring news/legal/terms.yaml", "requested-approval spring news/legal/terms.yaml")

	servertest.Do(t, s.Site, "admin", workspace.Set{Record: "about", Live: true, Set: []workspace.Assignment{"title=Us"}})
	servertest.Do(t, s.Site, "editor", workspace.UpdateWorkspace{Name: "spring"})
	owner.want("saved live public/about.yaml", "published live public/about.yaml", "workspace-changed spring")
}

func TestDeletingAClosedPageDoesNotOpenItsEvents(t *testing.T) {
	t.Parallel()
	files := servertest.Files()
	files["news/closed/index.yaml"] = "id: closed\n_access: {inherit: false}\n"
	files["news/closed/plan.yaml"] = "id: plan\n"
	files["news/closed/plan.txt"] = "an asset\n"
	s := sceneOn(t, servertest.Start(t, servertest.NewSite(t, files)))
	before := s.listen(s.reader, "").lastID
	servertest.Do(t, s.Site, "admin", workspace.New{Scope: spring, Path: "news/closed/never-live.yaml"})
	servertest.Do(t, s.Site, "admin", workspace.Discard{Scope: spring, Records: []workspace.Selector{"news/closed/never-live.yaml"}})
	servertest.Do(t, s.Site, "admin", workspace.Remove{Scope: spring, Record: "news/closed", Recursive: true})
	servertest.Do(t, s.Site, "admin", workspace.Remove{Scope: spring, Record: "recap"})
	servertest.Do(t, s.Site, "admin", workspace.Publish{Scope: spring})
	servertest.Do(t, s.Site, "admin", workspace.DeleteWorkspace{Name: "spring"})

	for token, hears := range map[string]bool{s.reader: false, s.admin: true} {
		stream := s.listen(token, before)
		for stream.next() != "workspace-deleted spring" {
			continue
		}
		if heard := stream.raw.String(); strings.Contains(heard, "news/closed") != hears || !strings.Contains(heard, "news/recap.md") {
			t.Errorf("should hear of the closed page: %t\n%s", hears, heard)
		}
	}
}

func TestAMessageIsHeardOnlyByThoseWhoMayReadAllThatItWasSaidOf(t *testing.T) {
	s := newScene(t)
	before := s.listen(s.reader, "").lastID
	edit := func(record workspace.Selector, title workspace.Assignment) {
		servertest.Do(t, s.Site, "admin", workspace.Set{Scope: spring, Record: record, Set: []workspace.Assignment{title}})
	}
	edit("launch", "title=First")
	servertest.Do(t, s.Site, "admin", workspace.Publish{Scope: spring, Message: "For everyone"})
	edit("launch", "title=Second")
	edit("merger", "title=Second")
	servertest.Do(t, s.Site, "admin", workspace.Review{Scope: spring, Step: workspace.Ready, Message: "Confidential comment"})
	servertest.Do(t, s.Site, "admin", workspace.Publish{Scope: spring, Message: "Confidential title"})
	// With the last closed page gone, the reader may read all of live, but still nothing of that page.
	servertest.Do(t, s.Site, "admin", workspace.Remove{Scope: spring, Record: "board", Recursive: true})
	servertest.Do(t, s.Site, "admin", workspace.Publish{Scope: spring})
	servertest.Do(t, s.Site, "admin", workspace.DeleteWorkspace{Name: "spring"})

	for token, hears := range map[string]bool{s.reader: false, s.admin: true} {
		stream := s.listen(token, before)
		for stream.next() != "workspace-deleted spring" {
			continue
		}
		heard := stream.raw.String()
		for text, want := range map[string]bool{"For everyone": true, "Confidential comment": hears, "Confidential title": hears, "board/": hears} {
			if strings.Contains(heard, text) != want {
				t.Errorf("should hear %q: %t\n%s", text, want, heard)
			}
		}
	}
}
