package terminal

import (
	"github.com/stet-content/stet/workspace"
)

// Decision prints whether a right is held. The reason for a no is its problem.
func Decision(t *Terminal, r workspace.CanResult) {
	switch {
	case r.Allowed:
		t.out.line(span{green, "yes"}, plain.of(": %s", r.Reason))
	case r.Reason != "":
		t.out.line(span{red, "no"}, plain.of(": %s", r.Reason))
	}
}
