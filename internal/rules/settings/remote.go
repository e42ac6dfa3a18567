package settings

import (
	"encoding/base64"
	"net/url"
	"strings"
	"unicode"

	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/rules/strict"
)

// A Webhook is an address that events are posted to.
type Webhook struct {
	URL    string
	Secret string   // base64, with or without "whsec_" before it
	Events []string // none: every event
	Format Format
}

// A Format is how a webhook's events are written. Without one they are the journal's JSON.
type Format string

// Slack is a chat message for each action.
const Slack Format = "slack"

// A Mirror is a Git remote that the repository is copied to.
type Mirror struct {
	URL string
	// OnlyLive leaves out the workspaces and all else under refs/stet/.
	OnlyLive bool
}

// workspaceEvents are the journal's own, which no hook gets.
var workspaceEvents = []status.Event{"workspace-created", "workspace-changed", "workspace-deleted"}

// WebhookEvents returns the types of event that a webhook can ask for.
func WebhookEvents() []status.Event { return append(status.AfterEvents(), workspaceEvents...) }

// The faults below never quote a value: URLs, like secrets, may hold credentials.

func readWebhooks(n strict.Node) []Webhook {
	var webhooks []Webhook
	for _, item := range n.Items() {
		if !item.Only("url", "secret", "events", "format") {
			continue
		}
		webhook := Webhook{URL: readWebURL(item.Get("url").Required("https://example.org/hook"))}
		webhook.Format, _ = strict.OneOf(item.Get("format"), "format", []Format{Slack})
		secret := item.Get("secret")
		if !item.Get("format").Present() { // a chat server checks no signature: its URL is the secret
			secret = secret.Required("whsec_ and then the output of openssl rand -base64 32")
		}
		webhook.Secret = readSecret(secret)
		for _, event := range strict.SomeOf(item.Get("events"), "event", WebhookEvents()) {
			webhook.Events = append(webhook.Events, string(event))
		}
		webhooks = append(webhooks, webhook)
	}
	return webhooks
}

func readWebURL(n strict.Node) string {
	text, ok := n.Text()
	if ok && !isWebURL(text) {
		n.Fault("write it in full, as in https://example.org/hook", "this is not an http or https URL")
	}
	return text
}

func isWebURL(text string) bool {
	address, err := url.Parse(text)
	if err != nil || address.Host == "" {
		return false
	}
	return address.Scheme == "http" || address.Scheme == "https"
}

func readSecret(n strict.Node) string {
	text, ok := n.Text()
	if !ok {
		return ""
	}
	key, err := base64.StdEncoding.DecodeString(strings.TrimPrefix(text, "whsec_"))
	if err != nil || len(key) == 0 {
		n.Fault("write whsec_ and then the output of: openssl rand -base64 32", "the secret is not base64")
	}
	return text
}

func readMirrors(n strict.Node) []Mirror {
	var mirrors []Mirror
	for _, item := range n.Items() {
		if !item.Only("url", "only") {
			continue
		}
		remote := item.Get("url").Required("https://example.org/site.git")
		text, ok := remote.Text()
		if ok && !isGitRemote(text) {
			remote.Fault("write a URL or a path that git push accepts", "this is not a Git remote")
		}
		_, onlyLive := strict.OneOf(item.Get("only"), "value", []string{"live"})
		mirrors = append(mirrors, Mirror{URL: text, OnlyLive: onlyLive})
	}
	return mirrors
}

// isGitRemote refuses a leading dash, which Git would take for an option.
func isGitRemote(text string) bool {
	return text != "" && text[0] != '-' && !strings.ContainsFunc(text, unicode.IsControl)
}
