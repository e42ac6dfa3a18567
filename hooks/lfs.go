package hooks

import (
	"bytes"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/repo"
)

// A Git LFS pointer is shorter than maxPointer, and starts with pointerStart.
const (
	maxPointer   = 1024
	pointerStart = "version https://git-lfs.github.com/spec/v1"
)

// checkPointers refuses to put a file's bytes where live has a Git LFS pointer,
// or the reverse. Stet can neither upload the one nor tell that the other leads anywhere.
func checkPointers(plan *merge.Plan) (refusals Problems) {
	for _, outcome := range plan.Outcomes {
		if outcome.Blocked() || outcome.Result.IsZero() {
			continue
		}
		before, after := outcome.Before().File, outcome.Result.File
		if before.IsZero() {
			before = plan.Live.File(outcome.Result.Path) // a new record may take another's place
		}
		if before.Hash == after.Hash || !before.Mode.IsFile() || !after.Mode.IsFile() {
			continue
		}
		wasPointer := isPointer(plan.Live.Tree, before)
		if wasPointer == isPointer(plan.Live.Tree, after) {
			continue
		}
		const wayOut = "discard this draft, and change the file with git and git lfs; or publish its deletion first"
		message := "this is a Git LFS pointer, and would replace the file's real bytes; Stet does not speak Git LFS, so it cannot fetch what it points to"
		if wasPointer {
			message = "live has a Git LFS pointer here, which these real bytes would replace; Stet does not speak Git LFS, so it cannot upload them"
		}
		refusals.Add(problem.New(problem.Invalid, "%s", message).At(outcome.Path()).Try(wayOut))
	}
	return refusals
}

func isPointer(tree index.Tree, file repo.File) bool {
	if tree.Size(file) >= maxPointer {
		return false
	}
	data := tree.Data(file)
	return bytes.HasPrefix(data, []byte(pointerStart)) && bytes.Contains(data, []byte("\noid "))
}
