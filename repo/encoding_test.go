package repo

import (
	"strings"
	"testing"
)

func TestACommitIsReadInItsOwnEncoding(t *testing.T) {
	for _, test := range []struct{ encoding, stored, want string }{
		{"ISO-8859-1", "r\xe9daction", "rédaction"},
		{"latin-1", "r\xe9daction", "rédaction"},
		{"KOI8-R", "\xcd\xc9\xd2", "мир"},
		{"eucJP", "\xca\xd4\xbd\xb8", "編集"},
		{"UTF-16", "editor", "editor"},
		{"unknown", "editor", "editor"},
	} {
		by := test.stored + " <editor@example.org> 0 +0000\n"
		c, err := parseCommit([]byte("tree " + strings.Repeat("1", 40) + "\nauthor " + by + "committer " + by + "encoding " + test.encoding + "\n\n" + test.stored))
		if err != nil || c.Author.Name != test.want || c.Message != test.want {
			t.Errorf("%s: got %q, %q, %v", test.encoding, c.Author.Name, c.Message, err)
		}
	}
}
