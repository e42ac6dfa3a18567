package token

import (
	"slices"

	"github.com/stet-content/stet/internal/base/problem"
)

// MaxPassesPerUser bounds a file of passes, without letting one user end another's.
const MaxPassesPerUser = 50

// Passes are secrets that only the review page takes: its sign-ins, or its invitations.
// Each kind has a file of its own, so that none can be taken for a token, by an
// older Stet either, and none is copied to a replica.
type Passes struct {
	own *Store
	// tokens are the site's. A pass that was made with one works only while that does.
	tokens *Store
}

func (p *Passes) makerEnded(info Info) bool {
	return info.MadeWith != "" && !p.tokens.Valid(info.MadeWith)
}

// Issue makes a pass, and ends its user's oldest if they have too many.
func (p *Passes) Issue(info Info) (secret string, issued Info, err error) {
	if p.makerEnded(info) {
		return "", Info{}, problem.New(problem.Denied, "%v", ErrUnknown) // it was revoked a moment ago
	}
	err = p.own.change(func(t table) error {
		same := slices.DeleteFunc(t.sorted(), func(e Hashed) bool { return e.User != info.User })
		if len(same) >= MaxPassesPerUser {
			delete(t, same[0].ID)
		}
		secret, issued = t.add(info)
		return nil
	})
	if err != nil {
		return "", Info{}, err
	}
	return secret, issued, nil
}

// Check returns what a pass stands for.
func (p *Passes) Check(secret string) (Info, error) {
	info, err := p.own.Check(secret)
	if err == nil && p.makerEnded(info) {
		return Info{}, ErrUnknown
	}
	return info, err
}

// List returns the passes that still work, oldest first.
func (p *Passes) List() ([]Info, error) {
	infos, err := p.own.List()
	return slices.DeleteFunc(infos, p.makerEnded), err
}

// Revoke ends a pass. Of several calls at once, only one reports true.
func (p *Passes) Revoke(id string) (bool, error) {
	ended, err := p.own.endTokens(func(info Info) bool { return info.ID == id })
	return err == nil && len(ended) > 0, err
}
