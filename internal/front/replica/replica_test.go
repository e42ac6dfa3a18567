package replica

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/outbound/gitremote"
	"github.com/stet-content/stet/internal/rules/settings"
	"github.com/stet-content/stet/repo"
)

func TestRefsMoveInTheOrderOfAPublish(t *testing.T) {
	const (
		state  = "refs/stet/workspaces/spring"
		spring = "refs/heads/spring"
		autumn = "refs/heads/autumn"
		winter = "refs/heads/winter"
	)
	old, next := repo.Hash{1}, repo.Hash{2}
	have := gitremote.Refs{gitremote.Live: old, autumn: old, winter: old}
	want := gitremote.Refs{gitremote.Live: next, state: next, spring: next, winter: old}
	moves := []repo.RefUpdate{
		{Ref: gitremote.Live, Old: old, New: next},
		{Ref: state, New: next},
		{Ref: spring, New: next},
		{Ref: autumn, Old: old},
	}
	if got := refUpdates(have, want); !slices.Equal(got, moves) {
		t.Error(got)
	}
}

func TestAReplicaStartsOnlyInAFolderThatIsMeantForIt(t *testing.T) {
	for files, accepted := range map[string]bool{
		"":                                     true,
		"server.yaml cert.pem":                 true,
		settings.PrimaryFile + " repo.git.new": true,
		"notes.txt":                            false,
		"server.yaml live":                     false,
	} {
		dir := t.TempDir()
		for name := range strings.FieldsSeq(files) {
			if err := os.WriteFile(filepath.Join(dir, name), nil, 0o644); err != nil {
				t.Fatal(err)
			}
		}
		if err := needEmpty(dir); (err == nil) != accepted {
			t.Errorf("%q: %v", files, err)
		}
	}
	if err := needEmpty(filepath.Join(t.TempDir(), "new")); err != nil {
		t.Error(err)
	}
}

// Connecting sends nothing, so no server listens at these addresses.
func TestThePrimarysURLIsKeptWithoutItsCredentials(t *testing.T) {
	for _, c := range []struct {
		address, token, want string
		refusal              problem.Kind
	}{
		{address: " http://127.0.0.1:1/ ", token: "secret", want: "http://127.0.0.1:1"},
		{address: "http://admin:secret@127.0.0.1:1/site/repo.git/", want: "http://127.0.0.1:1/site"},
		{address: "http://127.0.0.1:1", refusal: problem.Denied},
		{address: "ssh://admin:secret@127.0.0.1", refusal: problem.Usage},
		{address: "127.0.0.1:1", token: "secret", refusal: problem.Usage},
	} {
		p, err := connect(t.Context(), c.address, c.token)
		if c.refusal == "" {
			if err != nil || p.url != c.want {
				t.Errorf("%q: %v, %v", c.address, p, err)
			}
		} else if problem.From(err).Kind() != c.refusal || strings.Contains(err.Error(), "secret") {
			t.Errorf("%q: %v", c.address, err)
		}
	}
}
