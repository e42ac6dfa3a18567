package txn

import (
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/rules/policy"
)

// A Session says who makes a request, and on which site.
type Session struct {
	Site *site.Site
	// User is "" for the operator's default user or, if Remote is set, for a visitor.
	User content.User
	// Remote is set unless the user is the operator, who has the site's folders.
	Remote bool
	// Preview, if set, is the only workspace that the session may read.
	Preview content.Workspace
}

// Operator returns the session of someone who can write to the site's folder,
// acting as user, or as the policy's first admin if user is "".
func Operator(s *site.Site, user content.User) Session {
	return Session{Site: s, User: user}
}

// Remote returns the session of a user who is elsewhere, and so has no folders.
// The caller has established who they are. The user "" is an anonymous visitor.
func Remote(s *site.Site, user content.User) Session {
	return Session{Site: s, User: user, Remote: true}
}

// IsVisitor reports whether nobody has signed in.
func (s Session) IsVisitor() bool { return s.Remote && s.User == "" }

// ReadOnly reports whether the session is a preview's or a replica's, and so cannot write.
func (s Session) ReadOnly() bool { return s.Preview != "" || s.Site.IsReplica() }

// actor returns the user that the session acts as under a policy.
func (s Session) actor(p *policy.Policy) (content.User, error) {
	_, known := p.Users[s.User]
	switch {
	case known || s.IsVisitor():
		return s.User, nil
	case s.User == "":
		return p.FirstAdmin(), nil
	case s.Remote:
		return "", problem.New(problem.Denied, "the policy no longer names the user %q", s.User).Try("ask an admin")
	}
	return "", UnknownUser(problem.Denied, p, s.User)
}

// UnknownUser says that a policy does not name user, and who may have been meant.
func UnknownUser(kind problem.Kind, p *policy.Policy, user content.User) problem.Problem {
	refusal := problem.New(kind, "the policy names no user %q", user)
	if nearest, near := problem.Nearest(user, p.UserNames()); near {
		return refusal.Try("did you mean %s?", nearest)
	}
	return refusal.Try("add them under users in stet.yaml, and publish that")
}
