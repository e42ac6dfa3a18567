package api

import (
	"cmp"
	"context"
	"fmt"
	"net/url"
	"slices"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/rules/when"
	"github.com/stet-content/stet/workspace"
)

const (
	// PreviewParameter carries a preview's token in a URL. No other token is taken there.
	PreviewParameter = "preview"

	previewTTL = 48 * time.Hour
)

// CreatePreview makes a link that reads one workspace with whatever rights the
// caller has at the time. With no TTL it lasts 48 hours.
type CreatePreview struct {
	Workspace workspace.Name `json:"workspace,omitempty"`
	TTL       time.Duration  `json:"ttl_ns,omitempty"`
}

// PreviewResult is a new preview link. ID is what revokes it.
type PreviewResult struct {
	workspace.Report
	URL     string     `json:"url"`
	Token   string     `json:"token"`
	ID      string     `json:"id"`
	Expires *time.Time `json:"expires"`
}

// Run makes the link.
func (q CreatePreview) Run(ctx context.Context, s workspace.Session) (PreviewResult, error) {
	manager, err := tokenManagerForWrite(ctx, s)
	if err != nil {
		return PreviewResult{}, err
	}
	if q.Workspace == "" || q.Workspace == content.Live {
		return PreviewResult{}, problem.New(problem.Usage, "a preview needs a workspace").Try("name one: %s", problem.Stet("preview", "-w", "NAME"))
	}
	// Refuse a workspace that is missing, or that the caller may not see.
	if _, err := (workspace.GetStatus{Scope: workspace.Scope{Workspace: q.Workspace}}).Run(ctx, s); err != nil {
		return PreviewResult{}, err
	}
	address, notes, err := manager.address(s)
	if err != nil {
		return PreviewResult{}, err
	}
	made, err := manager.issue(manager.tokens.Issue, TokenInfo{User: manager.user, Workspace: q.Workspace}, cmp.Or(q.TTL, previewTTL))
	if err != nil {
		return PreviewResult{}, err
	}
	opens := fmt.Sprintf("until %s, anyone with this link can read all of workspace %s that %s can: its drafts, also later ones, and its published records",
		when.Format(*made.Expires), q.Workspace, manager.user)
	made.Notes = slices.Concat([]string{opens}, made.Notes, notes)
	link := address + "/workspaces/" + url.PathEscape(string(q.Workspace)) + "?" + PreviewParameter + "=" + made.Token
	return PreviewResult{Report: made.Report, URL: link, Token: made.Token, ID: made.ID, Expires: made.Expires}, nil
}
