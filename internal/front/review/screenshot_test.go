package review_test

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/workspace"
)

var (
	picture     = flag.String("picture", "", "write the manual's picture to this `file`")
	screenshots = flag.String("screenshots", "", "write pictures of every page into this `folder`")
)

func (b *tab) look(width, height int64, scheme string) {
	b.t.Helper()
	b.do(chromedp.EmulateViewport(width, height))
	media := emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}}
	if _, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, media); err != nil {
		b.t.Fatal(err)
	}
}

func (b *tab) photograph(file string) {
	b.t.Helper()
	b.until(`[...document.images].every((image) => (image.loading = "eager", image.complete))`)
	data, err := chromedp.Run(b.ctx, chromedp.FullScreenshot(100))
	if err == nil {
		err = os.WriteFile(file, data, 0o644)
	}
	if err != nil {
		b.t.Fatal(err)
	}
}

func (s *site) submitReport() {
	s.set(report, "title=Loans rose by 12% last year",
		"body=The library made 89,600 loans last year, up from 80,000.\nThe tool collection, in its first full year, accounts for a third of the rise.\n")
	s.step("editor", workspace.Submit, "The audited figures came in this morning.", report)
}

func TestTheManualsPicture(t *testing.T) {
	if *picture == "" {
		t.Skip("runs with -picture FILE")
	}
	s := newSite(t)
	text := strings.NewReplacer("end of May", "middle of June", "just starting.\n", "just starting.\n\nAsk at the desk for **empty packets**.\n").Replace(s.text(seedSwap))
	do(s, "editor", workspace.Save{Scope: spring, Record: seedSwap, Content: new([]byte(text))})
	s.set(seedSwap, "summary=Bring a packet, take two.")
	s.step("editor", workspace.Submit, "The drawers stay two weeks longer this year.", seedSwap)
	b := s.chromium()
	b.signIn("writer")
	b.open(springPage)
	b.look(1040, 600, "light")
	b.photograph(*picture)
}

// fill gives the site some of everything that a page can show.
func (s *site) fill() {
	for _, title := range []string{"Open later on Thursdays", "Open until nine on Thursdays"} {
		s.set(late, workspace.Assignment("title="+title))
		do(s, "editor", workspace.Publish{Scope: spring, Message: "Reword the late opening"})
	}
	do(s, "editor", workspace.Rollback{Record: late, To: "2"})
	do(s, "editor", workspace.CreateWorkspace{Name: "campaign-autumn", NoFolder: true})
	do(s, "editor", workspace.CreateWorkspace{Name: "exams", NoFolder: true})
	exams := workspace.Scope{Workspace: "exams"}
	do(s, "editor", workspace.Set{Scope: exams, Record: late, Set: []workspace.Assignment{"summary=The reading room stays open until ten."}})
	do(s, "editor", workspace.Review{Scope: exams, Step: workspace.Schedule, At: "+3d"})
	s.submitReport()
	s.step("counsel", workspace.Reject, "Please say who audited them.", report)
	s.step("editor", workspace.Submit, "", report)
	s.set("press", "summary=Statements and figures that may be quoted.")
	s.step("editor", workspace.Submit, "", "press/index.yaml")
	s.step("counsel", workspace.Approve, "", "press/index.yaml")
	s.save(launch, strings.NewReplacer("slug: launch", "slug: big-launch", "is open", "opens today").Replace(s.text(launch)))
	s.setLive(launch, "title=Our new catalogue is here")
	s.save("images/logo.svg", strings.ReplaceAll(s.text("images/logo.svg"), "#3a9ac2", "#d9822b"))
	do(s, "writer", workspace.New{Scope: spring, Path: "news/book-sale.yaml", Set: []workspace.Assignment{"id=book-sale", "title=Book sale", "author=nobody"}})
	do(s, "admin", workspace.Remove{Scope: spring, Record: "about.de.yaml"})
	do(s, "admin", workspace.Remove{Scope: spring, Record: "guides/borrowing.yaml"})
	do(s, "admin", workspace.Publish{Scope: spring, Records: []workspace.Selector{"guides/borrowing.yaml"}})
	s.clashTwice()
	do(s, "counsel", workspace.AddComment{Scope: spring, Record: report, Field: "title", Message: "Plainer?", Suggest: new("Loans are up 12%")})
	s.save("news/notes.md", "---\ntitle: Notes\n---\n# Notes\n\n> See [the map](https://example.org/map) and `this`.\n\n![Logo](/images/logo.svg)\n\n<b>Raw</b>\n\nDay|Hour\n-|-\nMon|9\n")
	do(s, "editor", workspace.Move{Scope: spring, Record: late, Dest: "news/thursdays.yaml"})
}

func TestEveryPageIsAccessibleAndFitsAPhoneAndADesktop(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	b := s.chromium()
	s.fill()
	axe := newAudit(t)
	check := func(name string) {
		t.Helper()
		for _, view := range []struct {
			name, scheme string
			width        int64
		}{{"phone-dark", "dark", 360}, {"phone", "light", 360}, {"dark", "dark", 1200}, {"desktop", "light", 1200}} {
			if *screenshots == "" && view.name != "phone-dark" && view.name != "desktop" {
				continue
			}
			b.look(view.width, 640, view.scheme)
			const fits = "document.documentElement.scrollWidth <= innerWidth && document.styleSheets[0].cssRules.length > 0"
			if ok, err := chromedp.Run(b.ctx, chromedp.Evaluate[bool](fits)); !ok {
				t.Errorf("%s is too wide for a %s, or has no style: %v", name, view.name, err)
			}
			axe.check(b, name+", "+view.name)
			if *screenshots != "" {
				b.photograph(filepath.Join(*screenshots, name+"-"+view.name+".png"))
			}
		}
	}
	b.open("/")
	check("sign-in")
	b.load(chromedp.Navigate(do(s, "admin", api.Invite{User: "editor"}).URL))
	check("invitation")
	b.click("main button")
	check("home")
	b.click(".feed a")
	check("publish")
	for _, name := range []string{"publishes", "trash", "search"} {
		b.open("/" + name + "?q=open")
		check(name)
	}
	b.open("/history?record=late-opening")
	check("history")
	b.click(`a[href*="from=live"]`)
	check("compare")
	b.open("/unpublish?record=late-opening")
	check("unpublish")
	b.open("/workspaces/winter")
	check("missing")
	b.open("/workspaces/campaign-autumn")
	check("empty")
	b.open(springPage)
	check("workspace")
	b.click("[value=submit]")
	b.do(chromedp.Click(chromedp.CSS("article:last-of-type [type=checkbox]")), chromedp.Click(chromedp.CSS("[type=checkbox]")))
	check("ticked")
	b.click("#bulk [value=schedule]")
	b.sees("Schedule 1 change")
	check("confirm")
	b.open(strings.TrimPrefix(do(s, "editor", api.CreatePreview{Workspace: "exams"}).URL, s.URL))
	check("preview")
}
