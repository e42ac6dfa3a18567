package draft

import (
	"strings"
	"unicode"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
)

// maxNameLength is in bytes.
const maxNameLength = 100

// CheckName refuses a name that could not be both a branch and a folder.
func CheckName(name content.Workspace) error {
	text := string(name)
	if strings.EqualFold(text, string(content.Live)) || strings.EqualFold(text, "HEAD") {
		return problem.New(problem.Usage, "the name %q is reserved", text).Try("choose another, such as spring")
	}
	refusedByGit := strings.Contains(text, "..") || strings.HasSuffix(text, ".") || strings.HasSuffix(text, ".lock")
	if refusedByGit || len(text) > maxNameLength || !isWord(text) {
		return problem.New(problem.Usage, "%q cannot be the name of a workspace", text).
			Try("use up to %d letters, digits, dots, dashes and underscores, such as spring-sale", maxNameLength)
	}
	return nil
}

// isWord reports whether text starts with a letter or a digit, and goes on with
// only those, accents, dots, dashes and underscores.
func isWord(text string) bool {
	for i, r := range text {
		if unicode.In(r, unicode.L, unicode.N) {
			continue
		}
		allowedInside := unicode.IsMark(r) || strings.ContainsRune("._-", r)
		if i == 0 || !allowedInside {
			return false
		}
	}
	return text != ""
}
