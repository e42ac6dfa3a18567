package githook

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stet-content/stet/internal/store/layout"
	"github.com/stet-content/stet/repo"
)

func TestInstallMendsWhatIsOutdated(t *testing.T) {
	site := layout.Site(t.TempDir())
	r, err := repo.Init(site.Repo())
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = r.Close() }()
	const limit = 1000
	if err := Install(site, limit); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"config", "stet.config", "hooks/update", "hooks/proc-receive"} {
		path := filepath.Join(site.Repo(), name)
		if err := os.WriteFile(path, []byte("# edited\n"), 0o666); err != nil {
			t.Fatal(err)
		}
		if got := Outdated(site, limit); !slices.Equal(got, []string{path}) {
			t.Errorf("after editing %s, outdated are %v", name, got)
		}
		if err := Install(site, limit); err != nil {
			t.Fatal(err)
		}
	}
	if got := Outdated(site, limit); got != nil {
		t.Errorf("still outdated: %v", got)
	}
	if config, _ := os.ReadFile(configPath(site)); !bytes.HasPrefix(config, []byte("# edited\n")) {
		t.Errorf("the operator's own config is gone: %q", config)
	}
	if got := Outdated(site, 2*limit); len(got) != 1 {
		t.Errorf("with another push limit, outdated are %v", got)
	}
}
