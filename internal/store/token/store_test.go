package token

import (
	"errors"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stet-content/stet/internal/store/layout"
)

func newSite(t *testing.T) layout.Site {
	site := layout.Site(t.TempDir())
	if err := os.Mkdir(site.Private(), 0o700); err != nil {
		t.Fatal(err)
	}
	return site
}

func issue(t *testing.T, s *Store, info Info) string {
	token, _, err := s.Issue(info)
	if err != nil {
		t.Error(err)
	}
	return token
}

func TestATokenSurvivesARestartButIsNotOnDisk(t *testing.T) {
	site := newSite(t)
	token := issue(t, NewStore(site), Info{User: "editor", Workspace: "spring"})
	if info, err := NewStore(site).Check(token); err != nil || info.User != "editor" || info.Workspace != "spring" || info.ID != ID(token) {
		t.Error(info, err)
	}
	data, err := os.ReadFile(site.Private("tokens.json"))
	if err != nil || strings.Contains(string(data), token[len(token)-16:]) {
		t.Error(string(data), err)
	}
}

func TestOnlyTheExactTokenPasses(t *testing.T) {
	s := NewStore(newSite(t))
	token, other := issue(t, s, Info{User: "admin"}), issue(t, s, Info{User: "editor"})
	for _, wrong := range []string{"", "stet_", ID(token), token[:len(token)-1], token + "0", strings.ToUpper(token), strings.Replace(other, ID(other), ID(token), 1)} {
		if _, err := s.Check(wrong); !errors.Is(err, ErrUnknown) {
			t.Errorf("%q: %v", wrong, err)
		}
	}
}

func TestRevokedAndExpiredTokensAreRefusedAndNotListed(t *testing.T) {
	site := newSite(t)
	s := NewStore(site)
	revoked, expired := issue(t, s, Info{User: "a"}), issue(t, s, Info{User: "b", Expires: new(time.Now())})
	issue(t, s, Info{User: "c", Expires: new(time.Now().Add(time.Hour))})
	if _, err := s.Revoke(ID(revoked)); err != nil {
		t.Fatal(err)
	}
	for _, s := range []*Store{s, NewStore(site)} {
		_, wasRevoked := s.Check(revoked)
		_, hasExpired := s.Check(expired)
		if list, _ := s.List(); !errors.Is(wasRevoked, ErrUnknown) || !errors.Is(hasExpired, ErrExpired) || len(list) != 1 || list[0].User != "c" {
			t.Error(wasRevoked, hasExpired, list)
		}
	}
}

func TestTokensIssuedAtOnceAreAllKept(t *testing.T) {
	site := newSite(t)
	s := NewStore(site)
	var group sync.WaitGroup
	for range 8 {
		group.Go(func() { issue(t, s, Info{User: "editor"}) })
	}
	group.Wait()
	if list, err := NewStore(site).List(); len(list) != 8 {
		t.Error(list, err)
	}
}

func TestAnUnreadableFileIsReportedAndNotReplaced(t *testing.T) {
	for _, text := range []string{"", `{"format": 1, "tok`, `{"format": 2}`} {
		site := newSite(t)
		file := site.Private("tokens.json")
		if err := os.WriteFile(file, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		_, _, err := NewStore(site).Issue(Info{User: "editor"})
		if after, _ := os.ReadFile(file); err == nil || !strings.Contains(err.Error(), file) || string(after) != text {
			t.Errorf("%q became %q: %v", text, after, err)
		}
	}
}

func TestRevokingEndsAllThatWasMadeWithTheToken(t *testing.T) {
	site := layout.Site(t.TempDir())
	if err := os.MkdirAll(site.Private(""), 0o777); err != nil {
		t.Fatal(err)
	}
	s := NewStore(site)
	issue := func(madeWith string) string {
		_, info, err := s.Issue(Info{User: "editor", MadeWith: madeWith})
		if err != nil {
			t.Fatal(err)
		}
		return info.ID
	}
	first := issue("")
	second := issue(first)
	third := issue(second)
	link := issue(third)
	if ended, err := s.Revoke(second); err != nil || len(ended) != 3 {
		t.Errorf("ended %v: %v", ended, err)
	}
	if s = NewStore(site); !s.Valid(first) || s.Valid(third) || s.Valid(link) {
		t.Error("want only the first token left")
	}
	if _, _, err := s.Issue(Info{User: "editor", MadeWith: second}); err == nil {
		t.Error("a revoked token made another")
	}
}
