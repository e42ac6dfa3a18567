package history

import (
	"slices"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/change/guard"
)

// maxRecordsChecked is how many of a publish's records are checked to decide who may read its message.
const maxRecordsChecked = 200

// Allows reports whether a user holds a right today on the record whose last
// entry is now: at its live place or, if it is deleted, where it last was.
func (p *Past) Allows(g guard.Guard, right acl.Right, now Entry) bool {
	if g.IsAdmin() || !now.Deleted() {
		return g.Allows(right, now.Path)
	}
	place := p.LastPlace(now)
	if !g.Allows(right, place.Path) {
		return false
	}
	// Deleting a page with "inherit: false" must not reveal what was under it,
	// so the deleted pages' _access is put back and the question asked again.
	isolated := false
	for _, page := range place.Lost {
		file := p.live.Describe(page.Path, page.File)
		if file != nil && file.Access != nil {
			g = g.WithMovedPage(page.Folder, file.Access)
			isolated = isolated || file.Access.Isolated
		}
	}
	return !isolated || g.Allows(right, place.Path)
}

// ReadsMessage reports whether a user may read a publish's message, which may
// name or quote any of its records. That of a very large publish is for those
// who may clone the repository, and so have it anyway.
func (p *Past) ReadsMessage(g guard.Guard, seq Seq) bool {
	if g.IsAdmin() {
		return true
	}
	threads := query(p, func(s store) ([]Thread, error) {
		_, threads := s.publish(seq)
		return threads, nil
	})
	return p.readsEvery(g, threads, map[Thread]bool{})
}

// HideTitles clears the titles of the entries whose messages a user may not read.
// It checks each record once, however many of the publishes it was in.
func (p *Past) HideTitles(g guard.Guard, entries []Entry) {
	if g.IsAdmin() {
		return
	}
	readable := map[Thread]bool{}
	// A chunk shares one transaction, and bounds how many lists of threads are held.
	const chunkSize = 64
	for chunk := range slices.Chunk(entries, chunkSize) {
		changed := query(p, func(s store) ([][]Thread, error) {
			changed := make([][]Thread, len(chunk))
			for i, e := range chunk {
				_, changed[i] = s.publish(e.Seq)
			}
			return changed, nil
		})
		for i := range chunk {
			if p.err != nil || !p.readsEvery(g, changed[i], readable) {
				chunk[i].Title = ""
			}
		}
	}
}

// readsEvery reports whether a user may read all of a publish's records. It keeps each answer in readable.
func (p *Past) readsEvery(g guard.Guard, threads []Thread, readable map[Thread]bool) bool {
	if len(threads) > maxRecordsChecked {
		return g.ReadsAll()
	}
	for _, thread := range threads {
		allowed, known := readable[thread]
		if !known {
			allowed = p.Allows(g, acl.Read, p.Now(thread))
			readable[thread] = allowed
		}
		if !allowed {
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
	last := p.Now(thread)
	sameRecord := last.ID == key.ID || last.ID == "" // an imported commit's entries have no ID
	if last.Thread != 0 && sameRecord {
		return p.Allows(g, acl.Read, last)
	}
	return !p.InClosedPage(g, path)
}

// InClosedPage reports whether path was under a page, since deleted or moved, that the user may not read.
func (p *Past) InClosedPage(g guard.Guard, path content.Path) bool {
	if original := p.live.Policy.Names.OriginalPlace(path); original != path && p.InClosedPage(g, original) {
		return true
	}
	for folder := path.Dir(); !p.live.IsFolder(folder); folder = folder.Dir() {
		for _, pagePath := range p.live.Policy.Names.PageRecordPaths(folder) {
			if page := p.Now(p.LastAt(pagePath)); page.Thread != 0 {
				return !p.Allows(g, acl.Read, page)
			}
		}
	}
	return false
}
