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
	manager, err := tokenManagerForWrite(ctx, s)
	if err != nil {
		return TokenResult{}, err
	}
	user := cmp.Or(q.User, manager.user)
	if !manager.manages(user) {
		return TokenResult{}, problem.New(problem.Denied, "only an admin can make a token for another user").
			Try("ask an admin to run: %s", problem.Stet("token", "create", user).ByOthers())
	}
	// Refuse a user whom the policy does not name.
	if _, err := (workspace.WhoAmI{About: user}).Run(ctx, s); err != nil {
		return TokenResult{}, err
	}
	return manager.issue(TokenInfo{User: user}, q.TTL)
}

// ListTokens lists the tokens and previews that the caller may revoke.
type ListTokens struct{}

// TokensResult is the tokens that were listed, or those that were revoked.
type TokensResult struct {
	workspace.Report
	Tokens []TokenInfo `json:"tokens"`
}

// Run lists the tokens.
func (ListTokens) Run(ctx context.Context, s workspace.Session) (TokensResult, error) {
	manager, err := tokenManagerFor(ctx, s)
	if err != nil {
		return TokensResult{}, err
	}
	tokens, err := manager.tokens.List()
	return TokensResult{Tokens: slices.DeleteFunc(tokens, func(t TokenInfo) bool { return !manager.manages(t.User) })}, err
}

// RevokeToken ends a token or a preview, and all that were made with it. ID may also be the token itself.
type RevokeToken struct {
	ID string `json:"id,omitempty"`
}

// Run revokes the token.
func (q RevokeToken) Run(ctx context.Context, s workspace.Session) (TokensResult, error) {
	if _, err := tokenManagerForWrite(ctx, s); err != nil {
		return TokensResult{}, err
	}
	listed, err := ListTokens{}.Run(ctx, s)
	if err != nil {
		return TokensResult{}, err
	}
	for _, t := range listed.Tokens {
		if t.ID == token.ID(q.ID) {
			ended, err := token.Of(s.Site().Dir()).Revoke(t.ID)
			return TokensResult{Tokens: ended}, err
		}
	}
	// What was typed may be a secret, so it is not repeated.
	return TokensResult{}, problem.New(problem.NotFound, "there is no such token").Try("see their IDs with: %s", problem.Stet("token", "list"))
}

// A tokenManager is a signed-in caller, who may manage their own tokens, or everyone's if they are an admin.
type tokenManager struct {
	Host
	tokens *token.Store
	user   workspace.User
	admin  bool // or the operator
}

func tokenManagerFor(ctx context.Context, s workspace.Session) (tokenManager, error) {
	me, err := workspace.WhoAmI{}.Run(ctx, s)
	if err != nil {
		return tokenManager{}, err
	}
	if me.User == "" || me.Preview != "" {
		return tokenManager{}, problem.New(problem.Denied, "only a user who has signed in can manage tokens").Try("use a token of your own")
	}
	return tokenManager{Host: hostOf(ctx), tokens: token.Of(s.Site().Dir()), user: me.User, admin: me.Admin || s.IsOperator()}, nil
}

// tokenManagerForWrite refuses on a replica, whose tokens are its primary's.
func tokenManagerForWrite(ctx context.Context, s workspace.Session) (tokenManager, error) {
	primary, err := settings.Primary(s.Site().Dir())
	if err != nil {
		return tokenManager{}, err
	}
	if primary != "" {
		return tokenManager{}, settings.ReadOnly(primary)
	}
	return tokenManagerFor(ctx, s)
}

func (manager tokenManager) manages(user workspace.User) bool {
	return manager.admin || user == manager.user
}

// issue makes a token. A ttl of zero means that it does not expire.
func (manager tokenManager) issue(info TokenInfo, ttl time.Duration) (result TokenResult, err error) {
	if ttl < 0 {
		return result, problem.New(problem.Usage, "a token cannot last %s", ttl).Try("give a time above zero, as in --ttl 48h")
	}
	if ttl > 0 {
		info.Expires = new(time.Now().Add(ttl).UTC().Truncate(time.Millisecond))
	}
	// A token ends no later than the one that made it, or it could renew itself for ever.
	if manager.Expires != nil {
		if ttl == 0 || info.Expires.After(*manager.Expires) {
			info.Expires = manager.Expires
			result.Notes = []string{"it expires at " + when.Format(*manager.Expires) + ", with the token that made it"}
		}
	}
	info.MadeWith = manager.TokenID
	result.Token, result.TokenInfo, err = manager.tokens.Issue(info)
	return result, err
}
