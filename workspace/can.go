package workspace

import (
	"context"
	"fmt"
	"slices"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/rules/strict"
)

// Can asks whether a user holds a right on a record. A no is also returned as a problem.
type Can struct {
	Scope
	// User may be "anonymous".
	User   User      `json:"user"`
	Right  acl.Right `json:"right"`
	Record Selector  `json:"record"`
}

// A CanResult is the answer, and the grant or rule that decides it.
type CanResult struct {
	Report
	Allowed bool   `json:"allowed"`
	Reason  string `json:"reason"`
}

// companions are the rights without which another is of no use.
var companions = map[acl.Right][]acl.Right{
	acl.Edit: {acl.Read}, acl.Move: {acl.Read}, acl.Delete: {acl.Read},
	acl.Publish: {acl.Read, acl.Edit}, acl.Permissions: {acl.Read, acl.Edit},
}

// Run answers the question.
func (r Can) Run(ctx context.Context, s Session) (CanResult, error) {
	return readIn(ctx, s, r.Workspace, func(b *branch) (CanResult, error) {
		user, err := r.subject(b.op)
		if err != nil {
			return CanResult{}, err
		}
		path, err := b.find(r.Scope, r.Record)
		if problem.From(err).Kind() == problem.NotFound && r.Right == acl.Create {
			if fresh, pathErr := b.newPath(r.Scope, r.Record); pathErr == nil && b.reads(fresh) {
				path, err = fresh, nil
			}
		}
		if err != nil {
			return CanResult{}, err
		}
		decision := explainRight(b, user, r.Right, path)
		if !b.op.reads(decision.File) {
			decision.Reason = "it is decided in " + hiddenRecord
		}
		result := CanResult{Allowed: decision.Allowed, Reason: decision.Reason}
		if !result.Allowed {
			return result, b.op.guard.As(user).Lacks(r.Right, path).Try("an admin can grant it in stet.yaml, or in a page's _access")
		}
		for _, also := range companions[r.Right] {
			if !explainRight(b, user, also, path).Allowed {
				b.op.note(fmt.Sprintf("to use it, %s also needs the right %q here", r.User, also))
			}
		}
		return result, nil
	})
}

func (r Can) subject(op *operation) (User, error) {
	if err := op.needUser(); err != nil {
		return "", err
	}
	if !slices.Contains(acl.Rights(), r.Right) {
		return "", problem.New(problem.Usage, "there is no right %q", r.Right).Try("%s", strict.Unknown("right", r.Right, acl.Rights()).Hint)
	}
	if acl.Subject(r.User) == acl.Anonymous {
		return "", nil
	}
	if _, known := op.live.Policy.Users[r.User]; !known {
		return "", unknownUser(problem.Usage, op.live.Policy, r.User)
	}
	return r.User, nil
}

func explainRight(b *branch, user User, right acl.Right, path Path) acl.Decision {
	g := b.op.guard.As(user)
	if page := b.WorkPage(path); page != nil && right != acl.Create {
		path = page.Path
	}
	place := b.PlaceOf(path)
	switch {
	case g.IsAdmin():
	case user == "" && !b.isLive():
		return acl.Decision{Reason: "grants to anonymous are for published content only"}
	case right != acl.Read && b.op.site.schemas.Rules(b.Live.Tree)(place):
		return acl.Decision{Reason: "only an admin may change the policy or a schema"}
	case g.NeedMembership(b.name()) != nil && !b.isLive():
		return acl.Decision{Reason: g.NeedMembership(b.name())[0].Message}
	case right != acl.Read && g.NeedMounts(b.name(), path) != nil:
		return acl.Decision{Reason: g.NeedMounts(b.name(), path)[0].Message}
	case right == acl.Publish && g.Owns(b.name()):
		return acl.Decision{Allowed: true, Reason: "stet.yaml names " + string(user) + " as an owner of workspace " + string(b.name())}
	case right == acl.Edit && b.State.At(path) != nil:
		if page, access := b.editor(user).DraftAccess(b.State.At(path)); page && b.Live.IsFolder(place.Dir()) {
			g = g.WithAccess(place.Dir(), access)
		}
	}
	return g.Explain(right, place, b.name())
}
