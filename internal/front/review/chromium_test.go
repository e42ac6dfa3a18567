package review_test

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/stet-content/stet/internal/dev/mailbox"
	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/internal/front/server/servertest"
	"github.com/stet-content/stet/workspace"
)

// A tab is a headless Chromium, pointed at a site.
type tab struct {
	*site
	ctx context.Context
}

func (s *site) chromium() *tab {
	var program string
	for _, name := range []string{"chromium", "chromium-browser"} {
		if path, err := exec.LookPath(name); err == nil && program == "" {
			program = path
		}
	}
	if program == "" {
		s.t.Skip("there is no chromium on PATH; install Debian's package of that name")
	}
	options := append(slices.Clone(chromedp.DefaultExecAllocatorOptions[:]),
		chromedp.ExecPath(program), chromedp.DisableGPU, chromedp.WSURLReadTimeout(time.Minute),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), // it will not start as root otherwise
		chromedp.Env("TZ=Asia/Kolkata"),                // a zone that UTC cannot be mistaken for
	)
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Minute)
	s.t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	s.t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	s.t.Cleanup(cancel)
	b := &tab{s, ctx}
	b.do()
	return b
}

type step = chromedp.Action[chromedp.Void]

func (b *tab) do(steps ...step) {
	b.t.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.t.Fatal(err)
	}
}

// load takes steps that lead to another page.
func (b *tab) load(steps ...step) {
	b.t.Helper()
	if _, err := chromedp.RunResponse(b.ctx, steps...); err != nil {
		b.t.Fatal(err)
	}
}

func (b *tab) open(path string) {
	b.t.Helper()
	b.load(chromedp.Navigate(b.URL + path))
}

func (b *tab) click(selector string) {
	b.t.Helper()
	b.until(fmt.Sprintf("document.querySelector(%q) !== null", selector))
	b.load(chromedp.Click(chromedp.CSS(selector)))
}

func (b *tab) signIn(user workspace.User) {
	b.t.Helper()
	b.open("/sign-in")
	b.load(chromedp.SendKeys(chromedp.CSS("#token"), servertest.Token(b.t, b.Site, user)+"\r"))
}

func (b *tab) until(condition string) {
	b.t.Helper()
	poll := chromedp.Poll[bool](condition, chromedp.WithPollingInterval(20*time.Millisecond), chromedp.WithPollingTimeout(time.Minute))
	if _, err := chromedp.Run(b.ctx, poll); err != nil {
		text, _ := chromedp.Run(b.ctx, chromedp.Evaluate[string]("document.documentElement.innerText"))
		b.t.Fatalf("waiting for %s: %v\n%s", condition, err, text)
	}
}

func (b *tab) sees(text string) {
	b.t.Helper()
	b.until(fmt.Sprintf("document.body.innerText.includes(%q)", text))
}

// openMail follows the link in the next mail to an address.
func (b *tab) openMail(box *mailbox.Server, to string) {
	b.t.Helper()
	mail := box.Next()
	for mail.To != to {
		mail = box.Next()
	}
	b.load(chromedp.Navigate(mail.Link()))
}

func TestInChromiumAReviewerGoesFromTheMailToTheApproval(t *testing.T) {
	t.Parallel()
	box := mailbox.Start(t)
	s := newSiteWith(t, box.Settings())
	b := s.chromium()
	b.load(chromedp.Navigate(do(s, "admin", api.Invite{User: "counsel"}).URL))
	b.click("main button")
	b.sees("Nothing is waiting for you")

	// The overview hears of the change by itself.
	s.set(report, "title=Loans doubled last year")
	s.step("editor", workspace.Submit, "")
	b.sees("To review")
	b.openMail(box, "counsel@example.org")
	b.until(`document.querySelector("ins").innerText === "doubled"`)
	b.click(`[value=reject]`)
	b.do(chromedp.SendKeys(chromedp.CSS("#message"), "They rose by 10%."))
	b.load(chromedp.KeyEvent("\t\r"))
	b.sees("Rejected 1 change.")
	s.wantStatus(report, "rejected")
	b.click("#sign-out")

	// A workspace's page says that it is out of date, and stays as it was.
	b.signIn("editor")
	b.sees("To rework")
	b.click(`[aria-labelledby=waiting] a`)
	b.sees("They rose by 10%.")
	s.set(report, "title=Loans rose by 10% last year")
	b.sees("This workspace has changed")
	b.sees("Loans doubled")
	b.click(".changed a")
	b.click(`[value=submit]`)
	s.wantStatus(report, "in-review")

	// Signed out, the mail's link leads through the form to the change.
	b.click("#sign-out")
	b.openMail(box, "counsel@example.org")
	b.load(chromedp.SendKeys(chromedp.CSS("#token"), servertest.Token(t, s.Site, "counsel")+"\r"))
	b.do(chromedp.SendKeys(chromedp.CSS("footer textarea"), "That matches the audit."))
	b.click(`[value=approve]`)
	b.sees("That matches the audit.")
	b.sees("approved by Sample Counsel")
	s.wantField(live, report, "title", "Loans rose by a tenth last year")

	b.signIn("editor")
	b.sees("To publish")
	b.open(springPage)
	b.click(`[value=publish]`)
	b.click("#confirm")
	b.sees("Published 1 change.")
	s.wantField(live, report, "title", "Loans rose by 10% last year")
}

func TestInChromiumTimesAreLocalAndUploadsDoNotRun(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	b := s.chromium()
	b.signIn("editor")
	s.set(launch, "title=Soon")
	b.open(springPage)
	b.click(`[value=schedule]`)
	b.do(chromedp.SetValue(chromedp.CSS("#at"), "2099-03-01T09:00"))
	b.click("#confirm")
	b.until(`document.querySelector("time").dateTime === "2099-03-01T03:30:00Z" && document.querySelector("time").innerText.includes("9:00")`)

	const script = `<script>document.documentElement.setAttribute("data-ran", "yes")</script>`
	s.save("images/page.html", `<p id="inert">Text</p>`+script)
	s.save("images/mark.svg", `<svg xmlns="http://www.w3.org/2000/svg" id="inert" width="8" height="8">`+script+`</svg>`)
	b.open(springPage)
	b.until(`document.querySelector("img").naturalWidth === 8 && !document.querySelector("#inert, [data-ran]")`)
	for _, name := range []string{"page.html", "mark.svg"} {
		b.open("/file?workspace=spring&record=images/" + name)
		const inert = `document.querySelector("#inert") !== null && !document.querySelector("[data-ran]") && origin === "null"`
		if ok, err := chromedp.Run(b.ctx, chromedp.Evaluate[bool](inert)); !ok {
			t.Errorf("%s is not inert: %v", name, err)
		}
	}
}
