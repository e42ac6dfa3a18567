package terminal

import (
	"fmt"
	"strings"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/workspace"
)

// Checked prints that a check passed.
func Checked(t *Terminal, r workspace.CheckResult) {
	if r.Suggestion != nil {
		// All of the output is YAML.
		t.Line("# %s", describeFound(r.Suggestion.Found))
		t.Line("")
		for line := range strings.Lines(r.Suggestion.Policy) {
			t.Line("%s", strings.TrimSuffix(line, "\n"))
		}
		return
	}
	if len(r.Warnings) > 0 {
		t.Line("checked %s: %s", problem.Count(r.Records, "record"), problem.Count(len(r.Warnings), "warning"))
	} else {
		t.Line("checked %s: no problems", problem.Count(r.Records, "record"))
	}
}

// describeFound words what a policy makes of a site.
func describeFound(found *workspace.SiteSummary) string {
	text := "found "
	if found.Generator != "" {
		text += found.Generator + ": "
	}
	text += problem.Count(found.Records, "record") + ", " + problem.Count(found.Pages, "page")
	if len(found.Languages) == 0 {
		return text + ", one language and no translations"
	}
	tags := make([]string, len(found.Languages))
	for i, lang := range found.Languages {
		tags[i] = string(lang)
	}
	return fmt.Sprintf("%s, %s (%s) and %s", text,
		problem.Count(len(tags), "language"), strings.Join(tags, ", "), problem.Count(found.Translations, "translation"))
}
