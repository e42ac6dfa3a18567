package folder

import (
	"context"
	"errors"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/store/folder/manifest"
	"github.com/stet-content/stet/internal/store/folder/setaside"
)

// RevertStrays undoes the edits in a folder that has Options.SetAside. It sets each
// one aside, restores the file, and returns warnings that say where the edits went.
func (f *Folder) RevertStrays(ctx context.Context) (problem.List, error) {
	if err := f.lock(); err != nil {
		return nil, err
	}
	defer f.mu.Unlock()
	work := f.work
	if work.takesEdits() {
		return nil, errors.New("only a folder that takes no edits has stray edits to revert")
	}
	strays, err := f.scan(ctx, false)
	if err != nil || !f.Known() {
		return nil, err
	}
	moved, err := f.drop(strays, setaside.Timestamped(work.SetAside))
	var warnings problem.List
	for _, e := range strays {
		if moved[e.Path] != "" || e.Deletes() {
			warnings.Add(strayWarning(e.Path, moved[e.Path]))
		} else if e.Refusal != nil {
			warnings.Add(*e.Refusal)
		}
	}
	last := work.manifest.State()
	more, failure := f.follow(ctx, View{Tree: last.Tree, Stamp: string(last.Stamp), Shows: f.shows})
	return append(warnings, more...), errors.Join(err, failure)
}

// setAsideObstacles sets aside whatever kept files from being updated, and
// updates them again. It is for a folder that takes no edits.
func (u *update) setAsideObstacles(ctx context.Context, v View, files []*fileUpdate) error {
	to := setaside.New(setaside.Timestamped(u.work.SetAside))
	// All are found before any is moved, since one can be in the way of several files.
	obstacles := map[*fileUpdate]content.Path{}
	for _, fu := range files {
		if fu.result == edited || fu.result == blocked {
			obstacles[fu] = u.obstacle(fu.path)
		}
	}
	var again []*fileUpdate
	for _, fu := range files {
		p, held := obstacles[fu]
		if !held {
			continue
		}
		if _, handled := to.Moved[p]; !handled {
			fu.err = to.Put(p, u.work.absPath(p))
			if fu.err != nil {
				continue
			}
			u.warnings.Add(strayWarning(p, to.Moved[p]))
		}
		fu.result = notDone
		fu.recorded = manifest.Entry{}
		fu.emptied = true
		again = append(again, fu)
	}
	if len(again) == 0 {
		return nil
	}
	return u.run(ctx, v, again)
}

func strayWarning(p content.Path, movedTo string) problem.Problem {
	if movedTo == "" {
		return problem.New(problem.Conflict, "deleted by hand in live/, which only a publish changes: it is restored").
			At(p).Try("to delete it, run: %s", problem.Stet("rm", "-w", "WORKSPACE", p))
	}
	return problem.New(problem.Conflict, "changed by hand in live/, which only a publish changes: your version is now %s", movedTo).
		At(p).Try("make the change in a workspace and publish it; to see the workspaces, run: %s", problem.Stet("workspace", "list"))
}
