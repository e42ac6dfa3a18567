package workspace

import (
	"context"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/rules/policy"
)

// A Session is a site as one user sees it. It is a small value, and holds nothing open.
type Session struct {
	site    *Site
	user    User
	remote  bool
	preview Name
}

// Operator returns the session of someone who can write to the site's folder,
// acting as user, or as the policy's first admin if user is "".
func (s *Site) Operator(user User) Session { return Session{site: s, user: user} }

// Remote returns the session of a user who is elsewhere, and so has no folders.
// The caller has established who they are. The user "" is an anonymous visitor.
func (s *Site) Remote(user User) Session { return Session{site: s, user: user, remote: true} }

// Preview returns a session that can only read one workspace.
func (s Session) Preview(of Name) Session {
	s.preview, s.remote = of, true
	return s
}

// Site returns the session's site.
func (s Session) Site() *Site { return s.site }

// IsOperator reports whether the session came from Operator.
func (s Session) IsOperator() bool { return !s.remote }

// actor returns who the session is under today's policy.
func (s Session) actor(p *policy.Policy) (User, error) {
	switch _, known := p.Users[s.user]; {
	case known || s.user == "" && s.remote:
		return s.user, nil
	case s.user == "":
		return p.FirstAdmin(), nil
	case s.remote:
		return "", problem.New(problem.Denied, "the policy no longer names the user %q", s.user).Try("ask an admin")
	}
	return "", unknownUser(problem.Denied, p, s.user)
}

func unknownUser(kind ProblemKind, p *policy.Policy, user User) Problem {
	refusal := problem.New(kind, "the policy names no user %q", user)
	if nearest, near := problem.Nearest(user, p.UserNames()); near {
		return refusal.Try("did you mean %s?", nearest)
	}
	return refusal.Try("add them under users in stet.yaml, and publish that")
}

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
	return read(ctx, s, func(op *operation) (Identity, error) {
		if _, known := op.live.Policy.Users[r.About]; r.About != "" && !known {
			if err := op.needUser(); err != nil {
				return Identity{}, err
			}
			return Identity{}, unknownUser(problem.Usage, op.live.Policy, r.About)
		}
		return Identity{User: op.guard.User, Admin: op.guard.IsAdmin(), Preview: s.preview}, nil
	})
}
