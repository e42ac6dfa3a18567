package layout

import (
	"os"
	"path/filepath"
	"testing"
)

func TestTheSiteIsFoundFromAnyFolderInIt(t *testing.T) {
	top, err := filepath.EvalSymlinks(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	site := makeSite(t, filepath.Join(top, "site"))
	makeSite(t, filepath.Join(site.Folder("spring"), "imitation"))

	for dir, want := range map[string]Position{
		".":                           {Site: site},
		"hooks":                       {Site: site},
		"workspaces":                  {Site: site},
		"live/news":                   {site, "live", "news"},
		"workspaces/spring":           {site, "spring", ""},
		"workspaces/spring/news/2026": {site, "spring", "news/2026"},
		// Content that looks like a site is still content.
		"workspaces/spring/imitation": {site, "spring", "imitation"},
	} {
		dir = filepath.Join(string(site), dir)
		if err := os.MkdirAll(dir, 0o777); err != nil {
			t.Fatal(err)
		}
		if got, found := Find(dir); !found || got != want {
			t.Errorf("Find(%s) = %+v, want %+v", dir, got, want)
		}
	}
	if got, found := Find(top); found {
		t.Errorf("found %+v above the site", got)
	}
}

func makeSite(t *testing.T, dir string) Site {
	t.Helper()
	site := Site(dir)
	if err := os.MkdirAll(site.Repo(), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(site.Repo(), "HEAD"), nil, 0o666); err != nil {
		t.Fatal(err)
	}
	return site
}
