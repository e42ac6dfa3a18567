package importer

import (
	"context"
	"regexp"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/gitcmd"
	"github.com/stet-content/stet/internal/base/problem"
)

// isFsckError reports whether a fetch failed because git fsck rejects an object.
func isFsckError(err error) bool {
	return strings.Contains(err.Error(), "error: object ") || strings.Contains(err.Error(), "fsck error")
}

// checkObjects judges a history that git fsck rejects. Faults in files and their names are
// refused, except in a backup, which must always open. The slips of old tools, such as a
// malformed date, are only warned of, since mending them would rewrite a long history.
func (im *Importer) checkObjects(ctx context.Context, backup bool) error {
	if !im.malformed {
		return nil
	}
	// It exits with an error, for the faults that it lists.
	out, _ := gitcmd.Own(ctx, im.repo.Dir(), "fsck", "--strict", "--no-dangling", "--no-progress").CombinedOutput()
	faults := regexp.MustCompile(`(?m)^error in (\w+ [0-9a-f]+: (\w+): .*)`).FindAllStringSubmatch(string(out), -1)
	if len(faults) == 0 {
		return ctx.Err()
	}
	for _, fault := range faults {
		if !backup && isUnsafeToCheckOut(fault[2]) {
			return problem.New(problem.Invalid, "Git hosts would refuse this history, as git fsck rejects the %.300s", fault[1]).
				Try("find it with git log --all --find-object and rewrite those commits, or import a copy of the checkout without its .git")
		}
	}
	im.Warnings.Add(problem.New(problem.Invalid, "the history has badly formed objects, such as the %.300s", faults[0][1]).
		Try("Stet is not affected; if a mirror refuses them, see fsck.skipList in git help config"))
	return nil
}

// isUnsafeToCheckOut takes the name that git fsck has for a fault.
func isUnsafeToCheckOut(fault string) bool {
	inGitsOwnFile := strings.HasPrefix(fault, "gitmodules") || strings.HasPrefix(fault, "gitattributes")
	return inGitsOwnFile || slices.Contains([]string{"hasDot", "hasDotdot", "hasDotgit", "fullPathname", "emptyName", "duplicateEntries"}, fault)
}
