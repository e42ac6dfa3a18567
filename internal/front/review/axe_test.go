package review_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/stet-content/stet/internal/dev/npmtools"
)

// An audit runs axe-core on pages. Without its script it does nothing, and a skipped subtest says so.
type audit struct {
	script string
}

func newAudit(t *testing.T) *audit {
	a := &audit{}
	t.Run("load axe-core", func(t *testing.T) {
		if testing.Short() {
			t.Skip("axe-core takes a moment on each page: make test-all runs it")
		}
		script, err := os.ReadFile(filepath.Join(npmtools.Need(t, "axe-core"), "axe.min.js"))
		if err != nil {
			t.Fatal(err)
		}
		a.script = string(script)
	})
	return a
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
		b.t.Errorf("%s: %s", name, fault)
	}
}
