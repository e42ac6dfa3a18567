package workspace

import (
	"cmp"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/history"
	"github.com/stet-content/stet/internal/store/draft"
)

// A chronicle is history as one user may see it, within one operation.
type chronicle struct {
	*history.Past
	op    *operation
	notes *history.Notebook
}

// A subject is a record whose history is asked for. It may be live, deleted, or only a draft.
type subject struct {
	key    content.Key
	path   Path // where the user knows it
	place  Path // whose permissions decide
	thread history.Thread
}

func (op *operation) chronicle() (*chronicle, error) {
	if op.session.preview != "" {
		return nil, problem.New(problem.Denied, "a preview link does not read history").Try("sign in with a token of your own")
	}
	if err := op.needUser(); err != nil {
		return nil, err
	}
	past, err := op.site.history.At(op.ctx, op.site.repo, op.live)
	if err != nil {
		return nil, err
	}
	notes, err := history.OpenNotebook(op.site.repo, op.batch)
	return &chronicle{Past: past, op: op, notes: notes}, err
}

// openChronicle opens history together with the workspace that a request is made in, or live.
func (op *operation) openChronicle(name Name) (*chronicle, *branch, error) {
	b, err := op.open(name)
	if err != nil {
		return nil, nil, err
	}
	c, err := op.chronicle()
	return c, b, err
}

// find returns the record that text names in a workspace, or else on live, or
// else the one that last had that path or ID.
func (c *chronicle) find(b *branch, scope Scope, text Selector) (subject, error) {
	d, err := b.findRecord(scope, text)
	if err == nil {
		return c.subjectOf(b, d), nil
	}
	if path, findErr := b.find(scope, text); findErr == nil {
		if d := cmp.Or(b.DraftAt(path), b.State.From(path)); d != nil && b.shows(d) {
			return c.subjectOf(b, d), nil
		}
	}
	if problem.From(err).Kind() != problem.NotFound {
		return subject{}, err
	}
	live := c.op.liveBranch()
	if d, liveErr := live.findRecord(scope, text); liveErr == nil {
		return c.subjectOf(live, d), nil
	}
	if last := c.former(b, scope, text); last.Thread != 0 {
		return c.subjectAfter(last), nil
	}
	return subject{}, cmp.Or(c.Err(), err)
}

// former returns the last entry of a record that once had the path or the ID in text, or the zero Entry.
func (c *chronicle) former(b *branch, scope Scope, text Selector) history.Entry {
	policy := c.op.live.Policy
	lang, _ := policy.ParseLang(scope.Lang) // the caller has found it valid
	paths, _ := b.readings(scope, text)     // an ID need not be a path
	var threads []history.Thread
	for _, path := range paths {
		if original, _ := policy.Split(path); lang != "" {
			path = policy.Translation(original, lang)
		}
		threads = append(threads, c.LastAt(path))
	}
	for _, thread := range append(threads, c.LastDeleted(content.Key{ID: ID(text), Lang: lang})) {
		if last := c.Now(thread); last.Thread != 0 && c.reads(last) {
			return last
		}
	}
	return history.Entry{}
}

// reads reports whether the user may read the record whose last entry is now.
func (c *chronicle) reads(now history.Entry) bool { return c.Allows(c.op.guard, acl.Read, now) }

func (c *chronicle) subjectOf(b *branch, d *draft.Draft) subject {
	s := subject{key: d.Key(), path: d.Path(), place: b.LivePlace(d)}
	if live := b.Counterpart(d); live != nil {
		s.key, s.thread = b.Live.Key(live.Path), c.LastAt(live.Path)
	} else if last := c.Now(c.LastDeleted(s.key)); last.Deleted() && c.reads(last) {
		s.thread = last.Thread
	}
	return s
}

func (c *chronicle) subjectAfter(last history.Entry) subject {
	if last.Live() {
		return subject{key: c.op.live.Key(last.Path), path: last.Path, place: last.Path, thread: last.Thread}
	}
	return subject{key: last.Key(), path: last.Path, place: c.LastPlace(last).Path, thread: last.Thread}
}
