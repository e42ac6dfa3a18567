package acl

import "slices"

// Rules are the accounts and grants in force. They are safe for concurrent use
// if Pages is.
type Rules struct {
	Accounts map[User]Account
	// Grants are the policy's.
	Grants []Grant
	// Pages returns a page's _access, or nil if it has none. It may be nil.
	Pages func(page Path) *Access
}

// Allows reports whether user holds right on t. A user who has no account gets
// nothing. It does not allocate.
func (r Rules) Allows(user User, right Right, t Target) bool {
	account, known := r.Accounts[user]
	switch {
	case user == "":
		return r.search(&question{right: right, Target: t}).grant != nil
	case !known:
		return false
	}
	return account.Admin || r.search(&question{user: user, groups: account.Groups, right: right, Target: t}).grant != nil
}

// IsAdmin reports whether user holds every right.
func (r Rules) IsAdmin(user User) bool { return user != "" && r.Accounts[user].Admin }

// Is reports whether who names user, one of user's groups or Everyone. Admins
// get no special answer, and a visitor is nobody.
func (r Rules) Is(user User, who []Subject) bool {
	account, known := r.Accounts[user]
	return known && user != "" && slices.ContainsFunc(who, func(s Subject) bool {
		return includes(s, user, account.Groups)
	})
}

// ReadsAll reports whether user may read every path there could be, drafts
// included, as cloning needs. The caller lists the pages that are isolated.
func (r Rules) ReadsAll(user User, isolated []Path) bool {
	account, known := r.Accounts[user]
	if !known || user == "" {
		return false
	}
	if account.Admin {
		return true
	}
	// Inheritance starts at the root, and afresh at each isolated page.
	q := question{user: user, groups: account.Groups, right: Read, Target: Target{Draft: true}}
	closed := func(page Path) bool { return !r.opensAllUnder(page, &q) }
	return !closed("") && !slices.ContainsFunc(isolated, closed)
}

// opensAllUnder reports whether the grants on page itself allow q at every
// depth. Grants on lower pages cannot help: there could always be another page.
func (r Rules) opensAllUnder(page Path, q *question) bool {
	access := r.access(page)
	for depth := range lastDistinctDepth + 1 {
		inPolicy := slices.ContainsFunc(r.Grants, func(g Grant) bool {
			return g.Path == page && g.Scope.reaches(depth) && g.matches(q)
		})
		if !inPolicy && access.find(q, depth) == nil {
			return false
		}
	}
	return true
}
