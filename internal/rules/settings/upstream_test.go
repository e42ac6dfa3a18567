package settings

import "testing"

func TestSpellingsOfOneRepositoryAreTheSame(t *testing.T) {
	const upstream = "git@example.org:team/site.git"
	for address, same := range map[string]bool{
		"https://bot:secret@Example.org/team/site": true,
		"ssh://git@example.org:22/team/site.git/":  true,
		"example.org:team/site":                    true,
		"git@example.org:team/site-backup.git":     false,
		"git@example.net:team/site.git":            false,
		"team/site.git":                            false,
	} {
		if got := repositoryAt(address, ".") == repositoryAt(upstream, "."); got != same {
			t.Errorf("%s: the same is %t", address, got)
		}
	}
}
