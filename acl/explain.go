package acl

import (
	"cmp"
	"fmt"
	"strings"
)

// A Decision is an answer with its grounds.
type Decision struct {
	Allowed bool `json:"allowed"`
	// Reason names the grant, with its file and line, or the rule that decides.
	// Its wording is for people and may change.
	Reason string `json:"reason"`
	// File is the file that Reason names, if any, so that a caller can withhold
	// the reason from someone who may not read that file.
	File Path `json:"file,omitempty"`
}

// Explain gives the same answer as [Rules.Allows], with the reason. Of several
// grants it names the nearest page's, or else the policy's first.
func (r Rules) Explain(user User, right Right, t Target) Decision {
	account, known := r.Accounts[user]
	switch {
	case user != "" && !known:
		return Decision{Reason: fmt.Sprintf("the policy has no user %q", user)}
	case r.IsAdmin(user):
		return Decision{Allowed: true, Reason: fmt.Sprintf("%s is an admin, and admins hold every right", user)}
	}
	found := r.search(&question{user: user, groups: account.Groups, right: right, Target: t})
	if g := found.grant; g != nil {
		return Decision{Allowed: true, Reason: g.describe(right, found.page), File: g.File}
	}
	reason := fmt.Sprintf("no grant gives %s the right to %s", cmp.Or(string(user), "a visitor"), verb(right))
	if found.isolation == nil {
		return Decision{Reason: reason + " here"}
	}
	return Decision{
		Reason: fmt.Sprintf("%s here: inherit: false on /%s%s shuts out the grants from above",
			reason, found.page, writtenAt(found.isolation.File, found.isolation.Line)),
		File: found.isolation.File,
	}
}

func (g *Grant) describe(right Right, page Path) string {
	text := fmt.Sprintf("the grant to %s%s allows %s on /%s, scope %s",
		g.To, writtenAt(g.File, g.Line), right, page, cmp.Or(g.Scope, PageAndDescendants))
	if len(g.Types) > 0 {
		text += ", for " + joinNames(g.Types)
	}
	if len(g.Languages) > 0 {
		text += ", in " + joinNames(g.Languages)
	}
	return text
}

func joinNames[S ~string](names []S) string {
	words := make([]string, len(names))
	for i, name := range names {
		words[i] = string(name)
	}
	return strings.Join(words, " and ")
}

func verb(right Right) string {
	if right == Permissions {
		return "change permissions"
	}
	return string(right)
}

// writtenAt words a place, as in " in stet.yaml:3".
func writtenAt(file Path, line int) string {
	switch {
	case file == "":
		return ""
	case line == 0:
		return fmt.Sprintf(" in %s", file)
	}
	return fmt.Sprintf(" in %s:%d", file, line)
}
