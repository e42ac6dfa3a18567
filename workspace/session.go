package workspace

import (
	"context"

	"github.com/stet-content/stet/internal/engine/inspect"
	"github.com/stet-content/stet/internal/engine/txn"
)

// A Session is a site as one user sees it. It is a small value, and holds nothing open.
type Session struct {
	site   *Site
	engine txn.Session
}

// Operator returns the session of someone who can write to the site's folder,
// acting as user, or as the policy's first admin if user is "".
func (s *Site) Operator(user User) Session {
	return Session{site: s, engine: txn.Operator(s.engine, user)}
}

// Remote returns the session of a user who is elsewhere, and so has no folders.
// The caller has established who they are. The user "" is an anonymous visitor.
func (s *Site) Remote(user User) Session {
	return Session{site: s, engine: txn.Remote(s.engine, user)}
}

// Preview returns a session that can only read one workspace.
func (s Session) Preview(of Name) Session {
	s.engine.Preview = of
	s.engine.Remote = true
	return s
}

// Site returns the session's site.
func (s Session) Site() *Site { return s.site }

// IsOperator reports whether the session came from Operator.
func (s Session) IsOperator() bool { return !s.engine.Remote }

// WhoAmI asks who the session's user is.
type WhoAmI struct {
	// About, if given, must also be a user of the policy.
	About User `json:"about,omitempty"`
}

// An Identity is who a session is.
type Identity struct {
	Report
	User    User `json:"user"`
	Admin   bool `json:"admin"`
	Preview Name `json:"preview,omitempty"`
}

// Run answers the request.
func (r WhoAmI) Run(ctx context.Context, s Session) (Identity, error) {
	result, err := inspect.WhoAmI(ctx, s.engine, inspect.WhoAmIRequest(r))
	return Identity(result), err
}
