package gitremote

import (
	"net/http"
	"net/http/cgi"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// hostWithPassword serves an empty repository to one name and password, and returns its URL less the scheme.
func hostWithPassword(t *testing.T, name, password string) string {
	t.Helper()
	theirs, _, _ := newRepo(t)
	git, err := exec.LookPath("git")
	if err != nil {
		t.Fatal(err)
	}
	backend := &cgi.Handler{Path: git, Args: []string{"http-backend"},
		Env: []string{"GIT_PROJECT_ROOT=" + filepath.Dir(theirs.Dir()), "GIT_HTTP_EXPORT_ALL=1", "REMOTE_USER=" + name}}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if gotName, gotPassword, _ := r.BasicAuth(); gotName != name || gotPassword != password {
			w.Header().Set("WWW-Authenticate", `Basic realm="host"`)
			w.WriteHeader(http.StatusUnauthorized)
			return
		}
		backend.ServeHTTP(w, r)
	}))
	t.Cleanup(server.Close)
	return server.Listener.Addr().String() + "/repo.git"
}

func writeFile(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o700); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestHelpersAreReadAndNeverChangedAndNothingPrompts(t *testing.T) {
	for _, test := range []struct {
		name, inURL, stored, hostWants string
		works                          bool
	}{
		{"a name alone", "bot@", "bot:s3cret", "bot:s3cret", true},
		{"no name", "", "bot:s3cret", "bot:s3cret", true},
		{"a token as the name", "s3cret@", "other:word", "s3cret:", true},
		{"a refused token", "s3cret@", "other:word", "bot:new", false},
		{"a refused password from the helper", "bot@", "bot:s3cret", "bot:new", false},
		{"a refused password in the URL", "bot:s3cret@", "bot:old", "bot:new", false},
	} {
		t.Run(test.name, func(t *testing.T) {
			name, password, _ := strings.Cut(test.hostWants, ":")
			address := hostWithPassword(t, name, password)
			stored := "http://" + test.stored + "@" + strings.TrimSuffix(address, "/repo.git") + "\n"
			store := writeFile(t, "store", stored)
			askpass := writeFile(t, "askpass", "#!/bin/sh\ntouch \"$0.asked\"\n")
			t.Setenv("GIT_CONFIG_GLOBAL", writeFile(t, "config", "[credential]\nhelper = store --file "+store+"\n[core]\naskPass = "+askpass+"\n"))
			t.Setenv("GIT_ASKPASS", askpass)
			t.Setenv("SSH_ASKPASS", askpass)
			t.Setenv("no_proxy", "127.0.0.1")

			ours, _, _ := newRepo(t)
			_, err := New("http://"+test.inURL+address).Refs(t.Context(), ours)
			if (err == nil) != test.works {
				t.Errorf("got %v", err)
			}
			if err != nil && strings.Contains(err.Error(), "s3cret") {
				t.Errorf("the error has the secret: %v", err)
			}
			if after, _ := os.ReadFile(store); string(after) != stored {
				t.Errorf("the helper now holds %q", after)
			}
			if _, err := os.Stat(askpass + ".asked"); err == nil {
				t.Error("it prompted")
			}
		})
	}
}

func TestAUsersOwnSettingsDoNotBreakATransfer(t *testing.T) {
	hooks := filepath.Dir(writeFile(t, "pre-push", "#!/bin/sh\nexit 1\n"))
	t.Setenv("GIT_CONFIG_GLOBAL", writeFile(t, "config", "[core]\nhooksPath = "+hooks+
		"\n[push]\npushOption = ci.skip\ngpgSign = true\n[pack]\nindexVersion = 1\n[safe]\nbareRepository = explicit\n"))
	ours, _, tip := newRepo(t, Live)
	theirs, _, _ := newRepo(t)
	third, _, _ := newRepo(t)
	remote := New(theirs.Dir())
	if _, err := remote.Run(t.Context(), ours, "", []string{"push"}, string(Live)); err != nil {
		t.Fatal(err)
	}
	if _, err := remote.Run(t.Context(), third, "", []string{"fetch", "--keep"}, string(Live)); err != nil {
		t.Fatal(err)
	}
	if _, err := third.Commit(tip); err != nil {
		t.Error(err)
	}
}
