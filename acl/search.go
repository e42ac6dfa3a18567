package acl

// A finding is where the search for a grant ended.
type finding struct {
	grant     *Grant  // the grant that allows, if any
	isolation *Access // or else the inherit: false that ended the search, if any
	page      Path    // the page that either is on
}

// search climbs from the target's page to the root, or to the nearest isolated
// page, and then tries the policy's grants from that page down.
func (r Rules) search(q *question) finding {
	var end finding
	page := q.Page
	for depth := 0; ; depth++ {
		access := r.access(page)
		if g := access.find(q, depth); g != nil {
			return finding{grant: g, page: page}
		}
		if page == "" {
			break
		}
		if access != nil && access.Isolated {
			end = finding{page: page, isolation: access}
			break
		}
		page = page.Dir()
	}
	for i := range r.Grants {
		g := &r.Grants[i]
		if g.Path.Within(end.page) && g.covers(q.Target) && g.matches(q) {
			return finding{grant: g, page: g.Path}
		}
	}
	return end
}

func (r Rules) access(page Path) *Access {
	if r.Pages == nil {
		return nil
	}
	return r.Pages(page)
}

// find returns the first of a's grants that allows q depth levels below a's page.
func (a *Access) find(q *question, depth int) *Grant {
	if a == nil {
		return nil
	}
	for i := range a.Grants {
		if g := &a.Grants[i]; g.Scope.reaches(depth) && g.matches(q) {
			return g
		}
	}
	return nil
}
