package main

import (
	"encoding/json"
	"errors"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/stet-content/stet/workspace"
)

// A realSite says, apart from Stet's own detection, how a site of the corpus is laid out.
type realSite struct {
	name     string
	pages    string // the folder of all its pages
	original string // the folder of the default language
	tags     string // a pattern for the language folders in pages
	section  string // a folder in original
}

var realSites = []realSite{
	{"hugo-docsy", "content", "content/en", "fa|no", "docs"},
	{"astro-starlight", "src/content/docs", "src/content/docs", "[a-z]{2}(?:-[a-z]{2})?", "guides"},
	{"eleventy-blog", "content", "content", "none", "blog"},
	{"zola-arewewebyet", "content", "content", "none", "topics"},
}

// split returns a page's language folder, and its path from there.
func (site realSite) split(file string) (tag, rest string) {
	if m := regexp.MustCompile("^" + site.pages + "/(" + site.tags + ")/(.*)").FindStringSubmatch(file); m != nil {
		return m[1], m[2]
	}
	return "", strings.TrimPrefix(file, site.original+"/")
}

func isPageFile(file string) bool {
	return slices.Contains([]string{".md", ".mdx", ".markdown"}, path.Ext(file))
}

func TestRealGeneratorsSitesWorkAsImported(t *testing.T) {
	generators := filepath.Join(corpusSites(t), "..", "generators")
	if testing.Short() {
		t.Skip("it edits every page of four sites: make test-all runs it")
	}
	for _, site := range realSites {
		t.Run(site.name, func(t *testing.T) {
			t.Parallel()
			s, source := newShell(t), filepath.Join(generators, site.name)
			if out := s.exits(0, "sh", "-c", `stet init site --from "$0" 2>&1`, source); strings.Contains(out, "warning") {
				t.Errorf("the import warns:\n%s", out)
			}
			s.exits(0, "stet", "-C", "site", "workspace", "create", "spring")
			pages := checkPagesAreRecords(s, site, source)
			checkSetChangesOneValue(s, pages, source)
			checkSectionMoves(s, site)
		})
	}
}

// checkPagesAreRecords also checks that translations have their original's ID. It returns the pages.
func checkPagesAreRecords(s shell, site realSite, source string) (pages []string) {
	var listing workspace.ListResult
	if err := json.Unmarshal([]byte(s.exits(0, "stet", "-C", "site", "ls", "-r", "--json")), &listing); err != nil {
		s.Fatal(err)
	}
	listed := map[string]workspace.Entry{}
	for _, entry := range listing.Entries {
		listed[string(entry.Path)] = entry
	}
	ids := map[string]workspace.ID{}
	translations := 0
	for _, file := range slices.Sorted(maps.Keys(s.hashes(source))) {
		if !strings.HasPrefix(file, site.pages+"/") || !isPageFile(file) {
			continue
		}
		pages = append(pages, file)
		entry := listed[file]
		tag, rest := site.split(file)
		if entry.Kind != "record" || string(entry.Lang) != tag {
			s.Errorf("%s is listed as %+v", file, entry)
		}
		name := strings.TrimSuffix(rest, path.Ext(rest))
		if id, seen := ids[name]; seen && id != entry.ID {
			s.Errorf("%s has the ID %s, and in another language %s", file, entry.ID, id)
		}
		ids[name] = entry.ID
		if tag != "" {
			translations++
		}
	}
	s.Logf("%d pages, of which %d are translations", len(pages), translations)
	return pages
}

// checkSetChangesOneValue sets every page's title, and expects one line to change in each.
func checkSetChangesOneValue(s shell, pages []string, source string) {
	edited := retitle(s, pages, source)
	s.exits(0, "stet", "-C", "site/workspaces/spring", "publish")
	title := regexp.MustCompile(`(?m)^title\s*[:=].*\n(?:[ \t]+\S.*\n)*`)
	for _, page := range edited {
		before, _ := os.ReadFile(filepath.Join(source, page))
		after, _ := os.ReadFile(filepath.Join(s.dir, "site/live", page))
		line := title.Find(after)
		rest := strings.Replace(string(after), string(line), "", 1)
		want := "---\n---\n" + string(before)
		if start := strings.TrimSpace(string(before)); strings.HasPrefix(start, "---") || strings.HasPrefix(start, "+++") {
			want = strings.Replace(string(before), string(title.Find(before)), "", 1)
		}
		if diff := cmp.Diff(want, rest); diff != "" || !strings.Contains(string(line), "Retitled") {
			s.Errorf("%s has %q, and differs besides:\n%s", page, line, diff)
		}
	}
}

// retitle sets each page's title in workspace spring, and returns those that took it.
// It uses the Go API, since a process for each page takes minutes under the race detector.
func retitle(s shell, pages []string, source string) (edited []string) {
	site, err := workspace.Open(s.Context(), filepath.Join(s.dir, "site"), workspace.Options{})
	s.must(err)
	defer func() { s.must(site.Close()) }()
	for _, page := range pages {
		set := workspace.Set{Scope: workspace.Scope{Workspace: "spring"}, Record: workspace.Selector(page), Set: []workspace.Assignment{"title=Retitled"}}
		_, err := set.Run(s.Context(), site.Operator(""))

		// Front matter that is a program cannot be edited, and must not get a second block.
		if data, _ := os.ReadFile(filepath.Join(source, page)); strings.HasPrefix(string(data), "---js") {
			var refusals workspace.Problems
			if !errors.As(err, &refusals) || refusals[0].Kind != "invalid" {
				s.Errorf("set on %s gave %v", page, err)
			}
			continue
		}
		s.must(err)
		edited = append(edited, page)
	}
	return edited
}

// checkSectionMoves renames a section, and expects its files to move unchanged in every language.
func checkSectionMoves(s shell, site realSite) {
	live := filepath.Join(s.dir, "site/live")
	want := map[string]string{}
	for file, hash := range s.hashes(live) {
		_, rest := site.split(file)
		if inside, ok := strings.CutPrefix(rest, site.section+"/"); ok && rest != file {
			file = strings.TrimSuffix(file, rest) + "renamed/" + inside
		}
		want[file] = hash
	}
	s.exits(0, "stet", "-C", "site/workspaces/spring", "mv", site.original+"/"+site.section+"/", site.original+"/renamed")
	s.exits(0, "stet", "-C", "site/workspaces/spring", "publish")
	got := s.hashes(live)
	delete(got, "stet.ids.yaml")
	if diff := cmp.Diff(want, got); diff != "" {
		s.Errorf("live after the rename (-want +got):\n%s", diff)
	}
}

func TestHugoBuildsTheSameSiteAfterASectionIsRenamed(t *testing.T) {
	if _, err := exec.LookPath("hugo"); err != nil {
		t.Skip("install hugo to build a site from live/")
	}
	s := newShell(t)
	const layout = "{{ .Title }}{{ range .Translations }} {{ .RelPermalink }}{{ end }}"
	for file, text := range map[string]string{
		"config/_default/config.toml":    "baseURL = 'https://example.org/'\ndisableKinds = ['taxonomy', 'term', 'RSS', 'sitemap']\n",
		"config/_default/languages.toml": "[en]\ncontentDir = 'content/en'\nweight = 1\n[de]\ncontentDir = 'content/de'\nweight = 2\n",
		"layouts/_default/single.html":   layout,
		"layouts/_default/list.html":     layout,
		"content/en/news/_index.md":      "+++\ntitle = 'News'\n+++\n",
		"content/en/news/launch.md":      "---\ntitle: Launch\n---\n",
		"content/de/news/_index.md":      "{\"title\": \"Neues\"}\n",
		"content/de/news/launch.md":      "---\ntitle: Start\n---\n",
		"content/de/news/messe.md":       "---\ntitle: Messe\n---\n",
	} {
		if err := os.MkdirAll(filepath.Join(s.dir, "source", path.Dir(file)), 0o777); err != nil {
			t.Fatal(err)
		}
		s.edit("source/"+file, func(string) string { return text })
	}
	checkBuild := func(section string) {
		t.Helper()
		public := filepath.Join(s.dir, "public-"+section)
		s.exits(0, "hugo", "--quiet", "--noBuildLock", "--source", "site/live", "--destination", public)
		want := map[string]string{
			section + "/index.html":                "News /de/" + section + "/",
			section + "/launch/index.html":         "Launch /de/" + section + "/launch/",
			"de/" + section + "/index.html":        "Neues /" + section + "/",
			"de/" + section + "/launch/index.html": "Start /" + section + "/launch/",
			"de/" + section + "/messe/index.html":  "Messe",
		}
		got := map[string]string{}
		for file := range s.hashes(public) {
			isHome := slices.Contains([]string{".", "en", "de"}, path.Dir(file))
			if data, _ := fs.ReadFile(os.DirFS(public), file); !isHome {
				got[file] = string(data)
			}
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("what Hugo built (-want +got):\n%s", diff)
		}
	}

	s.exits(0, "stet", "init", "site", "--from", "source")
	checkBuild("news")
	s.exits(0, "stet", "-C", "site", "workspace", "create", "spring")
	s.exits(0, "stet", "-C", "site/workspaces/spring", "mv", "content/en/news/", "content/en/blog")
	s.exits(0, "stet", "-C", "site/workspaces/spring", "publish")
	checkBuild("blog")
}
