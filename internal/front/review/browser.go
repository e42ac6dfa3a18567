package review

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"maps"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/stet-content/stet/workspace"
)

const (
	signInLasts = 7 * 24 * time.Hour
	linkLasts   = 15 * time.Minute
	// mostPerUser bounds memory, without letting one user sign another out.
	mostPerUser = 50
)

// A Browser is one sign-in.
type Browser struct {
	User workspace.User
	// TokenID is the token that it ends with. The operator's link has none.
	TokenID string
	ends    time.Time
	notice  atomic.Pointer[notice]
}

type secretHash [sha256.Size]byte

func hashOf(secret string) secretHash { return sha256.Sum256([]byte(secret)) }

// Browsers are those that are signed in. A cookie holds a random name for its
// sign-in and never a token, so it is worth nothing to the API or to Git.
type Browsers struct {
	cookie string
	now    func() time.Time

	mu       sync.Mutex
	signedIn map[secretHash]*Browser
	link     secretHash
	linkEnds time.Time
}

// NewBrowsers returns the sign-ins of the server at address. They last no longer than the process.
func NewBrowsers(address string) *Browsers {
	b := &Browsers{cookie: "stet", now: time.Now, signedIn: map[secretHash]*Browser{}}
	// Cookies do not tell ports apart, and one machine may serve several sites.
	if u, err := url.Parse(address); err == nil {
		b.cookie += "_" + u.Port()
	}
	return b
}

// Find returns the sign-in that a request's cookie names, or nil.
func (b *Browsers) Find(r *http.Request) *Browser {
	if b == nil {
		return nil
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	for _, cookie := range r.CookiesNamed(b.cookie) {
		if browser := b.signedIn[hashOf(cookie.Value)]; browser != nil && b.now().Before(browser.ends) {
			return browser
		}
	}
	return nil
}

// begin replaces the request's sign-in, if it has one, with a new one.
func (b *Browsers) begin(v Visit, user workspace.User, tokenID string) {
	b.forget(v.Request)
	secret, now := rand.Text(), b.now()
	b.mu.Lock()
	defer b.mu.Unlock()
	maps.DeleteFunc(b.signedIn, func(_ secretHash, other *Browser) bool { return !now.Before(other.ends) })
	b.makeRoom(user)
	b.signedIn[hashOf(secret)] = &Browser{User: user, TokenID: tokenID, ends: now.Add(signInLasts)}
	b.setCookie(v, secret, int(signInLasts.Seconds()))
}

func (b *Browsers) makeRoom(user workspace.User) {
	var oldest secretHash
	count := 0
	for key, browser := range b.signedIn {
		if browser.User != user {
			continue
		}
		if count++; count == 1 || browser.ends.Before(b.signedIn[oldest].ends) {
			oldest = key
		}
	}
	if count >= mostPerUser {
		delete(b.signedIn, oldest)
	}
}

func (b *Browsers) forget(r *http.Request) {
	b.mu.Lock()
	defer b.mu.Unlock()
	for _, cookie := range r.CookiesNamed(b.cookie) {
		delete(b.signedIn, hashOf(cookie.Value))
	}
}

// setCookie uses Lax, as Strict would sign out whoever follows a link from their mail.
func (b *Browsers) setCookie(v Visit, value string, seconds int) {
	http.SetCookie(v.Writer, &http.Cookie{
		Name: b.cookie, Value: value, Path: "/", MaxAge: seconds, HttpOnly: true, SameSite: http.SameSiteLaxMode,
		Secure: v.Request.TLS != nil || strings.EqualFold(v.Request.Header.Get("X-Forwarded-Proto"), "https"),
	})
}

// OperatorLink returns a path that signs in one browser, soon. It ends any earlier link.
func (b *Browsers) OperatorLink() string {
	secret := rand.Text()
	b.mu.Lock()
	defer b.mu.Unlock()
	b.link, b.linkEnds = hashOf(secret), b.now().Add(linkLasts)
	return SignInPath + "?once=" + secret
}

func (b *Browsers) spendLink(secret string) bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	if hashOf(secret) != b.link || !b.now().Before(b.linkEnds) {
		return false
	}
	b.linkEnds = time.Time{}
	return true
}

type browserKey struct{}

// Attach returns the request as one that this sign-in vouched for.
func (b *Browser) Attach(r *http.Request) *http.Request {
	return r.WithContext(context.WithValue(r.Context(), browserKey{}, b))
}

// BrowserOf returns the sign-in that vouched for a request, or nil if a token did.
func BrowserOf(r *http.Request) *Browser {
	browser, _ := r.Context().Value(browserKey{}).(*Browser)
	return browser
}
