package inspect

import (
	"context"
	"fmt"
	"slices"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/engine/lookup"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/rules/strict"
)

// CanRequest has the fields of workspace.Can, which documents them.
type CanRequest struct {
	request.Scope
	User   content.User
	Right  acl.Right
	Record request.Selector
}

// CanResult has the fields of workspace.CanResult, which documents them.
type CanResult struct {
	txn.Report
	Allowed bool
	Reason  string
}

// alsoNeeded lists, for a right, the others without which it is of no use.
var alsoNeeded = map[acl.Right][]acl.Right{
	acl.Edit: {acl.Read}, acl.Move: {acl.Read}, acl.Delete: {acl.Read},
	acl.Publish: {acl.Read, acl.Edit}, acl.Permissions: {acl.Read, acl.Edit},
}

// Can says whether a user holds a right on a record, and why. A no is also an error.
func Can(ctx context.Context, s txn.Session, r CanRequest) (CanResult, error) {
	return save.ReadIn(ctx, s, r.Workspace, func(w *txn.Workspace) (CanResult, error) {
		user, err := userAskedAbout(w.Tx, r)
		if err != nil {
			return CanResult{}, err
		}
		path, err := lookup.Find(w, r.Scope, r.Record)
		if problem.From(err).Kind() == problem.NotFound && r.Right == acl.Create {
			// What is to be created need not exist.
			if fresh, pathErr := lookup.NewPath(w, r.Scope, r.Record); pathErr == nil && w.Reads(fresh) {
				path, err = fresh, nil
			}
		}
		if err != nil {
			return CanResult{}, err
		}
		decision := explainRight(w, user, r.Right, path)
		if !w.Tx.Reads(decision.File) {
			decision.Reason = "it is decided in " + txn.HiddenRecord
		}
		result := CanResult{Allowed: decision.Allowed, Reason: decision.Reason}
		if !result.Allowed && path == content.IDsPath {
			return result, problem.New(problem.Denied, "%s", decision.Reason).At(path)
		}
		if !result.Allowed {
			return result, w.Tx.Guard.As(user).Lacks(r.Right, path).Try("an admin can grant it in stet.yaml, or in a page's _access")
		}
		for _, also := range alsoNeeded[r.Right] {
			if !explainRight(w, user, also, path).Allowed {
				w.Tx.Note(fmt.Sprintf("to use it, %s also needs the right %q here", r.User, also))
			}
		}
		return result, nil
	})
}

// userAskedAbout checks a request, and returns its user, which for anonymous is "".
func userAskedAbout(tx *txn.Tx, r CanRequest) (content.User, error) {
	if err := tx.NeedUser(); err != nil {
		return "", err
	}
	if !slices.Contains(acl.Rights(), r.Right) {
		return "", problem.New(problem.Usage, "there is no right %q", r.Right).Try("%s", strict.Unknown("right", r.Right, acl.Rights()).Hint)
	}
	if acl.Subject(r.User) == acl.Anonymous {
		return "", nil
	}
	if _, known := tx.Live.Policy.Users[r.User]; !known {
		return "", txn.UnknownUser(problem.Usage, tx.Live.Policy, r.User)
	}
	return r.User, nil
}

// explainRight asks the rules that come before any grant, and then the grants.
func explainRight(w *txn.Workspace, user content.User, right acl.Right, path content.Path) acl.Decision {
	g := w.Tx.Guard.As(user)
	if page := w.WorkPage(path); page != nil && right != acl.Create {
		path = page.Path
	}
	place := w.PlaceOf(path)
	switch {
	case path == content.IDsPath && right != acl.Read:
		return acl.Decision{Reason: edit.IDsFileChanged().Message}
	case path == content.IDsPath && !g.ReadsAll():
		return acl.Decision{Reason: "it names records all over the site, so it is hidden from those who may not read everything"}
	case g.IsAdmin():
		// None of these rules binds an admin.
	case user == "" && !w.IsLive():
		return acl.Decision{Reason: "grants to anonymous are for published content only"}
	case right != acl.Read && w.Tx.Site.Schemas.AdminOnly(w.Live.Tree)(place):
		return acl.Decision{Reason: "only an admin may change the policy or a schema"}
	case g.NeedMembership(w.Name()) != nil && !w.IsLive():
		return acl.Decision{Reason: g.NeedMembership(w.Name())[0].Message}
	case right != acl.Read && g.NeedMounts(w.Name(), path) != nil:
		return acl.Decision{Reason: g.NeedMounts(w.Name(), path)[0].Message}
	case right == acl.Publish && g.Owns(w.Name()):
		return acl.Decision{Allowed: true, Reason: "stet.yaml names " + string(user) + " as an owner of workspace " + string(w.Name())}
	case right == acl.Edit && w.State.At(path) != nil:
		// A page's draft is judged by the _access that it carries.
		isPage, access := save.Editor(w, user).DraftAccess(w.State.At(path))
		if isPage && w.Live.IsFolder(place.Dir()) {
			g = g.WithAccess(place.Dir(), access)
		}
	}
	return g.Explain(right, place, w.Name())
}
