// Package acl decides who may do what to which page, and says why.
//
// Nothing is allowed unless granted, grants add up, and admins hold every
// right. Grants come from the policy and from the pages' own _access fields.
// The package does no I/O: [Rules] is given the former and a loader for the
// latter, so the caller chooses whether live or a draft has the say.
package acl

import "github.com/stet-content/stet/internal/base/content"

// A User is a name from the policy. The visitor who has not signed in is "".
type User = content.User

// A Path is a slash-separated place in the content, without a leading slash.
// The root is "".
type Path = content.Path

// A TypeName names one of the policy's record types. An untyped file has "".
type TypeName = content.TypeName

// A Lang is one of the policy's language codes.
type Lang = content.Lang

// A Right is something that a user may be allowed to do. None implies another.
type Right string

// The rights.
const (
	Read        Right = "read"
	Create      Right = "create"
	Edit        Right = "edit"
	Move        Right = "move"
	Delete      Right = "delete"
	Publish     Right = "publish"
	Permissions Right = "permissions" // to change a page's _access
)

// Rights returns every right.
func Rights() []Right {
	return []Right{Read, Create, Edit, Move, Delete, Publish, Permissions}
}

// A Subject is whom a grant is for: a user, a group, Everyone or Anonymous.
type Subject string

const (
	// Everyone is any user that the policy names.
	Everyone Subject = "everyone"
	// Anonymous is any visitor, signed in or not. Its grants allow only the
	// reading of published content, whatever else they list.
	Anonymous Subject = "anonymous"
)

// An Account is what the policy says of one user.
type Account struct {
	Admin  bool      `json:"admin"`
	Groups []Subject `json:"groups"`
}

// Access is a page's _access field.
type Access struct {
	// Isolated is "inherit: false". It shuts out the grants on pages above,
	// but not the policy's grants on this page or lower.
	Isolated bool `json:"isolated,omitempty"`
	// Grants apply at the page that the loader returns them for. Their Path
	// is ignored.
	Grants []Grant `json:"grants,omitempty"`
	// File and Line say where the field is written.
	File Path `json:"file,omitempty"`
	Line int  `json:"line,omitempty"`
}

// A Target is what a right is asked for.
type Target struct {
	Page Path     // the page (folder) whose grants decide
	File Path     // the file in that page, if the question is about one
	Type TypeName // the file's type, for grants that are limited by type
	// Lang is the code of the file's language, even if that is the default one.
	Lang Lang
	// Draft marks anything that is not published: a draft, an old version, a
	// workspace's listing. Grants to Anonymous do not reach it.
	Draft bool
}
