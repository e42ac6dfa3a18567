package auth

import (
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
	signInLifetime = 7 * 24 * time.Hour
	linkLifetime   = 15 * time.Minute
	// maxBrowsersPerUser bounds memory, without letting one user sign another out.
	maxBrowsersPerUser = 50
)

// A Browser is one sign-in to the review page.
type Browser struct {
	user workspace.User
	// tokenID is the token that the sign-in ends with. The operator's link has only an ID, from SignIn.
	tokenID string
	ends    time.Time
	// Flash holds a message for the next page, which shows it once. Its type is the review page's own.
	Flash atomic.Value
}

// Only the hashes of cookies and links are kept.
type secretHash [sha256.Size]byte

func hashOf(secret string) secretHash { return sha256.Sum256([]byte(secret)) }

// Browsers holds the sign-ins to the review page. A cookie holds a random name for its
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

// find returns the sign-in that a request's cookie names, or nil.
func (b *Browsers) find(r *http.Request) *Browser {
	b.mu.Lock()
	defer b.mu.Unlock()
	for _, cookie := range r.CookiesNamed(b.cookie) {
		if browser := b.signedIn[hashOf(cookie.Value)]; browser != nil && b.now().Before(browser.ends) {
			return browser
		}
	}
	return nil
}

// start signs a browser in, in place of any sign-in that it had. The caller has established who the user is.
func (b *Browsers) start(w http.ResponseWriter, r *http.Request, user workspace.User, tokenID string) {
	b.end(r)
	secret := rand.Text()
	now := b.now()
	b.mu.Lock()
	defer b.mu.Unlock()
	maps.DeleteFunc(b.signedIn, func(_ secretHash, other *Browser) bool { return !now.Before(other.ends) })
	b.evictOldestIfFull(user)
	b.signedIn[hashOf(secret)] = &Browser{user: user, tokenID: tokenID, ends: now.Add(signInLifetime)}
	b.setCookie(w, r, secret, int(signInLifetime.Seconds()))
}

// evictOldestIfFull makes room for one more of a user's sign-ins. The caller holds mu.
func (b *Browsers) evictOldestIfFull(user workspace.User) {
	var oldest secretHash
	count := 0
	for key, browser := range b.signedIn {
		if browser.user != user {
			continue
		}
		count++
		if count == 1 || browser.ends.Before(b.signedIn[oldest].ends) {
			oldest = key
		}
	}
	if count >= maxBrowsersPerUser {
		delete(b.signedIn, oldest)
	}
}

// end removes the sign-in that a request's cookie names.
func (b *Browsers) end(r *http.Request) {
	b.mu.Lock()
	defer b.mu.Unlock()
	for _, cookie := range r.CookiesNamed(b.cookie) {
		delete(b.signedIn, hashOf(cookie.Value))
	}
}

// setCookie uses Lax, as Strict would sign out whoever follows a link from their mail.
func (b *Browsers) setCookie(w http.ResponseWriter, r *http.Request, value string, seconds int) {
	http.SetCookie(w, &http.Cookie{
		Name: b.cookie, Value: value, Path: "/", MaxAge: seconds, HttpOnly: true, SameSite: http.SameSiteLaxMode,
		Secure: r.TLS != nil || strings.EqualFold(r.Header.Get("X-Forwarded-Proto"), "https"),
	})
}

// NewOperatorLink returns the secret for a link that signs in one browser, within linkLifetime. It ends any earlier link.
func (b *Browsers) NewOperatorLink() string {
	secret := rand.Text()
	b.mu.Lock()
	defer b.mu.Unlock()
	b.link, b.linkEnds = hashOf(secret), b.now().Add(linkLifetime)
	return secret
}

// redeemLink reports whether the secret is the current link's, and uses the link up.
func (b *Browsers) redeemLink(secret string) bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	if hashOf(secret) != b.link || !b.now().Before(b.linkEnds) {
		return false
	}
	b.linkEnds = time.Time{}
	return true
}
