package auth

import (
	"net/http"

	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/internal/store/token"
)

func invitationEnded() error {
	return rejected("this invitation has been used, has expired or was not copied whole; ask an admin for a new one")
}

// Invitation returns the invitation with this secret, and does not use it up.
func (a *Authenticator) Invitation(secret string) (token.Info, error) {
	if err := a.NeedDaemon(); err != nil {
		return token.Info{}, err
	}
	invitation, err := a.tokens.Invitations.Check(secret)
	if hasEnded(err) {
		return token.Info{}, invitationEnded()
	}
	return invitation, err
}

// SignInWithInvitation uses up an invitation, and signs a browser in as its user. The sign-in
// ends with the token that made the invitation, or a stolen token could leave one behind.
func (a *Authenticator) SignInWithInvitation(w http.ResponseWriter, r *http.Request, secret string) (Caller, error) {
	invitation, err := a.Invitation(secret)
	if err != nil {
		return Caller{}, err
	}
	caller, err := a.admit(r.Context(), Identity{Access: api.Users, User: invitation.User, TokenID: invitation.MadeWith})
	if err != nil {
		return Caller{}, err
	}
	isFirst, err := a.tokens.Invitations.Revoke(invitation.ID)
	if err != nil {
		return Caller{}, err
	}
	if !isFirst {
		return Caller{}, invitationEnded()
	}
	return caller, a.browsers.start(w, r, caller.Identity, invitedLifetime)
}
