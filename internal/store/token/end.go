package token

// Revoke ends the token with this ID and all that were made with it, durably and
// at once. It returns those that it ended, oldest first.
func (s *Store) Revoke(id string) ([]Info, error) {
	return s.End(func(info Info) bool { return info.ID == id })
}

// End revokes the tokens, sign-ins and invitations that ends picks, and returns
// the tokens among them. If there are none it writes nothing.
func (s *Store) End(ends func(Info) bool) ([]Info, error) {
	for _, passes := range []*Passes{s.SignIns, s.Invitations} {
		if _, err := passes.own.current(); err != nil {
			continue // a file that cannot be read lets nobody in
		}
		if _, err := passes.own.endTokens(ends); err != nil {
			return nil, err
		}
	}
	return s.endTokens(ends)
}

// endTokens is End for the store's own file.
func (s *Store) endTokens(ends func(Info) bool) ([]Info, error) {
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
