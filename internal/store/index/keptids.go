package index

import (
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/keptids"
	"github.com/stet-content/stet/repo"
)

// keptMark starts the path of a posting that comes from stet.ids.yaml. No real
// path has it, so a change to a record leaves those postings alone, and the reverse.
const keptMark = "\x00"

// keptPostings returns all that the index stores about entries of stet.ids.yaml.
func keptPostings(entries []keptids.Entry) []posting {
	postings := make([]posting, 0, 2*len(entries))
	for _, e := range entries {
		path := keptMark + e.Path
		postings = append(postings,
			posting{term: termFor(keptTerm, ""), path: path, value: string(e.ID)},
			posting{term: termFor(keptClaimTerm, e.ID), path: path})
	}
	return postings
}

// keptDelta works out what replacing stet.ids.yaml does to an index whose tally is from.
func (r *reader) keptDelta(from Tally, old, next repo.File) (delta, error) {
	if old == next {
		return delta{tally: from}, nil
	}
	before, err := r.plainData(old)
	if err != nil {
		return delta{}, err
	}
	after, err := r.plainData(next)
	lost, gained := keptids.Diff(before, after)
	from.KeptIDs += len(gained) - len(lost)
	return delta{removed: keptPostings(lost), added: keptPostings(gained), tally: from}, err
}

// plainData returns the bytes of a file, or nil for anything else, such as a link.
func (r *reader) plainData(file repo.File) ([]byte, error) {
	if !file.Mode.IsFile() {
		return nil, nil
	}
	return r.objects.Blob(file.Hash)
}

// KeptIDs returns the tree's stet.ids.yaml. That reads the whole file, which [View.KeptID] does not.
func (t Tree) KeptIDs() keptids.Table {
	r := t.reader
	if file := t.KeptFile(); file != r.keptFile {
		data, err := r.plainData(file)
		r.noteError(err)
		r.keptFile = file
		r.keptTable = keptids.Parse(data)
	}
	return r.keptTable
}

// KeptID returns the ID that stet.ids.yaml has for path, or "". It counts only
// for a record of which [Entry.NeedsKeptID] is true.
func (v *View) KeptID(path content.Path) content.ID {
	if v.Tally.KeptIDs == 0 {
		return ""
	}
	id, _, err := v.store.one(termFor(keptTerm, ""), keptMark+path)
	v.reader.noteError(err)
	return content.ID(id)
}

// keptIDInForce is KeptID for a record that holds no ID. Its type may have given up IDs since it moved.
func (v *View) keptIDInForce(path content.Path) content.ID {
	id := v.KeptID(path)
	if id == "" || v.Policy.TypeOf(path).ID == nil {
		return ""
	}
	return id
}

// KeptWithoutOriginal returns the translations that have no original, and have id through
// stet.ids.yaml. Their entry there is at the path that the original would have.
func (v *View) KeptWithoutOriginal(id content.ID) []content.Path {
	if v.Tally.KeptIDs == 0 {
		return nil
	}
	var found []content.Path
	for _, marked := range v.paths(termFor(keptClaimTerm, id)) {
		original := marked[len(keptMark):]
		if v.Has(original) || v.keptIDInForce(original) != id {
			continue
		}
		for _, e := range v.Translations(original) {
			if e.SharesKeptID() {
				found = append(found, e.Path)
			}
		}
	}
	return found
}

// keptClaims returns the records that have id through stet.ids.yaml.
func (v *View) keptClaims(id content.ID) []Claim {
	if v.Tally.KeptIDs == 0 {
		return nil
	}
	var claims []Claim
	for _, marked := range v.paths(termFor(keptClaimTerm, id)) {
		path := marked[len(keptMark):]
		// The record may have been deleted, or given an ID, without Stet.
		value, isRecord, err := v.store.one(termFor(pathTerm, ""), path)
		v.reader.noteError(err)
		if isRecord && value[:1] != idWritten && v.keptIDInForce(path) == id {
			claims = append(claims, Claim{Path: path, Kept: true})
		}
	}
	return claims
}
