package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/stet-content/stet/workspace"
)

// siteOf returns a shell with a site, named site, that holds the files.
func siteOf(t *testing.T, files map[string]string) shell {
	t.Helper()
	s := newShell(t)
	for path, text := range files {
		if err := os.MkdirAll(filepath.Dir(filepath.Join(s.dir, "content", path)), 0o777); err != nil {
			t.Fatal(err)
		}
		s.edit("content/"+path, func(string) string { return text })
	}
	s.exits(0, "stet", "init", "site", "--from", "content")
	return s
}

// outcomeOf runs a script in a new workspace's folder, and returns its drafts and then its files.
func (s shell) outcomeOf(name, script string) (drafts []string, files map[string]string) {
	s.Helper()
	folder := "site/workspaces/" + name
	s.exits(0, "stet", "-C", "site", "workspace", "create", name)
	var result workspace.StatusResult
	if err := json.Unmarshal([]byte(s.exits(0, "sh", "-ec", "cd "+folder+"; ("+script+") >&2; stet status --json")), &result); err != nil {
		s.Fatal(err)
	}
	if len(result.Warnings) > 0 {
		s.Errorf("after %s: %v", script, result.Warnings)
	}
	for _, c := range result.Changes {
		drafts = append(drafts, fmt.Sprint(c.Change, " ", c.ID, " ", c.From, " ", c.Path))
	}
	return drafts, s.hashes(filepath.Join(s.dir, folder))
}

func TestACommandAndTheSameDoneByHandGiveTheSameDrafts(t *testing.T) {
	t.Parallel()
	s := siteOf(t, map[string]string{
		"stet.yaml":       "format: 1\nlanguages: [en, de]\nusers: {admin: {admin: true}}\n",
		"about.yaml":      "id: about\n",
		"docs/index.yaml": "title: Docs\n", "docs/a.yaml": "title: A\n", "docs/a.de.yaml": "title: Ah\n",
		"docs/logo.svg": "<svg/>\n", "docs/deep/b.md": "---\nid: b\n---\nText.\n",
		"twins/one/index.yaml": "same: true\n", "twins/one/x.yaml": "same: too\n",
		"twins/two/index.yaml": "same: true\n", "twins/two/x.yaml": "same: too\n",
	})
	for i, test := range []struct{ name, command, hand string }{
		{"move a record", "stet mv about.yaml docs", "mv about.yaml docs"},
		{"move an original", "stet mv docs/a.yaml b.yaml", "mv docs/a.yaml b.yaml"},
		{"move it with its translation", "stet mv docs/a.yaml .", "mv docs/a.* ."},
		{"move a page", "stet mv docs manual", "mv docs manual"},
		{"move identical records", "stet mv twins/one z; stet mv twins/two twins/sub/two", "mv twins/one z; mkdir twins/sub; mv twins/two twins/sub"},
		{"make a record a page", "stet mv about.yaml about/index.yaml", "mkdir about; mv about.yaml about/index.yaml"},
		{"delete an original", "stet rm docs/a.yaml", "rm docs/a.yaml"},
		{"delete a page", "stet rm -r docs", "rm -r docs"},
		{"move out and delete", "stet mv docs/deep .; stet rm -r docs", "mv docs/deep .; rm -r docs"},
		{"copy", "stet cp about.yaml more.yaml id=more", "sed s/about/more/ about.yaml >more.yaml"},
		{"translate", "stet translate about de", "cp about.yaml about.de.yaml"},
	} {
		t.Run(test.name, func(t *testing.T) {
			s := shell{t, s.dir}
			wantDrafts, wantFiles := s.outcomeOf(fmt.Sprint("command-", i), test.command)
			drafts, files := s.outcomeOf(fmt.Sprint("hand-", i), test.hand)
			if diff := cmp.Diff(wantDrafts, drafts) + cmp.Diff(wantFiles, files); diff != "" || len(drafts) == 0 {
				t.Errorf("%d drafts (-command +hand):\n%s", len(drafts), diff)
			}
		})
	}
}

func TestUniqueValuesCollideOnlyWithinTheirScope(t *testing.T) {
	t.Parallel()
	const policy = `format: 1
languages: [en, de]
users: {admin: {admin: true}}
types:
  a: {match: a/**, unique: &all [slug, seo.key, parts.sku, {field: name, within: folder, ignore_case: true}, {field: url, within: site}]}
  b: {match: b/**, unique: *all}
`
	files := map[string]string{
		"stet.yaml":  policy,
		"a/old.yaml": "slug: caf\u00e9\nname: Stra\u00dfe\nurl: /old\nseo: {key: 7}\nparts: [{sku: p}, {sku: q}]\n",
		"a/nil.yaml": "slug: ''\nname:\n", "a/old.de.yaml": "slug: kaffee\n",
	}
	s := siteOf(t, files)
	s.exits(0, "stet", "-C", "site", "workspace", "create", "spring", "--no-folder")
	var want []string
	for _, test := range []struct {
		path, field string
		collides    bool
	}{
		{"a/decomposed.yaml", "slug=cafe\u0301", true},
		{"a/folded.yaml", "name=STRASSE", true},
		{"a/in-a-list.yaml", "parts:=[{sku: q}]", true},
		{"a/nested.yaml", "seo.key=7", true},
		{"a/nil.de.yaml", "slug=kaffee", true},
		{"a/sub/same-type.yaml", "slug=caf\u00e9", true},
		{"b/same-site.yaml", "url=/old", true},
		{"a/empty.yaml", "slug=", false},
		{"a/null.yaml", "name:=null", false},
		{"a/other-case.yaml", "slug=CAF\u00c9", false},
		{"a/other-field.yaml", "url=caf\u00e9", false},
		{"a/other-language.yaml", "slug=kaffee", false},
		{"a/sub/other-folder.yaml", "name=Stra\u00dfe", false},
		{"b/other-type.yaml", "slug=caf\u00e9", false},
	} {
		s.exits(0, "stet", "-C", "site", "new", "-w", "spring", test.path, test.field)
		if test.collides {
			want = append(want, test.path)
		}
	}
	if diff := cmp.Diff(want, s.refusedPaths("-C", "site", "publish", "-w", "spring")); diff != "" {
		t.Errorf("collisions (-want +got):\n%s", diff)
	}
}

func TestEachScopeOfAPageGrantCoversItsRecordsAndFiles(t *testing.T) {
	t.Parallel()
	covers := map[string][3]bool{
		"page": {true, false, false}, "children": {false, true, false}, "page-and-children": {true, true, false},
		"descendants": {false, true, true}, "page-and-descendants": {true, true, true},
	}
	files, want := map[string]string{"stet.yaml": "format: 1\nusers: {admin: {admin: true}, reader: {}}\n"}, map[string]bool{}
	for scope, covered := range covers {
		for depth, folder := range []string{scope, scope + "/sub", scope + "/sub/deep"} {
			for _, name := range []string{"/index.yaml", "/a.yaml", "/logo.svg"} {
				if files[folder+name] = "title: T\n"; covered[depth] {
					want[folder+name] = true
				}
			}
		}
		files[scope+"/index.yaml"] = "_access: {grants: [{to: reader, allow: [read], scope: " + scope + "}]}\n"
	}
	s, got := siteOf(t, files), map[string]bool{}
	var result workspace.ListResult
	if err := json.Unmarshal([]byte(s.exits(0, "stet", "-C", "site", "--as", "reader", "ls", "-r", "--json")), &result); err != nil {
		t.Fatal(err)
	}
	for _, entry := range result.Entries {
		got[string(entry.Path)] = true
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("readable files (-want +got):\n%s", diff)
	}
}
