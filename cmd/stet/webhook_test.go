package main

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"

	"github.com/stet-content/stet/workspace"
)

const webhookSecret = "whsec_c3RldCB0ZXN0cyBzaWduIHdpdGggdGhpcyBrZXkh"

// These scripts have a receiver at $RECEIVER that checks signatures against
// $SECRET. It adds a line to $WORK/received for each attempt, and the file
// $WORK/answer tells it to "fail", "hang" or "redirect".
func TestWebhookScripts(t *testing.T) {
	verifier, err := standardwebhooks.NewWebhook(webhookSecret)
	if err != nil {
		t.Fatal(err)
	}
	params := scriptParams(filepath.Join("testdata", "webhooks"))
	params.Setup = func(env *testscript.Env) error {
		receiver := httptest.NewServer(webhookReceiver(env.WorkDir, verifier))
		env.Defer(receiver.Close)
		env.Setenv("RECEIVER", receiver.URL)
		env.Setenv("SECRET", webhookSecret)
		return setUpScript(env)
	}
	testscript.Run(t, params)
}

func webhookReceiver(dir string, verifier *standardwebhooks.Webhook) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		told, _ := os.ReadFile(filepath.Join(dir, "answer"))
		answer := string(told)
		var event workspace.Event
		if verifier.Verify(body, r.Header) != nil || json.Unmarshal(body, &event) != nil {
			answer = "unsigned"
		} else if answer == "" {
			answer = "ok"
		}
		words := []string{answer, r.URL.Path, r.Header.Get("webhook-id"), string(event.Type), string(event.Data.Workspace), string(event.Data.Actor)}
		for _, record := range event.Data.Records {
			words = append(words, string(record.Path))
		}
		if !event.Data.Commit.IsZero() {
			words = append(words, event.Data.Commit.String())
		}
		if log, err := os.OpenFile(filepath.Join(dir, "received"), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666); err == nil {
			fmt.Fprintln(log, strings.Join(words, " "))
			log.Close()
		}
		switch answer {
		case "hang":
			<-r.Context().Done()
		case "redirect":
			http.Redirect(w, r, "/elsewhere", http.StatusFound)
		case "fail", "unsigned":
			w.WriteHeader(http.StatusServiceUnavailable)
		}
	}
}
