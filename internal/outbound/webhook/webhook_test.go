package webhook

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"

	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/outbound/journal"
	"github.com/stet-content/stet/internal/rules/settings"
	"github.com/stet-content/stet/repo"
)

const secret = "whsec_c2VjcmV0LXNlY3JldC1zZWNyZXQtc2VjcmV0"

func TestWantedEventsArriveSignedAndInOrderAfterAFailure(t *testing.T) {
	verifier, err := standardwebhooks.NewWebhook(secret)
	if err != nil {
		t.Fatal(err)
	}
	arrived := make(chan string, 10)
	var failed atomic.Bool
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		var event journal.Event
		if err := errors.Join(verifier.Verify(body, r.Header), json.Unmarshal(body, &event)); err != nil {
			t.Error(err)
		}
		if !failed.Swap(true) {
			http.Redirect(w, r, "/elsewhere", http.StatusFound) // which is no success
		}
		arrived <- event.Data.Message
	}))
	defer server.Close()

	dir := t.TempDir()
	j, err := journal.Open(filepath.Join(dir, "events"), repo.Hash{})
	if err != nil {
		t.Fatal(err)
	}
	defer j.Close()
	add := func(name hooks.Name, message string) {
		if err := j.Append([]journal.Event{{Type: name, Data: journal.Data{Message: message}}}, repo.Hash{}); err != nil {
			t.Fatal(err)
		}
	}
	add(journal.WorkspaceCreated, "before the webhook")
	config := []settings.Webhook{{URL: server.URL, Secret: secret, Events: []string{string(journal.WorkspaceCreated)}}}
	senders, err := Open(filepath.Join(dir, "webhooks"), config, j, slog.New(slog.DiscardHandler))
	if err != nil {
		t.Fatal(err)
	}
	add(journal.WorkspaceCreated, "first")
	add(journal.WorkspaceDeleted, "not wanted")
	add(journal.WorkspaceCreated, "second")

	ctx, stop := context.WithTimeout(t.Context(), time.Minute)
	var running sync.WaitGroup
	running.Go(func() { senders[0].Run(ctx) })
	defer running.Wait()
	defer stop()
	for _, want := range []string{"first", "first", "second"} {
		select {
		case got := <-arrived:
			if got != want {
				t.Fatalf("got %q, want %q", got, want)
			}
		case <-ctx.Done():
			t.Fatalf("%q never arrived", want)
		}
	}
}

func TestACursorLastsAsLongAsItsURL(t *testing.T) {
	dir := t.TempDir()
	if _, err := openCursors(dir, []settings.Webhook{{URL: "kept"}, {URL: "removed"}}, 1); err != nil {
		t.Fatal(err)
	}
	cursors, err := openCursors(dir, []settings.Webhook{{URL: "added"}, {URL: "kept", Secret: "new"}, {URL: "kept"}}, 9)
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []journal.ID{9, 1, 9} {
		if got := cursors[i].read(); got != want {
			t.Errorf("cursor %d is at %d, want %d", i, got, want)
		}
	}
	if files, _ := os.ReadDir(dir); len(files) != len(cursors) {
		t.Errorf("left %v", files)
	}
}

func TestRetryAfter(t *testing.T) {
	inAnHour := time.Now().Add(time.Hour).UTC().Format(http.TimeFormat)
	for header, want := range map[string]time.Duration{"120": 2 * time.Minute, inAnHour: time.Hour, "": 0, "-5": 0, "soon": 0} {
		if got := retryAfter(statusError{retryAfter: header}).Round(time.Minute); got != want {
			t.Errorf("%q: got %v, want %v", header, got, want)
		}
	}
}

func TestARecoveredPublishKeepsItsMessageID(t *testing.T) {
	publish := journal.Data{Commit: repo.HashBlob(nil)}
	if messageID(journal.Event{ID: 1, Data: publish}) != messageID(journal.Event{ID: 2, Data: publish}) {
		t.Error("one publish has two message IDs")
	}
	if messageID(journal.Event{ID: 1}) == messageID(journal.Event{ID: 2}) {
		t.Error("two events share a message ID")
	}
}
