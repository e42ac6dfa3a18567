package versions

import (
	"cmp"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/history"
	"github.com/stet-content/stet/internal/engine/lookup"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/store/draft"
)

// A HistoryView is history as one user may see it, within one operation.
type HistoryView struct {
	*history.Past
	Tx    *txn.Tx
	Notes *history.Notebook
}

// A Subject is a record whose history is asked for. It may be live, deleted, or only a draft.
type Subject struct {
	Key    content.Key
	Path   content.Path // where the user knows it
	Place  content.Path // whose permissions decide
	thread history.Thread
}

func OpenHistory(tx *txn.Tx) (*HistoryView, error) {
	if tx.Session.Preview != "" {
		return nil, problem.New(problem.Denied, "a preview link does not read history").Try("sign in with a token of your own")
	}
	if err := tx.NeedUser(); err != nil {
		return nil, err
	}
	past, err := tx.Site.History.At(tx.Ctx, tx.Site.Repo, tx.Live)
	if err != nil {
		return nil, err
	}
	notes, err := history.OpenNotebook(tx.Site.Repo, tx.Batch)
	return &HistoryView{Past: past, Tx: tx, Notes: notes}, err
}

// OpenHistoryIn opens history together with the workspace that a request is made in, or live.
func OpenHistoryIn(tx *txn.Tx, name content.Workspace) (*HistoryView, *txn.Workspace, error) {
	w, err := save.Open(tx, name)
	if err != nil {
		return nil, nil, err
	}
	c, err := OpenHistory(tx)
	return c, w, err
}

// Find returns the record that text names in a workspace, or else on live, or
// else the one that last had that path or ID.
func (c *HistoryView) Find(w *txn.Workspace, scope request.Scope, text request.Selector) (Subject, error) {
	d, err := lookup.Record(w, scope, text)
	if err == nil {
		return c.subjectOf(w, d), nil
	}
	if path, findErr := lookup.Find(w, scope, text); findErr == nil {
		if d := cmp.Or(w.DraftAt(path), w.State.From(path)); d != nil && w.Shows(d) {
			return c.subjectOf(w, d), nil
		}
	}
	if problem.From(err).Kind() != problem.NotFound {
		return Subject{}, err
	}
	live := c.Tx.LiveWorkspace()
	if d, liveErr := lookup.Record(live, scope, text); liveErr == nil {
		return c.subjectOf(live, d), nil
	}
	if last := c.former(w, scope, text); last.Thread != 0 {
		return c.subjectAfter(last), nil
	}
	return Subject{}, cmp.Or(c.Err(), err)
}

// former returns the last entry of a record that once had the path or the ID in text, or the zero Entry.
func (c *HistoryView) former(w *txn.Workspace, scope request.Scope, text request.Selector) history.Entry {
	policy := c.Tx.Live.Policy
	lang, _ := policy.ParseLang(scope.Lang)  // the caller has found it valid
	paths, _ := lookup.Paths(w, scope, text) // an ID need not be a path
	var threads []history.Thread
	for _, path := range paths {
		if original, _ := policy.Split(path); lang != "" {
			path = policy.Translation(original, lang)
		}
		threads = append(threads, c.LastAt(path))
	}
	for _, thread := range append(threads, c.LastDeleted(content.Key{ID: content.ID(text), Lang: lang})) {
		if last := c.Now(thread); last.Thread != 0 && c.reads(last) {
			return last
		}
	}
	return history.Entry{}
}

// reads reports whether the user may read the record whose last entry is now.
func (c *HistoryView) reads(now history.Entry) bool { return c.Allows(c.Tx.Guard, acl.Read, now) }

func (c *HistoryView) subjectOf(w *txn.Workspace, d *draft.Draft) Subject {
	s := Subject{Key: d.Key(), Path: d.Path(), Place: w.LivePlace(d)}
	if live := w.Counterpart(d); live != nil {
		s.Key, s.thread = w.Live.Key(live.Path), c.LastAt(live.Path)
	} else if last := c.Now(c.LastDeleted(s.Key)); last.Deleted() && c.reads(last) {
		s.thread = last.Thread
	}
	return s
}

func (c *HistoryView) subjectAfter(last history.Entry) Subject {
	if last.Live() {
		return Subject{Key: c.Tx.Live.Key(last.Path), Path: last.Path, Place: last.Path, thread: last.Thread}
	}
	return Subject{Key: last.Key(), Path: last.Path, Place: c.LastPlace(last).Path, thread: last.Thread}
}
