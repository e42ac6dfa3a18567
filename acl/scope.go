package acl

import "strings"

// A Scope says which pages a grant covers, counted from the page it is on. To
// cover a page is to cover its record and the files in its folder. The zero
// Scope means PageAndDescendants.
type Scope string

// The scopes. Children are the subpages one level down.
const (
	Page               Scope = "page"
	Children           Scope = "children"
	PageAndChildren    Scope = "page-and-children"
	Descendants        Scope = "descendants"
	PageAndDescendants Scope = "page-and-descendants"
)

// Scopes returns every scope.
func Scopes() []Scope {
	return []Scope{Page, Children, PageAndChildren, Descendants, PageAndDescendants}
}

// Every scope treats all depths from lastDistinctDepth on alike.
const lastDistinctDepth = 2

// reaches reports whether s covers a page depth levels below the grant's.
func (s Scope) reaches(depth int) bool {
	switch s {
	case Page:
		return depth == 0
	case Children:
		return depth == 1
	case PageAndChildren:
		return depth <= 1
	case Descendants:
		return depth >= 1
	case PageAndDescendants, "":
		return true
	}
	return false
}

// level returns how many folders down from the root page is.
func level(page Path) int {
	if page == "" {
		return 0
	}
	return strings.Count(string(page), "/") + 1
}
