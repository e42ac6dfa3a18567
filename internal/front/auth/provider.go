package auth

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"sync/atomic"
	"time"

	"github.com/coreos/go-oidc/v3/oidc"
	"golang.org/x/oauth2"

	"github.com/stet-content/stet/internal/rules/settings"
)

const providerTimeout = 20 * time.Second

// A provider is the site's OpenID Connect provider.
type provider struct {
	config      settings.OIDC
	redirectURL string
	client      *http.Client
	// discovered is fetched when first needed, so that the daemon starts while the provider is away.
	discovered atomic.Pointer[oidc.Provider]
}

func newProvider(config settings.OIDC, redirectURL string) *provider {
	return &provider{config: config, redirectURL: redirectURL, client: &http.Client{Timeout: providerTimeout}}
}

func (p *provider) discover(ctx context.Context) (*oidc.Provider, error) {
	if known := p.discovered.Load(); known != nil {
		return known, nil
	}
	found, err := oidc.NewProvider(oidc.ClientContext(ctx, p.client), p.config.Issuer)
	if err != nil {
		return nil, fmt.Errorf("cannot read the provider's configuration: %w", err)
	}
	p.discovered.Store(found)
	return found, nil
}

func (p *provider) oauth(remote *oidc.Provider) *oauth2.Config {
	return &oauth2.Config{
		ClientID:     p.config.ClientID,
		ClientSecret: p.config.ClientSecret,
		Endpoint:     remote.Endpoint(),
		RedirectURL:  p.redirectURL,
		Scopes:       []string{oidc.ScopeOpenID, "email"},
	}
}

// loginURL returns where to send a browser for an attempt.
func (p *provider) loginURL(ctx context.Context, a attempt) (string, error) {
	remote, err := p.discover(ctx)
	if err != nil {
		return "", err
	}
	return p.oauth(remote).AuthCodeURL(a.State, oidc.Nonce(a.Nonce), oauth2.S256ChallengeOption(a.Verifier)), nil
}

// emailClaims are what a provider says of someone's address.
type emailClaims struct {
	Email string `json:"email"`
	// Verified is a boolean, which some providers write as a string.
	Verified any `json:"email_verified"`
}

func (c emailClaims) isVerified() bool { return c.Verified == true || c.Verified == "true" }

// redeem exchanges the code that an attempt came back with for the address of who signed in.
func (p *provider) redeem(ctx context.Context, a attempt, code string) (emailClaims, error) {
	remote, err := p.discover(ctx)
	if err != nil {
		return emailClaims{}, err
	}
	ctx = oidc.ClientContext(ctx, p.client)
	granted, err := p.oauth(remote).Exchange(ctx, code, oauth2.VerifierOption(a.Verifier))
	if err != nil {
		return emailClaims{}, fmt.Errorf("cannot redeem the code: %w", err)
	}
	encoded, _ := granted.Extra("id_token").(string) // a missing one fails to verify
	idToken, err := remote.Verifier(&oidc.Config{ClientID: p.config.ClientID}).Verify(ctx, encoded)
	if err != nil {
		return emailClaims{}, fmt.Errorf("cannot verify the ID token: %w", err)
	}
	if idToken.Nonce != a.Nonce {
		return emailClaims{}, errors.New("the ID token is for another sign-in")
	}
	var claims emailClaims
	if err := idToken.Claims(&claims); err != nil {
		return emailClaims{}, err
	}
	isComplete := claims.Email != "" && claims.Verified != nil
	if isComplete || remote.UserInfoEndpoint() == "" {
		return claims, nil
	}

	// In the code flow, a provider may give the address only when asked.
	info, err := remote.UserInfo(ctx, oauth2.StaticTokenSource(granted))
	if err != nil {
		return emailClaims{}, fmt.Errorf("cannot get the user's address: %w", err)
	}
	if info.Subject != idToken.Subject {
		return emailClaims{}, errors.New("the provider answered about another user")
	}
	return emailClaims{Email: info.Email, Verified: info.EmailVerified}, nil
}
