package acl

import "slices"

// A Grant gives rights to a subject.
type Grant struct {
	To    Subject `json:"to"`
	Allow []Right `json:"allow"`
	// Path is the page that a policy's grant is on. It may also name one file.
	Path  Path  `json:"path,omitempty"`
	Scope Scope `json:"scope,omitempty"`
	// Types, if any, limits the grant to files of those types.
	Types []TypeName `json:"types,omitempty"`
	// Languages, if any, limits the grant to files in those languages.
	Languages []Lang `json:"languages,omitempty"`
	// File and Line say where the grant is written.
	File Path `json:"file,omitempty"`
	Line int  `json:"line,omitempty"`
}

// A question is one user's request for one right.
type question struct {
	user   User
	groups []Subject
	right  Right
	Target
}

// matches reports whether g is for q's user, right, type and language. It leaves
// out where the two are placed.
func (g *Grant) matches(q *question) bool {
	if !q.isFor(g.To) || !slices.Contains(g.Allow, q.right) {
		return false
	}
	if len(g.Languages) > 0 && !slices.Contains(g.Languages, q.Lang) {
		return false
	}
	return len(g.Types) == 0 || slices.Contains(g.Types, q.Type)
}

// covers reports whether the path and scope of a policy's grant take in t.
func (g *Grant) covers(t Target) bool {
	if t.Page.Within(g.Path) {
		return g.Scope.reaches(level(t.Page) - level(g.Path))
	}
	// The grant may name the file itself.
	return g.Path == t.File && g.Scope.reaches(0)
}

// isFor reports whether a grant to a subject applies to the one who asks.
func (q *question) isFor(to Subject) bool {
	if to == Anonymous {
		return q.right == Read && !q.Draft
	}
	return q.user != "" && includes(to, q.user, q.groups)
}

// includes reports whether subject stands for a user who is in groups.
func includes(subject Subject, user User, groups []Subject) bool {
	return subject == Everyone || subject == Subject(user) || slices.Contains(groups, subject)
}
