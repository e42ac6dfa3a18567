package review_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stet-content/stet/workspace"
)

func TestUsersTextStaysTextOnEveryPage(t *testing.T) {
	t.Parallel()
	const hostile = `"><x-hostile onclick='a'></textarea>{{.}}`
	const path = `news/<x-hostile a="1"> & #?%41+.yaml`
	s := newSite(t)
	s.save(path, fmt.Sprintf("id: odd\ntitle: %q\n%q: \"safe\\u202Etxt.exe\"\n", hostile, hostile))
	s.step("editor", workspace.Submit, hostile, path)
	v := s.as("editor")
	p := v.get(springPage).want(200, "&lt;x-hostile onclick", "safe‹U&#43;202E›txt.exe")
	asked := p.press(path, "Schedule")
	pages := []page{p, asked, asked.press("", "Schedule", "message", hostile, "at", hostile), p.follow("History").want(200), v.get("/workspaces/<x-hostile>").want(404)}
	pages = append(pages, p.press(path, "Publish").press("", "Publish", "message", hostile).get("/").want(200), s.stranger().get("/?a=<x-hostile>"))
	s.wantField(live, "odd", "title", hostile)
	for _, p := range pages {
		p.lacks("<x-hostile", "\u202e", "ZgotmplZ", "style=")
		nonce := all(`<script defer src="/static/review.js" nonce="(\w+)"`, p.body)[0]
		if policy := p.header.Get("Content-Security-Policy"); !strings.HasPrefix(policy, "default-src 'none'; script-src 'nonce-"+nonce+"';") || strings.Contains(policy, "unsafe") {
			t.Errorf("%s has the policy %q", p.address, policy)
		}
	}
}

func TestPicturesAreShownSideBySideInASandbox(t *testing.T) {
	t.Parallel()
	s := newSite(t, "images/moved.png", "\x89PNG\x00moved", "images/gone.png", "\x89PNG\x00gone", "images/form.pdf", "%PDF\x00old")
	s.save("images/logo.svg", "<svg><script>1</script></svg>")
	s.save("images/form.pdf", "%PDF\x00new")
	do(s, "admin", workspace.Remove{Scope: spring, Record: "images/gone.png"})
	do(s, "admin", workspace.Move{Scope: spring, Record: "images/moved.png", Dest: "images/there.png"})
	s.save("images/there.png", "\x89PNG\x00there")
	v := s.as("counsel")
	p := v.get(springPage).lacks("<script>")
	for path, want := range map[string][]string{
		"images/logo.svg": {"open book", "<script>"}, "images/form.pdf": {"old", "new"}, "images/gone.png": {"gone"}, "images/there.png": {"moved", "there"},
	} {
		links := all(`"(/file\?.*?)"`, p.part(path))
		if len(links) != len(want) {
			t.Fatalf("%s links to %q", path, links)
		}
		for i, link := range links {
			if header := v.get(link).want(200, want[i]).header; !strings.HasPrefix(header.Get("Content-Security-Policy"), "sandbox;") {
				t.Errorf("%s: %v", link, header)
			}
			s.stranger().get(link).want(401)
		}
	}
	s.save("images/logo.svg", "<svg/>")
	v.get(all(`"(/file\?.*?)"`, p.part("images/logo.svg"))[1]).want(409)
}

func TestAHiddenRecordIsOnNoPage(t *testing.T) {
	t.Parallel()
	s := newSite(t, "news/merger/index.yaml", "id: merger\ntitle: Secret\n_access: {inherit: false}\n")
	do(s, "admin", workspace.Set{Scope: spring, Record: "merger", Set: []workspace.Assignment{"title=Secret plan"}})
	s.step("admin", workspace.Submit, "Secret comment")
	s.setLive("merger", "title=Secret conflict")
	s.set(launch, "title=Soon")
	s.set(late, "title=Later")
	s.as("admin").get(springPage).want(200, "Secret comment")

	v := s.as("editor")
	p := v.get(springPage).want(200, "a record that you may not read")
	asked := p.press(bulk, "Publish").want(200, "Publish 2 changes")
	for _, p := range []page{v.get("/"), p, asked, asked.press("", "Publish").want(200, "Published 2 changes.")} {
		p.lacks("merger", "Secret")
	}
	for _, path := range []string{"/history?record=merger", "/compare?record=merger&from=1&to=live", "/file?workspace=spring&record=merger"} {
		v.get(path).want(404).lacks("Secret", "index.yaml")
	}
}

func TestAReviewerFromOutsideSeesAndDecidesOnlyWhatTheyReview(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	closed := workspace.Scope{Workspace: "campaign-a"}
	do(s, "admin", workspace.CreateWorkspace{Name: closed.Workspace, NoFolder: true})
	for _, record := range []string{launch, report} {
		do(s, "admin", workspace.Set{Scope: closed, Record: workspace.Selector(record), Set: []workspace.Assignment{"title=Soon"}})
	}
	v := s.as("counsel")
	v.get("/workspaces/campaign-a").want(403, "not an owner or a member")
	do(s, "admin", workspace.Review{Scope: closed, Step: workspace.Submit})
	v.get("/").follow("Soon").want(200).lacks(launch).press(report, "Approve").want(200, "approved by Sample Counsel").lacks(launch)
}

func TestALongChangeIsCutWithAWayToSeeAllOfIt(t *testing.T) {
	t.Parallel()
	filler := strings.Repeat("größer ", 2000)
	s := newSite(t, "news/long.yaml", "title: Long\nbody: "+filler+"before "+filler+"end\n")
	s.set("news/long.yaml", workspace.Assignment("body="+filler+"after "+filler+"end"), workspace.Assignment("summary="+filler+"needle"))
	p := s.as("editor").get(springPage).want(200, "<del>before</del>", "<ins>after</ins>").lacks("needle", "\ufffd")
	p.follow("See all of it").want(200, "needle", filler+"<del>before</del>").lacks("See all of it")
}

func TestALinkOrAnExecutableIsNotShownAsPlainText(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	do(s, "admin", workspace.CreateWorkspace{Name: "files"})
	folder := s.Site.Folder("files")
	if err := errors.Join(os.Symlink("about.yaml", filepath.Join(folder, "link")), os.Chmod(filepath.Join(folder, "index.yaml"), 0o755)); err != nil {
		t.Fatal(err)
	}
	do(s, "admin", workspace.GetStatus{Scope: workspace.Scope{Workspace: "files"}})
	s.as("counsel").get("/workspaces/files").want(200, "It is a link", "It becomes an executable file.")
}

// crowded returns a site with 5,000 new records in spring.
func crowded(t testing.TB) *site {
	var files []string
	for i := range 50 {
		files = append(files, fmt.Sprintf("news/seed/%02d.yaml", i), "title: One of many\n")
	}
	s := newSite(t, files...)
	for i := range 10 {
		do(s, "admin", workspace.Copy{Scope: spring, Record: "news/seed", Dest: workspace.Selector(fmt.Sprintf("news/0/%d", i))})
	}
	for i := 1; i < 10; i++ {
		do(s, "admin", workspace.Copy{Scope: spring, Record: "news/0", Dest: workspace.Selector(fmt.Sprintf("news/%d", i))})
	}
	return s
}

func TestFiveThousandChangesArePagedAndDecidedAtOnce(t *testing.T) {
	t.Parallel()
	s := crowded(t)
	paths := func(p page) []string { return all(`<h2 id="change-.*?<bdi class="path">(.*?)<`, p.body) }
	first := s.as("editor").get(springPage).want(200, "1–25 of 5,000")
	second, last := first.follow("Next"), first.get(springPage+"?page=999").want(200, "4,976–5,000").lacks(">Next<")
	if got := slices.Concat(paths(first), paths(second), paths(last)); len(got) != 75 || got[25] != "news/0/0/25.yaml" || got[74] != "news/9/9/49.yaml" || len(first.body) > 100<<10 {
		t.Errorf("%d bytes, with %q", len(first.body), got)
	}
	asked := second.press(bulk, "Submit for review").want(200, "Submit 5,000 changes", "And 4,988 more")
	asked.press("", "Submit for review").want(200, "Submitted 5,000 changes", "26–50 of 5,000")
}

func BenchmarkAPageOfFiveThousandChanges(b *testing.B) {
	s := crowded(b)
	v := s.as("editor")
	b.Run("page", func(b *testing.B) {
		for b.Loop() {
			v.get(springPage).want(200)
		}
	})
	b.Run("search", func(b *testing.B) {
		for b.Loop() {
			v.get("/search?q=nothing").want(200)
		}
	})
	b.Run("status", func(b *testing.B) {
		for b.Loop() {
			do(s, "editor", workspace.GetStatus{Scope: spring})
		}
	})
}
