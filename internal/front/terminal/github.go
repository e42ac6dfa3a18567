package terminal

import (
	"fmt"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
)

// The escapes of GitHub's workflow commands.
var (
	githubMessage  = []string{"%", "%25", "\r", "%0D", "\n", "%0A"}
	githubProperty = []string{"%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C"}
)

// Annotations prints problems as GitHub Actions annotations. Root is where
// the content lies in the repository.
func Annotations(t *Terminal, root content.Path, faults, warnings problem.List) {
	for _, p := range faults.Sorted() {
		t.annotate("error", root, p)
	}
	for _, p := range warnings.Sorted() {
		t.annotate("warning", root, p)
	}
}

func (t *Terminal) annotate(level string, root content.Path, p problem.Problem) {
	var place string
	if p.Path != "" {
		place = " file=" + strings.NewReplacer(githubProperty...).Replace(string(root.Join(string(p.Path))))
		if p.Line > 0 {
			place += fmt.Sprintf(",line=%d", p.Line)
		}
	}
	message := p.At("").Error()
	if p.Hint != "" {
		message += "\nhint: " + p.Hint
	}
	t.Line("::%s%s::%s", level, place, strings.NewReplacer(githubMessage...).Replace(message))
}
