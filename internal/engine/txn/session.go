package txn

import (
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/rules/policy"
)

// ReadOnly reports whether every write of the session is refused.
func (s Session) ReadOnly() bool { return s.Preview != "" || s.Site.Settings.Primary != "" }

// A Session is a site as one user sees it. It is a small value, and holds nothing open.
type Session struct {
	Site    *site.Site
	User    content.User
	Remote  bool
	Preview content.Workspace
}

// Operator returns the session of someone who can write to the site's folder,
// acting as user, or as the policy's first admin if user is "".
func Operator(s *site.Site, user content.User) Session { return Session{Site: s, User: user} }

// Remote returns the session of a user who is elsewhere, and so has no folders.
// The caller has established who they are. The user "" is an anonymous visitor.
func Remote(s *site.Site, user content.User) Session {
	return Session{Site: s, User: user, Remote: true}
}

// actor returns who the session is under today's policy.
func (s Session) actor(p *policy.Policy) (content.User, error) {
	switch _, known := p.Users[s.User]; {
	case known || s.User == "" && s.Remote:
		return s.User, nil
	case s.User == "":
		return p.FirstAdmin(), nil
	case s.Remote:
		return "", problem.New(problem.Denied, "the policy no longer names the user %q", s.User).Try("ask an admin")
	}
	return "", UnknownUser(problem.Denied, p, s.User)
}

func UnknownUser(kind problem.Kind, p *policy.Policy, user content.User) problem.Problem {
	refusal := problem.New(kind, "the policy names no user %q", user)
	if nearest, near := problem.Nearest(user, p.UserNames()); near {
		return refusal.Try("did you mean %s?", nearest)
	}
	return refusal.Try("add them under users in stet.yaml, and publish that")
}
