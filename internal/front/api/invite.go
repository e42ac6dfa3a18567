package api

import (
	"context"
	"fmt"
	"net/url"
	"time"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/rules/settings"
	"github.com/stet-content/stet/internal/rules/when"
	"github.com/stet-content/stet/workspace"
)

const (
	// InvitationParameter carries an invitation's secret to the sign-in page.
	InvitationParameter = "invitation"

	invitationTTL = 7 * 24 * time.Hour
)

// Invite makes a link that signs one browser in to the review page as User, within seven days.
type Invite struct {
	User workspace.User `json:"user"`
}

// InviteResult is a new invitation. ID is what revokes it.
type InviteResult struct {
	workspace.Report
	URL     string         `json:"url"`
	ID      string         `json:"id"`
	User    workspace.User `json:"user"`
	Expires *time.Time     `json:"expires"`
}

// Run makes the link.
func (q Invite) Run(ctx context.Context, s workspace.Session) (InviteResult, error) {
	manager, err := tokenManagerForWrite(ctx, s)
	if err != nil {
		return InviteResult{}, err
	}
	if q.User == "" {
		return InviteResult{}, problem.New(problem.Usage, "an invitation needs a user").Try("name one: %s", problem.Stet("invite", "USER"))
	}
	// Refuse even the operator, if they act as a user who is no admin.
	me, err := workspace.WhoAmI{}.Run(ctx, s)
	if err != nil {
		return InviteResult{}, err
	}
	if !me.Admin {
		return InviteResult{}, problem.New(problem.Denied, "only an admin can invite").
			Try("ask an admin to run: %s", problem.Stet("invite", q.User).ByOthers())
	}
	// Refuse a user whom the policy does not name.
	if _, err := (workspace.WhoAmI{About: q.User}).Run(ctx, s); err != nil {
		return InviteResult{}, err
	}
	address, notes, err := manager.address(s)
	if err != nil {
		return InviteResult{}, err
	}
	made, err := manager.issue(manager.tokens.Invitations.Issue, TokenInfo{User: q.User}, invitationTTL)
	if err != nil {
		return InviteResult{}, err
	}

	result := InviteResult{URL: address + "/sign-in?" + InvitationParameter + "=" + made.Token, ID: made.ID, User: q.User, Expires: made.Expires}
	result.Notes = []string{fmt.Sprintf("whoever has this link can sign in as %s, once, until %s", q.User, when.Format(*made.Expires))}
	result.Notes = append(result.Notes, made.Notes...)
	result.Notes = append(result.Notes, notes...)
	if link, err := url.Parse(address); err == nil && settings.IsLoopback(link.Hostname()) {
		result.Notes = append(result.Notes, "the link works only on the server's machine; set url in server.yaml to its public address")
	}
	return result, nil
}
