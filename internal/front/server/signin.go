package server

import (
	"errors"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/internal/store/token"
	"github.com/stet-content/stet/workspace"
)

// A caller is who sent a request.
type caller struct {
	session workspace.Session
	// standing is the strictest access rule that admits the caller.
	standing api.Access
	user     content.User
	preview  content.Workspace
	tokenID  string
	expires  *time.Time
	// answers is set for a caller who is remote and no preview.
	answers *answers
}

func (c caller) anonymous() bool { return c.standing == api.Published }

const newToken = "get a new one from an admin, who runs: stet token create USER"

// signIn sets the exchange's caller, or answers it and returns false.
func (g *gate) signIn(x *exchange) bool {
	named, err := url.PathUnescape(x.request.Header.Get(api.UserHeader))
	if err != nil {
		x.reply(nil, problem.New(problem.Usage, "the header %s is not percent-encoded", api.UserHeader))
		return false
	}
	as := content.User(named)
	if socketOf(x.request) != nil {
		x.caller = caller{session: g.host.site.Operator(as), standing: api.Operators, user: as}
		return true
	}
	if x.caller, err = g.identify(x.request); err != nil {
		g.turnAway(x, err)
		return false
	}
	// Ignoring the name would do the work as somebody the caller did not mean.
	if as != "" && as != x.caller.user && !x.caller.anonymous() {
		x.reply(nil, problem.New(problem.Denied, "this token is %s's, and cannot act as %.80q", x.caller.user, as).
			Try("leave out --as and unset STET_USER, or use that user's token"))
		return false
	}
	return true
}

// identify returns the caller that a request's token stands for. A wrong token
// is Denied, never anonymous.
func (g *gate) identify(r *http.Request) (caller, error) {
	secret, inURL, given := credential(r)
	if !given {
		return caller{session: g.host.site.Remote(""), standing: api.Published, answers: g.recent.now()}, nil
	}
	info, err := g.host.tokens.Check(secret)
	switch {
	case errors.Is(err, token.ErrUnknown) || errors.Is(err, token.ErrExpired):
		return caller{}, problem.New(problem.Denied, "%v", err).Try(newToken)
	case err != nil:
		return caller{}, err
	case inURL && info.Workspace == "":
		return caller{}, problem.New(problem.Denied, "only a preview's token can go in a URL").
			Try("send it in the header Authorization: Bearer TOKEN")
	}
	c := caller{g.host.site.Remote(info.User), api.Users, info.User, info.Workspace, info.ID, info.Expires, g.recent.now()}
	if !c.answers.knows(c.user) {
		if _, err := (workspace.WhoAmI{}).Run(r.Context(), c.session); err != nil {
			return caller{}, err // Denied, if the policy no longer names the user
		}
		c.answers.meet(c.user)
	}
	if c.preview != "" {
		c.session, c.standing, c.answers = c.session.Preview(c.preview), api.Readers, nil
	}
	return c, nil
}

// credential finds a request's token. One in the URL comes first, so that a
// preview link shows the same to a browser that is signed in.
func credential(r *http.Request) (secret string, inURL, given bool) {
	if strings.Contains(r.URL.RawQuery, api.PreviewParameter) {
		if query := r.URL.Query(); query.Has(api.PreviewParameter) {
			return query.Get(api.PreviewParameter), true, true
		}
	}
	values, given := r.Header["Authorization"]
	if len(values) != 1 {
		return "", false, given
	}
	if scheme, rest, _ := strings.Cut(values[0], " "); strings.EqualFold(scheme, "Bearer") {
		return strings.TrimSpace(rest), false, true
	}
	_, password, _ := r.BasicAuth()
	return password, false, true
}

func (g *gate) turnAway(x *exchange, err error) {
	if problem.From(err).Kind() != problem.Denied {
		x.reply(nil, err)
		return
	}
	g.metrics.failedSignIns.Inc()
	if !g.failures.allow(x.request.RemoteAddr) {
		x.Header().Set("Retry-After", retryAfter)
		x.Header().Set("Connection", "close")
		x.refuse(http.StatusTooManyRequests,
			problem.New(problem.Denied, "%s, and too many sign-ins from this address have failed", problem.From(err)[0].Message).Try(newToken))
		return
	}
	g.host.log.Warn("sign-in failed", "from", x.request.RemoteAddr, "reason", err.Error())
	x.refuse(http.StatusUnauthorized, err)
}
