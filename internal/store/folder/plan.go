package folder

import (
	"bytes"
	"cmp"
	"context"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/repo"
)

// wants maps each path that may need work to what the tree has there.
type wants map[content.Path]repo.File

// plan lists the steps from the memory to v: removals first, since they may
// make room, and otherwise in order of path.
func (u *update) plan(ctx context.Context, v View) ([]*step, error) {
	lags, err := u.memory.lags()
	if err != nil {
		return nil, err
	}
	wanted, ok := u.changedPaths(v)
	if !ok {
		if wanted, err = u.allPaths(ctx, v); err != nil {
			return nil, err
		}
	}
	for p := range lags {
		if _, listed := wanted[p]; !listed {
			if wanted[p], err = u.Objects.Lookup(v.Tree, p); err != nil {
				return nil, err
			}
		}
	}
	var steps []*step
	for p, file := range wanted {
		had, err := u.memory.get(p)
		if err != nil {
			return nil, err
		}
		if want := u.shown(v, p, file); want != had.base || lags[p] != inStep {
			steps = append(steps, &step{query: query{path: p, had: had, want: want}, emptied: lags[p] == dropped})
		}
	}
	slices.SortFunc(steps, func(a, b *step) int {
		switch {
		case a.want.IsZero() == b.want.IsZero():
			return cmp.Compare(a.path, b.path)
		case a.want.IsZero():
			return -1
		}
		return 1
	})
	return steps, nil
}

// changedPaths reports false if the difference between the trees is not enough,
// or cannot be had because the old tree has been pruned.
func (u *update) changedPaths(v View) (wants, bool) {
	last := u.memory.state
	if last.Recheck || !bytes.Equal(last.Stamp, []byte(v.Stamp)) {
		return nil, false
	}
	if last.Tree == v.Tree {
		return wants{}, true
	}
	changes, err := u.Objects.Diff(last.Tree, v.Tree)
	wanted := make(wants, len(changes))
	for _, change := range changes {
		if wanted[change.Path].IsZero() {
			wanted[change.Path] = change.New
		}
	}
	return wanted, err == nil
}

func (u *update) allPaths(ctx context.Context, v View) (wants, error) {
	wanted := make(wants, u.memory.state.Files)
	if err := u.memory.each("", func(p content.Path, _ entry) { wanted[p] = repo.File{} }); err != nil {
		return nil, err
	}
	return wanted, u.Objects.Walk(v.Tree, "", func(p content.Path, file repo.File) error {
		wanted[p] = file
		return ctx.Err()
	})
}

// shown returns what the folder should hold where the tree has file.
func (u *update) shown(v View, p content.Path, file repo.File) repo.File {
	if file.IsZero() || file.Mode == repo.Folder || file.Mode == repo.Submodule || v.Shows != nil && !v.Shows(p) {
		return repo.File{}
	}
	if err := validate(p); err != nil {
		u.warnings.Add(problem.New(problem.Invalid, "left out of the folder: %v", err).
			At(p).Try("rename it in a clone, and push"))
		return repo.File{}
	}
	return file
}
