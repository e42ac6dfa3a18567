package api

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/rules/settings"
	"github.com/stet-content/stet/internal/rules/when"
	"github.com/stet-content/stet/internal/store/token"
	"github.com/stet-content/stet/workspace"
)

// TokenInfo is everything about a token but its secret.
type TokenInfo = token.Info

// CreateToken makes a token for User, or for the caller. With no TTL it lasts
// until it is revoked.
type CreateToken struct {
	User workspace.User `json:"user,omitempty"`
	TTL  time.Duration  `json:"ttl_ns,omitempty"`
}

// TokenResult is a new token. It cannot be shown again.
type TokenResult struct {
	workspace.Report
	Token string `json:"token"`
	TokenInfo
}

// Run makes the token.
func (q CreateToken) Run(ctx context.Context, s workspace.Session) (TokenResult, error) {
	k, err := writingKeeperFor(ctx, s)
	if err != nil {
		return TokenResult{}, err
	}
	user := cmp.Or(q.User, k.user)
	if !k.manages(user) {
		return TokenResult{}, problem.New(problem.Denied, "only an admin can make a token for another user").
			Try("ask an admin to run: stet token create %s", problem.Shell(user))
	}
	if _, err := (workspace.WhoAmI{About: user}).Run(ctx, s); err != nil {
		return TokenResult{}, err
	}
	return k.issue(TokenInfo{User: user}, q.TTL)
}

// ListTokens lists the tokens and previews that the caller may revoke.
type ListTokens struct{}

// TokensResult is the tokens that were listed, or the one that was revoked.
type TokensResult struct {
	workspace.Report
	Tokens []TokenInfo `json:"tokens"`
}

// Run lists the tokens.
func (ListTokens) Run(ctx context.Context, s workspace.Session) (TokensResult, error) {
	k, err := keeperFor(ctx, s)
	if err != nil {
		return TokensResult{}, err
	}
	tokens, err := k.Tokens.List()
	return TokensResult{Tokens: slices.DeleteFunc(tokens, func(t TokenInfo) bool { return !k.manages(t.User) })}, err
}

// RevokeToken ends a token or a preview. ID may also be the token itself.
type RevokeToken struct {
	ID string `json:"id,omitempty"`
}

// Run revokes the token.
func (q RevokeToken) Run(ctx context.Context, s workspace.Session) (TokensResult, error) {
	if _, err := writingKeeperFor(ctx, s); err != nil {
		return TokensResult{}, err
	}
	listed, err := ListTokens{}.Run(ctx, s)
	if err != nil {
		return TokensResult{}, err
	}
	for _, t := range listed.Tokens {
		if t.ID == token.ID(q.ID) {
			if err := hostOf(ctx, s).Tokens.Revoke(t.ID); err != nil {
				return TokensResult{}, err
			}
			return TokensResult{Tokens: []TokenInfo{t}}, nil
		}
	}
	// What was typed may be a secret, so it is not repeated.
	return TokensResult{}, problem.New(problem.NotFound, "there is no such token").Try("see their IDs with: stet token list")
}

// A keeper is a caller who may manage tokens.
type keeper struct {
	Host
	user  workspace.User
	admin bool // or the operator
}

func keeperFor(ctx context.Context, s workspace.Session) (keeper, error) {
	me, err := workspace.WhoAmI{}.Run(ctx, s)
	if err != nil {
		return keeper{}, err
	}
	if me.User == "" || me.Preview != "" {
		return keeper{}, problem.New(problem.Denied, "only a user who has signed in can manage tokens").Try("use a token of your own")
	}
	return keeper{hostOf(ctx, s), me.User, me.Admin || s.IsOperator()}, nil
}

// writingKeeperFor refuses on a replica, whose tokens are its primary's.
func writingKeeperFor(ctx context.Context, s workspace.Session) (keeper, error) {
	primary, err := settings.Primary(s.Site().Dir())
	if err != nil {
		return keeper{}, err
	}
	if primary != "" {
		return keeper{}, settings.ReadOnly(primary)
	}
	return keeperFor(ctx, s)
}

func (k keeper) manages(user workspace.User) bool { return k.admin || user == k.user }

func (k keeper) issue(info TokenInfo, ttl time.Duration) (result TokenResult, err error) {
	if ttl < 0 {
		return result, problem.New(problem.Usage, "a token cannot last %s", ttl).Try("give a time above zero, as in --ttl 48h")
	}
	if ttl > 0 {
		info.Expires = new(time.Now().Add(ttl).UTC().Truncate(time.Millisecond))
	}
	// Otherwise a token could renew itself for ever.
	if k.Expires != nil && (ttl == 0 || info.Expires.After(*k.Expires)) {
		info.Expires = k.Expires
		result.Notes = []string{"it expires at " + when.Format(*k.Expires) + ", with the token that made it"}
	}
	result.Token, result.TokenInfo, err = k.Tokens.Issue(info)
	return result, err
}
