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

	"github.com/stet-content/stet/internal/layout"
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
}

// NewStore returns the site's tokens. They are read when first needed.
func NewStore(site layout.Site) *Store { return &Store{file: site.Private("tokens.json")} }

// Check returns what a token stands for.
func (s *Store) Check(token string) (Info, error) {
	t, err := s.current()
	if err != nil {
		return Info{}, err
	}
	e := t[ID(token)]
	if subtle.ConstantTimeCompare(e.Digest, digest(token)) != 1 {
		return Info{}, ErrUnknown
	}
	if e.expired(time.Now()) {
		return Info{}, ErrExpired
	}
	return e.Info, nil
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
	info.Created = time.Now().UTC().Truncate(time.Millisecond)
	err := s.change(func(t table) {
		for taken := true; taken; _, taken = t[info.ID] {
			info.ID, token = generate()
		}
		t[info.ID] = entry{info, digest(token)}
	})
	if err != nil {
		return "", Info{}, err
	}
	return token, info, nil
}

// Revoke ends the token with this ID, durably and at once.
func (s *Store) Revoke(id string) error {
	return s.change(func(t table) { delete(t, id) })
}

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

// remembered is how long an expired token is still told apart from a wrong one.
const remembered = 30 * 24 * time.Hour

func (s *Store) change(edit func(table)) error {
	s.writing.Lock()
	defer s.writing.Unlock()
	t, err := s.current()
	if err != nil {
		return err
	}
	t = maps.Clone(t)
	maps.DeleteFunc(t, func(_ string, e entry) bool { return e.expired(time.Now().Add(-remembered)) })
	edit(t)
	if err := write(s.file, t); err != nil {
		return err
	}
	s.table.Store(&t)
	return nil
}

// A table holds entries by ID.
type table map[string]entry

func (t table) sorted() []entry {
	return slices.SortedFunc(maps.Values(t), func(a, b entry) int {
		return cmp.Or(a.Created.Compare(b.Created), cmp.Compare(a.ID, b.ID))
	})
}
