package review_test

import (
	"os"
	"testing"

	"github.com/chromedp/chromedp"
)

// An audit runs axe-core on pages, if STET_AXE names its script.
type audit struct {
	script string
	faults []string
}

func newAudit(t *testing.T) *audit {
	file := os.Getenv("STET_AXE")
	if file == "" || testing.Short() {
		return &audit{}
	}
	script, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	return &audit{script: string(script)}
}

// findSerious opens whatever is folded, so that it is checked too, and leaves its findings in window.serious.
const findSerious = `{
	window.serious = undefined;
	const folded = [...document.querySelectorAll("details:not([open])")];
	folded.forEach((details) => details.open = true);
	axe.run({resultTypes: ["violations"], preload: false}).then(
		(result) => result.violations
			.filter((rule) => ["serious", "critical"].includes(rule.impact))
			.flatMap((rule) => rule.nodes.map((node) => rule.id + " at " + node.target + ": " + node.failureSummary)),
		(error) => ["axe-core failed: " + error],
	).then((found) => {
		folded.forEach((details) => details.open = false);
		window.serious = found;
	});
	true
}`

// check looks at the page that is open.
func (a *audit) check(b *tab, name string) {
	b.t.Helper()
	if a.script == "" {
		return
	}
	for _, script := range []string{"if (!window.axe) {" + a.script + "\n}; true", findSerious} {
		if _, err := chromedp.Run(b.ctx, chromedp.Evaluate[bool](script)); err != nil {
			b.t.Fatal(err)
		}
	}
	b.until("window.serious !== undefined")
	found, err := chromedp.Run(b.ctx, chromedp.Evaluate[[]string]("window.serious"))
	if err != nil {
		b.t.Fatal(err)
	}
	for _, fault := range found {
		a.faults = append(a.faults, name+": "+fault)
	}
}

func (a *audit) report(t *testing.T) {
	if testing.Short() {
		t.Skip("axe-core takes a moment on each page: make test-all runs it")
	}
	if a.script == "" {
		t.Skip("set STET_AXE to axe.min.js of the npm package axe-core, as .ci/run does")
	}
	for _, fault := range a.faults {
		t.Error(fault)
	}
}
