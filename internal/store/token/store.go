package token

import (
	"cmp"
	"crypto/subtle"
	"errors"
	"maps"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/store/layout"
)

// Why a token is not accepted. A revoked one is unknown.
var (
	ErrUnknown = errors.New("the token is not valid")
	ErrExpired = errors.New("the token has expired")
)

// A Store is one site's tokens. Only the holder of the site's lock may use
// one, which is why it can answer from memory.
type Store struct {
	file    string
	writing sync.Mutex
	table   atomic.Pointer[table] // replaced whole, so that checks never wait

	// SignIns and Invitations are the review page's.
	SignIns, Invitations *Passes
}

// NewStore returns the site's tokens. They are read when first needed.
func NewStore(site layout.Site) *Store {
	s := &Store{file: site.Private("tokens.json")}
	s.SignIns = &Passes{own: &Store{file: site.Private("sign-ins.json")}, tokens: s}
	s.Invitations = &Passes{own: &Store{file: site.Private("invitations.json")}, tokens: s}
	return s
}

// Load reads every file now, and reports those that cannot be read.
func (s *Store) Load() error {
	var faults problem.List
	for _, store := range []*Store{s, s.SignIns.own, s.Invitations.own} {
		_, err := store.current()
		faults.Add(problem.From(err)...)
	}
	return faults.Err()
}

// held has the Store of each site that this process has open, by its layout.Site. The
// engine, which ends tokens, and the server, which checks them, must share one memory.
var held sync.Map

// Hold returns a new store for a site whose lock was just taken. Of returns it until Release.
func Hold(site layout.Site) *Store {
	s := NewStore(site)
	held.Store(site, s)
	return s
}

// Release undoes Hold, before the site's lock is let go.
func Release(site layout.Site) { held.Delete(site) }

// Of returns the store of the open site in dir, an absolute path.
func Of(dir string) *Store {
	if s, open := held.Load(layout.Site(dir)); open {
		return s.(*Store)
	}
	return NewStore(layout.Site(dir))
}

// Check returns what a token stands for.
func (s *Store) Check(token string) (Info, error) {
	t, err := s.current()
	if err != nil {
		return Info{}, err
	}
	e := t[ID(token)] // an unknown ID has an empty digest, which matches nothing
	if subtle.ConstantTimeCompare(e.Digest, digest(token)) != 1 {
		return Info{}, ErrUnknown
	}
	if e.expired(time.Now()) {
		return Info{}, ErrExpired
	}
	return e.Info, nil
}

// Valid reports whether the token with this ID would still be accepted.
func (s *Store) Valid(id string) bool {
	t, _ := s.current()
	e, found := t[id]
	return found && !e.expired(time.Now())
}

// Hashes returns every token as it is stored, for a replica.
func (s *Store) Hashes() ([]Hashed, error) {
	t, err := s.current()
	return t.sorted(), err
}

// Replace makes these the only tokens. A token never changes, so the same IDs need no write.
func (s *Store) Replace(tokens []Hashed) error {
	next := table{}
	for _, e := range tokens {
		next[e.ID] = e
	}
	current, err := s.current()
	if err != nil {
		return err
	}
	sameIDs := maps.EqualFunc(current, next, func(_, _ Hashed) bool { return true })
	if sameIDs {
		return nil
	}
	return s.change(func(t table) error {
		clear(t)
		maps.Copy(t, next)
		return nil
	})
}

// List returns the tokens that have not expired, oldest first.
func (s *Store) List() ([]Info, error) {
	t, err := s.current()
	var infos []Info
	for _, e := range t.sorted() {
		if !e.expired(time.Now()) {
			infos = append(infos, e.Info)
		}
	}
	return infos, err
}

// Issue makes a token for info's user, workspace and expiry. This is the only
// time that the token itself can be had.
func (s *Store) Issue(info Info) (string, Info, error) {
	var token string
	err := s.change(func(t table) error {
		if _, found := t[info.MadeWith]; info.MadeWith != "" && !found {
			return problem.New(problem.Denied, "%v", ErrUnknown) // it was revoked a moment ago
		}
		token, info = t.add(info)
		return nil
	})
	if err != nil {
		return "", Info{}, err
	}
	return token, info, nil
}

// current returns the table, which the caller must not change. The first call reads it from disk.
func (s *Store) current() (table, error) {
	if t := s.table.Load(); t != nil {
		return *t, nil
	}
	t, err := read(s.file)
	if err != nil {
		return nil, err
	}
	s.table.CompareAndSwap(nil, &t)
	return *s.table.Load(), nil
}

// keepExpiredFor is how long an expired token is still told apart from a wrong one.
const keepExpiredFor = 30 * 24 * time.Hour

// change edits a copy of the table, and puts it in use only once it is on disk.
func (s *Store) change(edit func(table) error) error {
	s.writing.Lock()
	defer s.writing.Unlock()
	t, err := s.current()
	if err != nil {
		return err
	}
	t = maps.Clone(t)
	maps.DeleteFunc(t, func(_ string, e Hashed) bool { return e.expired(time.Now().Add(-keepExpiredFor)) })
	if err := edit(t); err != nil {
		return err
	}
	if err := write(s.file, t); err != nil {
		return err
	}
	s.table.Store(&t)
	return nil
}

// A table holds entries by ID.
type table map[string]Hashed

// add gives info an ID and a secret, and returns the secret.
func (t table) add(info Info) (string, Info) {
	info.Created = time.Now().UTC().Truncate(time.Millisecond)
	for {
		id, token := generate()
		if _, taken := t[id]; !taken {
			info.ID = id
			t[id] = Hashed{info, digest(token)}
			return token, info
		}
	}
}

func (t table) sorted() []Hashed {
	return slices.SortedFunc(maps.Values(t), func(a, b Hashed) int {
		return cmp.Or(a.Created.Compare(b.Created), cmp.Compare(a.ID, b.ID))
	})
}
