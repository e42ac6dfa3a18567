package gitcmd

import (
	"strings"

	"github.com/stet-content/stet/internal/base/problem"
)

// OtherOwner explains err if it is git's refusal to read another user's repository. Otherwise it returns nil.
func OtherOwner(err error) error {
	// Git's advice has this in every language, followed by the path, quoted for a shell.
	const command = "git config --global --add safe.directory "
	_, path, found := strings.Cut(err.Error(), command)
	if !found {
		return nil
	}
	for _, end := range []string{"\n", " fatal: ", " (exit status"} {
		path, _, _ = strings.Cut(path, end)
	}
	return problem.New(problem.Failed, "the repository belongs to another user, so Git will not read it").
		Try("run this as its owner or, if you trust them, first run: %s", command+path)
}
