package history

import (
	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/change/guard"
)

// mostJudged is how many of a publish's records are looked at to judge its message.
const mostJudged = 200

// ReadsMessage reports whether a user may read what was said of a publish,
// which may name or quote any of its records. That of a very large one is for
// those who may clone the repository, and so have it anyway.
func (p *Past) ReadsMessage(g guard.Guard, seq Seq) bool {
	if g.IsAdmin() {
		return true
	}
	threads := ask(p, func(s store) ([]Thread, error) {
		_, threads := s.publish(seq)
		return threads, nil
	})
	if len(threads) > mostJudged {
		return g.ReadsAll()
	}
	for _, thread := range threads {
		if !p.Allows(g, acl.Read, p.Now(thread)) {
			return false
		}
	}
	return true
}

// ReadsGone reports whether a user may read a record that was at path, on live
// or in a workspace, and that live does not have. It is judged as its history is.
func (p *Past) ReadsGone(g guard.Guard, key content.Key, path content.Path) bool {
	thread := p.LastDeleted(key)
	if thread == 0 || key.ID == "" {
		thread = p.LastAt(path)
	}
	if last := p.Now(thread); last.Thread != 0 && (last.ID == key.ID || last.ID == "") {
		return p.Allows(g, acl.Read, last)
	}
	return !p.InClosedPage(g, path)
}

// InClosedPage reports whether path was under a page, since deleted or moved, that the user may not read.
func (p *Past) InClosedPage(g guard.Guard, path content.Path) bool {
	for folder := path.Dir(); !p.live.IsFolder(folder); folder = folder.Dir() {
		for _, ext := range []string{".yaml", ".yml", ".md"} {
			if page := p.Now(p.LastAt(folder.Join("index" + ext))); page.Thread != 0 {
				return !p.Allows(g, acl.Read, page)
			}
		}
	}
	return false
}
