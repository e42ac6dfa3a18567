package auth

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	lru "github.com/hashicorp/golang-lru/v2"

	"github.com/stet-content/stet/internal/rules/settings"
	"github.com/stet-content/stet/internal/store/token"
)

const (
	signInLifetime = 7 * 24 * time.Hour
	// invitedLifetime is longer, as someone who was invited needs an admin to get in again.
	invitedLifetime = 30 * 24 * time.Hour
	linkLifetime    = 15 * time.Minute
	// wantedLifetime leaves time to ask an admin for an invitation.
	wantedLifetime = 24 * time.Hour

	maxFlashes = 4096
)

// A Browser is what the daemon remembers of one sign-in, beyond what is stored.
type Browser struct {
	// Flash holds a message for the next page, which shows it once. Its type is the review page's own.
	Flash atomic.Value
}

// Browsers holds the sign-ins to the review page. A cookie holds a secret of its
// own and never a token, so it is worth nothing to the API or to Git.
type Browsers struct {
	signIns   *token.Passes
	byID      *lru.Cache[string, *Browser]
	cookie    string
	publicURL string
	provider  *provider // nil without OpenID Connect
	now       func() time.Time

	mu       sync.Mutex
	link     [sha256.Size]byte // the hash of the operator's link
	linkEnds time.Time
}

// NewBrowsers returns the sign-ins of the site in dir.
func NewBrowsers(dir string, config settings.Settings) *Browsers {
	byID, _ := lru.New[string, *Browser](maxFlashes) // fails only for a size below one
	b := &Browsers{
		signIns: token.Of(dir).SignIns,
		byID:    byID,
		// Cookies do not tell ports apart, and one machine may serve several sites.
		cookie:    fmt.Sprintf("stet_%.4x", sha256.Sum256([]byte(dir))),
		publicURL: config.PublicURL(),
		now:       time.Now,
	}
	// A replica does not end the sign-ins of users who leave: it relies on their tokens ending.
	if config.OIDC != nil && config.Primary == "" {
		b.provider = newProvider(*config.OIDC, b.publicURL+ProviderCallbackPath)
	}
	return b
}

// find returns the sign-in that a request's cookie names, or nil.
func (b *Browsers) find(r *http.Request) (*token.Info, error) {
	for _, cookie := range r.CookiesNamed(b.cookie) {
		info, err := b.signIns.Check(cookie.Value)
		if hasEnded(err) {
			continue
		}
		return &info, err
	}
	return nil, nil
}

// hasEnded reports whether an error from package token says that a secret is wrong or no longer works.
func hasEnded(err error) bool {
	return errors.Is(err, token.ErrUnknown) || errors.Is(err, token.ErrExpired)
}

// browser returns what is remembered of a sign-in.
func (b *Browsers) browser(id string) *Browser {
	if known, found := b.byID.Get(id); found {
		return known
	}
	fresh := new(Browser)
	b.byID.Add(id, fresh)
	return fresh
}

// start signs a browser in, in place of any sign-in that it had. The caller has established who the user is.
func (b *Browsers) start(w http.ResponseWriter, r *http.Request, who Identity, lifetime time.Duration) error {
	if err := b.end(r); err != nil {
		return err
	}
	ends := b.now().Add(lifetime).UTC().Truncate(time.Millisecond)
	secret, _, err := b.signIns.Issue(token.Info{User: who.User, MadeWith: who.TokenID, Expires: &ends})
	if err != nil {
		return err
	}
	b.setCookie(w, r, b.cookie, secret, lifetime)
	if b.wanted(r) != "" {
		b.clearCookie(w, r, b.wantedCookie())
	}
	return nil
}

// end removes the sign-in that a request's cookie names.
func (b *Browsers) end(r *http.Request) error {
	info, err := b.find(r)
	if info == nil || err != nil {
		return err
	}
	_, err = b.signIns.Revoke(info.ID)
	return err
}

// wantedCookie holds the page that a browser was turned away from.
func (b *Browsers) wantedCookie() string { return b.cookie + "_next" }

func (b *Browsers) wanted(r *http.Request) string {
	cookie, err := r.Cookie(b.wantedCookie())
	if err != nil {
		return ""
	}
	address, _ := base64.RawURLEncoding.DecodeString(cookie.Value) // the page checks whatever comes of it
	return string(address)
}

// setCookie uses Lax, as Strict would sign out whoever follows a link from their mail.
func (b *Browsers) setCookie(w http.ResponseWriter, r *http.Request, name, value string, lifetime time.Duration) {
	overTLS := r.TLS != nil || strings.EqualFold(r.Header.Get("X-Forwarded-Proto"), "https") || b.publicURL == "https://"+r.Host
	http.SetCookie(w, &http.Cookie{
		Name: name, Value: value, Path: "/", MaxAge: int(lifetime.Seconds()), HttpOnly: true, SameSite: http.SameSiteLaxMode, Secure: overTLS,
	})
}

func (b *Browsers) clearCookie(w http.ResponseWriter, r *http.Request, name string) {
	b.setCookie(w, r, name, "", -time.Second)
}

// NewOperatorLink returns the secret for a link that signs in one browser, within linkLifetime. It ends any earlier link.
func (b *Browsers) NewOperatorLink() string {
	secret := rand.Text()
	b.mu.Lock()
	defer b.mu.Unlock()
	b.link, b.linkEnds = sha256.Sum256([]byte(secret)), b.now().Add(linkLifetime)
	return secret
}

// redeemLink reports whether the secret is the current link's, and uses the link up.
func (b *Browsers) redeemLink(secret string) bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	if sha256.Sum256([]byte(secret)) != b.link || !b.now().Before(b.linkEnds) {
		return false
	}
	b.linkEnds = time.Time{}
	return true
}
