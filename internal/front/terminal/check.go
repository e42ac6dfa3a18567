package terminal

import (
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/workspace"
)

// Checked prints that a check passed.
func Checked(t *Terminal, r workspace.CheckResult) {
	if len(r.Warnings) > 0 {
		t.Line("checked %s: %s", problem.Count(r.Records, "record"), problem.Count(len(r.Warnings), "warning"))
	} else {
		t.Line("checked %s: no problems", problem.Count(r.Records, "record"))
	}
}
