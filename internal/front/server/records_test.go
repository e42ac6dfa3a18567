package server_test

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stet-content/stet/internal/front/server/servertest"
	"github.com/stet-content/stet/workspace"
)

const (
	launch      = "/api/v1/records/launch"
	launchDraft = launch + "?workspace=spring"
)

func TestARecordIsReadByIDOrPathInAnyLanguage(t *testing.T) {
	s := newScene(t)
	byID := s.want(200, s.reader, "GET "+launch, "")
	for _, path := range []string{"news/launch.yaml", "news%2Flaunch.yaml"} {
		if a := s.want(200, s.reader, "GET /api/v1/records/"+path, ""); a.body != byID.body {
			t.Errorf("%s\n%s", a.body, byID.body)
		}
	}
	if byID.get("fields", "seo", "title") != "Old" || byID.get("status") != "published" {
		t.Error(byID.body)
	}
	if a := s.want(200, s.reader, "GET "+launch+"?lang=de", ""); a.get("fields", "title") != "Start" {
		t.Error(a.body)
	}
	if a := s.want(200, s.reader, "GET /api/v1/records/recap", ""); a.get("body") != "It went well.\n" {
		t.Error(a.body)
	}
	if a := s.want(200, s.reader, "HEAD "+launch, ""); a.header.Get("ETag") != byID.header.Get("ETag") {
		t.Error(a.header)
	}
}

func TestAReadSeesEachPublishAndEachRevokedRightAtOnce(t *testing.T) {
	s := newScene(t)
	for _, title := range []string{"One", "Two"} {
		s.want(200, s.reader, "GET "+launch, "")
		s.want(200, s.editor, "PATCH "+launch+"?live=true", `{"title": "`+title+`"}`)
		if a := s.want(200, s.reader, "GET "+launch, ""); a.get("fields", "title") != title {
			t.Error(a.body)
		}
	}
	s.want(401, "", "GET "+launch, "")
	s.want(200, s.admin, "PUT /api/v1/assets/stet.yaml?workspace=spring", strings.Replace(servertest.Policy, "to: everyone", "to: editor", 1))
	s.want(200, s.admin, "POST /api/v1/commands/publish", `{"workspace": "spring"}`)
	s.want(200, s.editor, "GET "+launch, "")
	s.want(404, s.reader, "GET "+launch, "")
}

func TestUniqueFieldsAreMarkedReadOnlyInAWorkspace(t *testing.T) {
	s := newScene(t)
	if a := s.want(200, s.editor, "GET "+launchDraft, ""); !slices.Contains(a.get("read_only").([]any), "slug") {
		t.Error(a.body)
	}
	if a := s.want(200, s.editor, "GET "+launch, ""); strings.Contains(fmt.Sprint(a.get("read_only")), "slug") {
		t.Error(a.body)
	}
	if a := s.ask(s.editor, "PATCH "+launchDraft, `{"slug": "other"}`); a.get("ok") != false || a.get("problems", 0, "field") != "slug" {
		t.Error(a.body)
	}
}

func TestAnETagLastsUntilTheFileOrItsStatusChanges(t *testing.T) {
	s := newScene(t)
	s.want(200, s.editor, "PATCH "+launchDraft, `{"title": "New"}`)
	tag := s.want(200, s.editor, "GET "+launchDraft, "").header.Get("ETag")
	s.want(304, s.editor, "GET "+launchDraft, "", "If-None-Match", `"other", W/`+tag)
	servertest.Do(t, s.Site, "editor", workspace.Review{Scope: spring, Step: "ready"})
	s.want(200, s.editor, "GET "+launchDraft, "", "If-None-Match", tag)
	s.want(200, s.editor, "PATCH "+launchDraft, `{"title": "Newer"}`, "If-Match", tag)
}

func TestAWriteWithAStaleIfMatchChangesNothing(t *testing.T) {
	s := newScene(t)
	stale := s.want(200, s.editor, "GET "+launchDraft, "").header.Get("ETag")
	s.want(200, s.editor, "PATCH "+launchDraft, `{"title": "First"}`, "If-Match", stale)
	before := s.want(200, s.editor, "GET "+launchDraft, "")
	for _, tag := range []string{stale, `"nonsense"`, ""} {
		s.want(412, s.editor, "PATCH "+launchDraft, `{"title": "Second"}`, "If-Match", tag)
		s.want(412, s.editor, "PUT "+launchDraft, "id: launch\n", "If-Match", tag)
		s.want(412, s.editor, "DELETE "+launchDraft, "", "If-Match", tag)
		s.want(412, s.editor, "POST /api/v1/commands/mv", `{"workspace": "spring", "record": "launch", "dest": "news/b.yaml"}`, "If-Match", tag)
	}
	s.want(412, s.editor, "PUT /api/v1/records/news/absent.yaml?workspace=spring", "a: 1\n", "If-Match", "*")
	s.want(400, s.editor, "POST /api/v1/commands/publish", `{"workspace": "spring"}`, "If-Match", stale)
	s.want(304, s.editor, "GET "+launchDraft, "", "If-None-Match", before.header.Get("ETag"))
}

func TestOfWritersWithOneETagExactlyOneWins(t *testing.T) {
	s := newScene(t)
	tag := s.want(200, s.editor, "GET "+launchDraft, "").header.Get("ETag")
	statuses := make([]int, 6)
	var writers sync.WaitGroup
	for i := range statuses {
		writers.Go(func() {
			statuses[i] = s.ask(s.editor, "PATCH "+launchDraft, fmt.Sprintf(`{"count": %d}`, i), "If-Match", tag).status
		})
	}
	writers.Wait()
	if slices.Sort(statuses); !slices.Equal(statuses, []int{200, 412, 412, 412, 412, 412}) {
		t.Error(statuses)
	}
}

func TestAPatchChangesOnlyTheFieldsThatItNames(t *testing.T) {
	s := newScene(t)
	s.want(200, s.editor, "PATCH "+launchDraft,
		`{"seo": {"title": "no", "robots": null}, "26.0": {"a=b": 1.10}, "tags": ["\ud83d\ude00", "a\/b", {"x": null}], "on": true, "absent": null}`)
	want := map[string]any{
		"id": "launch", "title": "Launch", "slug": "launch", "seo": map[string]any{"title": "no"},
		"26.0": map[string]any{"a=b": 1.1}, "tags": []any{"😀", "a/b", map[string]any{"x": nil}}, "on": true,
	}
	if a := s.want(200, s.editor, "GET "+launchDraft, ""); !reflect.DeepEqual(a.get("fields"), want) {
		t.Error(a.get("fields"))
	}
	if a := s.want(200, s.editor, "GET /api/v1/assets/launch?workspace=spring", ""); !strings.HasPrefix(a.body, "id: launch\ntitle: Launch # for now\n") {
		t.Error(a.body)
	}
}

func TestPutTakesAJSONRecordsFileButNotTheReplyAboutIt(t *testing.T) {
	t.Parallel()
	files := servertest.Files()
	files["stet.yaml"] += "content: {id: false}\n"
	files["news/menu.json"] = `{"title": "Old"}`
	s := sceneOn(t, servertest.Start(t, servertest.NewSite(t, files)))
	const menu = "/api/v1/records/news/menu.json?workspace=spring"

	s.want(200, s.admin, "PUT "+menu, `{"title": "New"}`, "Content-Type", "application/json")
	reply := s.want(200, s.admin, "GET "+menu, "").body
	if !strings.Contains(reply, `"New"`) {
		t.Errorf("the record is %s", reply)
	}
	s.want(400, s.admin, "PUT "+menu, reply, "Content-Type", "application/json")
}

func TestPutSavesAFilesExactBytesAndDeleteMarksIt(t *testing.T) {
	s := newScene(t)
	for path, text := range map[string]string{"records/news/new.yaml": "# note\r\nid: new\r\n", "assets/news/a b.bin": "\x00\xff", "assets/news/empty.txt": ""} {
		s.want(200, s.editor, "PUT /api/v1/"+path+"?workspace=spring", text)
		if a := s.want(200, s.editor, "GET /api/v1/"+strings.Replace(path, "records", "assets", 1)+"?workspace=spring", ""); a.body != text {
			t.Errorf("%s: %q", path, a.body)
		}
	}
	if a := s.want(200, s.editor, "DELETE /api/v1/records/recap?workspace=spring", ""); a.get("changes", 0, "change") != "deleted" {
		t.Error(a.body)
	}
	s.want(200, s.editor, "GET /api/v1/records/recap", "")
}

func TestAnAssetCannotRunInTheServersOrigin(t *testing.T) {
	s := newScene(t)
	const logo = "GET /api/v1/assets/public/logo.svg"
	a := s.want(200, "", logo, "")
	policy := a.header.Get("Content-Security-Policy")
	if a.header.Get("Content-Type") != "image/svg+xml" || a.header.Get("X-Content-Type-Options") != "nosniff" ||
		!strings.HasPrefix(policy, "sandbox; default-src 'none'") || strings.Contains(policy, "script") {
		t.Error(a.header)
	}
	s.want(304, "", logo, "", "If-None-Match", a.header.Get("ETag"))
	if part := s.want(206, "", logo, "", "Range", "bytes=0-3"); part.body != "<svg" {
		t.Error(part.body)
	}
}

func TestPagesOfAListingCoverItExactlyOnce(t *testing.T) {
	t.Parallel()
	files := servertest.Files()
	for i := range 520 {
		files[fmt.Sprintf("public/many/%03d & co.yaml", i)] = "a: 1\n"
	}
	s := sceneOn(t, servertest.Start(t, servertest.NewSite(t, files)))
	for query, wantPages := range map[string]int{"?folder=public/many": 2, "?folder=public/many&limit=130": 4} {
		seen, entries, pages := map[any]bool{}, 0, 0
		for ; query != ""; pages++ {
			a := s.want(200, "", "GET /api/v1/records"+query, "")
			for _, entry := range a.get("entries").([]any) {
				seen[entry.(map[string]any)["path"]] = true
				entries++
			}
			query, _, _ = strings.Cut(strings.TrimPrefix(a.header.Get("Link"), "<"), ">")
		}
		if len(seen) != 520 || entries != 520 || pages != wantPages {
			t.Errorf("%d entries, %d different, in %d pages", entries, len(seen), pages)
		}
	}
}

func TestLookupFindsARecordByAUniqueField(t *testing.T) {
	s := newScene(t)
	if a := s.want(200, s.reader, "GET /api/v1/lookup?type=article&field=slug&value=recap", ""); a.get("entries", 0, "path") != "news/recap.md" {
		t.Error(a.body)
	}
}

func TestABadRequestIsExplainedAndChangesNothing(t *testing.T) {
	s := newScene(t)
	s.want(200, s.editor, "PATCH "+launchDraft, `{"title": "Draft"}`)
	before := s.want(200, s.admin, "GET /status", "").get("workspaces")
	const publish = "POST /api/v1/commands/publish"
	for _, c := range []struct {
		status           int
		line, body, says string
	}{
		{400, publish, `{"workspace": "spring", "dryrun": true}`, "did you mean dry_run"},
		{400, publish, `{"workspace": "spring", "dry_run": "yes"}`, "dry_run"},
		{400, publish, `{"workspace": "spring"} {}`, "not JSON"},
		{400, publish + "?dry_run=true", `{"workspace": "spring"}`, "takes no parameter"},
		{400, "GET " + launch + "?worksapce=spring", "", "did you mean workspace"},
		{400, "GET /api/v1/records?limit=-1", "", "whole number"},
		{400, "GET /api/v1/records/%ff", "", "UTF-8"},
		{400, "PATCH " + launchDraft, `["title"]`, "JSON object"},
		{400, "PATCH " + launchDraft, "", "not JSON"},
		{400, "PUT /api/v1/assets/../outside.txt?workspace=spring", "x", "path"},
		{400, "PUT /api/v1/assets/news/.git/config?workspace=spring", "x", "path"},
		{403, "PUT /api/v1/assets/stet.yaml?workspace=spring", servertest.Policy + "# mine\n", "denied"},
		{404, "POST /api/v1/commands/pubish", "", "no such route"},
		{405, "GET /api/v1/commands/publish", "", "use POST"},
		{413, "PUT " + launchDraft, strings.Repeat("#", 8<<20+1), "limits.record"},
	} {
		if a := s.ask(s.editor, c.line, c.body); a.status != c.status || !strings.Contains(a.body, c.says) {
			t.Errorf("%s: got %d %s, want %d with %q", c.line, a.status, a.body, c.status, c.says)
		}
	}
	s.want(400, s.editor, "PUT "+launchDraft, s.want(200, s.editor, "GET "+launchDraft, "").body, "Content-Type", "application/json")
	s.want(413, "", "POST /api/v1/commands/show", strings.Repeat(" ", 64<<10+1))
	if after := s.want(200, s.admin, "GET /status", "").get("workspaces"); !reflect.DeepEqual(before, after) {
		t.Errorf("before %v\nafter %v", before, after)
	}
	if _, err := os.Stat(filepath.Join(filepath.Dir(string(s.Site)), "outside.txt")); err == nil {
		t.Error("a file was written outside the site")
	}
}
