package txn

import (
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/rules/policy"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/token"
	"github.com/stet-content/stet/repo"
)

// Tokens name users and workspaces, and a name can be given out again. So a token
// is revoked as soon as its name goes. If a crash or a fault comes between the
// two, recovery revokes it, before any write could bring the name back.

// EndLinks revokes the preview links of the workspaces that have been deleted.
func EndLinks(tx *Tx) {
	if err := endTokens(tx.Site, tx.Live.Policy); err != nil {
		tx.WarnAndRetryLater("end the workspace's preview links", err)
	}
}

// endLeaversTokens revokes the tokens of the users whom a publish took out of the policy.
func endLeaversTokens(tx *Tx, published repo.Hash) error {
	commit, err := tx.Batch.Commit(published)
	if err != nil {
		return err
	}
	after := tx.Live.Other(commit.Tree)
	if after.File(content.PolicyPath) == tx.Live.File(content.PolicyPath) {
		return nil
	}
	next, err := after.ReadPolicy()
	if err != nil {
		return err
	}
	// A user who joins starts with none, even if one was made just as another of that name left.
	return endTokens(tx.Site, tx.Live.Policy, next)
}

// endTokens revokes the tokens whose user is missing from any of policies, and the links whose workspace is gone.
func endTokens(s *site.Site, policies ...*policy.Policy) error {
	if s.IsReplica() {
		return nil // its tokens are its primary's
	}
	if _, err := s.Tokens.Hashes(); err != nil {
		// A file that cannot be read lets nobody in, and is no reason to stop all writing.
		s.Log.Debug("cannot read the tokens", "error", err)
		return nil
	}
	ended, err := s.Tokens.End(func(t token.Info) bool {
		for _, p := range policies {
			if _, named := p.Users[t.User]; !named {
				return true
			}
		}
		if t.Workspace == "" {
			return false
		}
		state, err := s.Repo.Ref(draft.StateRef(t.Workspace))
		return err == nil && state.IsZero()
	})
	for _, t := range ended {
		s.Log.Info("revoked a token whose user, workspace or maker is gone", "token", t.ID, "user", t.User)
	}
	return err
}
