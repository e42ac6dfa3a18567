package policy

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/rules/strict"
)

// A User is one entry under "users". Name and Email go into commits, and may be empty.
type User struct {
	Name, Email string
	acl.Account
}

// FirstAdmin returns the admin who comes first in the file.
func (p *Policy) FirstAdmin() content.User {
	for _, name := range p.order {
		if p.Users[name].Admin {
			return name
		}
	}
	return ""
}

// UserNames returns the users in the order of the file.
func (p *Policy) UserNames() []content.User { return slices.Clone(p.order) }

func (p *Policy) readUsers(n strict.Node) {
	entries := n.Entries()
	p.Users = make(map[content.User]User, len(entries))
	p.accounts = make(map[content.User]acl.Account, len(entries))
	// Every user is known first, so that a group cannot take the name of a later one.
	for _, entry := range entries {
		checkName(entry.Node, "user", entry.Key)
		p.Users[content.User(entry.Key)] = User{}
		p.order = append(p.order, content.User(entry.Key))
	}
	p.subjects = []acl.Subject{acl.Everyone}
	for _, entry := range entries {
		name := content.User(entry.Key)
		user := p.readUser(entry.Node)
		p.Users[name] = user
		p.accounts[name] = user.Account
		p.subjects = append(p.subjects, acl.Subject(name))
		p.subjects = append(p.subjects, user.Groups...)
	}
	slices.Sort(p.subjects)
	p.subjects = slices.Clip(slices.Compact(p.subjects))
	wellFormed := n.Is(record.Map) || n.Is(record.Null)
	if wellFormed && p.FirstAdmin() == "" {
		n.Fault("give a user admin: true", "no user is an admin, so nobody could change the policy again")
	}
}

func (p *Policy) readUser(n strict.Node) User {
	n.Only("name", "email", "admin", "groups")
	user := User{Name: readAuthorPart(n.Get("name")), Email: readAuthorPart(n.Get("email"))}
	user.Admin = n.Get("admin").Bool(false)
	for _, item := range n.Get("groups").Items() {
		group, ok := item.Text()
		if !ok {
			continue
		}
		checkName(item, "group", group)
		if _, taken := p.Users[content.User(group)]; taken {
			item.Fault("rename the group: users and groups share one namespace", "%q is a user, and cannot also be a group", group)
		}
		user.Groups = append(user.Groups, acl.Subject(group))
	}
	return user
}

// safeName needs no escaping in a commit trailer, a URL's path or a shell.
var safeName = regexp.MustCompile(`^[A-Za-z0-9_][A-Za-z0-9._@-]*$`)

func checkName(n strict.Node, what, name string) {
	switch {
	case acl.Subject(name) == acl.Everyone || acl.Subject(name) == acl.Anonymous:
		n.Fault("choose another name", "%q is built in, and cannot be the name of a %s", name, what)
	case !safeName.MatchString(name) || len(name) > 64:
		n.Fault("use up to 64 of a-z, A-Z, 0-9 and . _ - @, starting with a letter or digit; a full name goes under name:",
			"%q cannot be the name of a %s", name, what)
	}
}

// readAuthorPart reads a part of a commit's author line.
func readAuthorPart(n strict.Node) string {
	text, _ := n.Text()
	if strings.ContainsAny(text, "<>") || strings.ContainsFunc(text, unicode.IsControl) {
		n.Fault("write it on one line, without < or >", "Git cannot put %q in a commit", text)
	}
	return strings.TrimSpace(text)
}

// readPeople reads a list of users and groups. A visitor can hold no role.
func (p *Policy) readPeople(n strict.Node) []acl.Subject {
	return strict.SomeOf(n, "user or group", p.subjects)
}
