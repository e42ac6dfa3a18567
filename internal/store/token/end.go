package token

import "github.com/stet-content/stet/internal/base/content"

// Revoke ends the token with this ID and all that were made with it, durably and
// at once. It returns those that it ended, oldest first.
func (s *Store) Revoke(id string) ([]Info, error) {
	return s.End(func(info Info) bool { return info.ID == id })
}

// End revokes the tokens and sign-ins that ends picks. If there are none it writes nothing.
func (s *Store) End(ends func(Info) bool) ([]Info, error) {
	s.signIns.Range(func(id, info any) bool {
		if ends(info.(Info)) {
			s.signIns.Delete(id)
		}
		return true
	})
	current, err := s.current()
	if err != nil || len(current.ending(ends)) == 0 {
		return nil, err
	}
	var ended []Info
	err = s.change(func(t table) error {
		ended = t.ending(ends)
		for _, info := range ended {
			delete(t, info.ID)
		}
		return nil
	})
	return ended, err
}

// ending returns the tokens that ends picks, and those that were made with any of them, at any remove.
func (t table) ending(ends func(Info) bool) []Info {
	ended := table{}
	for {
		before := len(ended)
		for id, e := range t {
			if _, makerEnds := ended[e.MadeWith]; makerEnds || ends(e.Info) {
				ended[id] = e
			}
		}
		if len(ended) == before {
			break
		}
	}
	var infos []Info
	for _, e := range ended.sorted() {
		infos = append(infos, e.Info)
	}
	return infos
}

// SignIn returns an ID that is Valid until End picks it or the process ends. It stands
// for a user who proved who they are without a token, and has no secret of its own.
func (s *Store) SignIn(user content.User) string {
	id, _ := generate()
	s.signIns.Store(id, Info{ID: id, User: user})
	return id
}
