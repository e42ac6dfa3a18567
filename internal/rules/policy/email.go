package policy

import (
	"strings"

	"github.com/stet-content/stet/internal/base/content"
)

// UsersWithEmail returns the users who have an address, in the order of the file.
func (p *Policy) UsersWithEmail(email string) []content.User {
	var users []content.User
	for _, name := range p.order {
		if own := p.Users[name].Email; own != "" && lowerASCII(own) == lowerASCII(email) {
			users = append(users, name)
		}
	}
	return users
}

// lowerASCII leaves other letters alone. Unicode's rules would take the Kelvin
// sign for a k, and so one person's address for another's.
func lowerASCII(text string) string {
	return strings.Map(func(r rune) rune {
		if 'A' <= r && r <= 'Z' {
			return r + 'a' - 'A'
		}
		return r
	}, text)
}
