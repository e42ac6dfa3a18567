package auth

import (
	"context"
	"net/http"
	"net/url"
	"strings"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/internal/store/token"
	"github.com/stet-content/stet/workspace"
)

type socketKey struct{}

// OverSocket marks the context of requests that come over the site's socket.
func OverSocket(ctx context.Context) context.Context {
	return context.WithValue(ctx, socketKey{}, true)
}

// operatorSocket trusts whoever could open the site's socket, as they can
// write the site's files anyway. They may act as any user.
type operatorSocket struct{}

func (operatorSocket) Identify(r *http.Request) (*Identity, error) {
	if r.Context().Value(socketKey{}) == nil {
		return nil, nil
	}
	user, err := namedUser(r)
	if err != nil {
		return nil, err
	}
	return &Identity{Access: api.Operators, User: user}, nil
}

// namedUser returns the user that a request asks to act as, or "".
func namedUser(r *http.Request) (workspace.User, error) {
	name, err := url.PathUnescape(r.Header.Get(api.UserHeader))
	if err != nil {
		return "", problem.New(problem.Usage, "the header %s is not percent-encoded", api.UserHeader)
	}
	return workspace.User(name), nil
}

// previewLink reads a preview's token from the URL. It refuses any other token
// there, as URLs end up in logs and in browsers' histories.
type previewLink struct{ tokens *token.Store }

func (m previewLink) Identify(r *http.Request) (*Identity, error) {
	if !strings.Contains(r.URL.RawQuery, api.PreviewParameter) {
		return nil, nil // without the cost of parsing the query
	}
	query := r.URL.Query()
	if !query.Has(api.PreviewParameter) {
		return nil, nil
	}
	identity, err := checkToken(m.tokens, query.Get(api.PreviewParameter))
	if err == nil && identity.Preview == "" {
		return nil, &RejectedError{problem.New(problem.Denied, "only a preview's token can go in a URL").
			Try("send it in the header Authorization: Bearer TOKEN")}
	}
	return identity, err
}

// authorizationHeader reads a bearer token, or the password of basic authentication, which Git sends.
type authorizationHeader struct{ tokens *token.Store }

func (m authorizationHeader) Identify(r *http.Request) (*Identity, error) {
	values, given := r.Header["Authorization"]
	if !given {
		return nil, nil
	}
	var secret string // several headers leave it empty, and so are rejected
	if len(values) == 1 {
		scheme, rest, _ := strings.Cut(values[0], " ")
		if strings.EqualFold(scheme, "Bearer") {
			secret = strings.TrimSpace(rest)
		} else {
			_, secret, _ = r.BasicAuth()
		}
	}
	return checkToken(m.tokens, secret)
}

// browserCookie reads the cookie of a browser that has signed in.
type browserCookie struct{ browsers *Browsers }

func (m browserCookie) Identify(r *http.Request) (*Identity, error) {
	signIn, err := m.browsers.find(r)
	if signIn == nil || err != nil {
		return nil, err
	}
	return &Identity{Access: api.Users, User: signIn.User, TokenID: signIn.MadeWith, Browser: m.browsers.browser(signIn.ID)}, nil
}

// CreateToken is the command with which an admin makes someone a token.
var CreateToken = problem.Stet("token", "create", "USER").ByOthers()

// NewTokenHint is the next step for someone whose token was rejected.
var NewTokenHint = problem.Hintf("get a new one from an admin, who runs: %s", CreateToken)

func checkToken(tokens *token.Store, secret string) (*Identity, error) {
	info, err := tokens.Check(secret)
	if hasEnded(err) {
		return nil, &RejectedError{problem.New(problem.Denied, "%v", err).Try("%s", NewTokenHint)}
	}
	if err != nil {
		return nil, err
	}
	identity := &Identity{Access: api.Users, User: info.User, Preview: info.Workspace, TokenID: info.ID, Expires: info.Expires}
	if identity.Preview != "" {
		identity.Access = api.Readers
	}
	return identity, nil
}
