package folder

import (
	"context"
	"errors"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
)

// Sweep sets aside every stray edit, restores the files, and returns warnings
// that say where each edit went. It needs Options.SetAside.
func (f *Folder) Sweep(ctx context.Context) (problem.List, error) {
	if err := f.lock(); err != nil {
		return nil, err
	}
	defer f.mu.Unlock()
	m := f.mirror
	if m.SetAside == "" {
		return nil, errors.New("only a folder that takes no edits can be swept")
	}
	strays, err := f.scan(ctx, false)
	if err != nil || !f.Known() {
		return nil, err
	}
	moved, err := f.drop(strays, timestamped(m.SetAside))
	var warnings problem.List
	for _, e := range strays {
		if moved[e.Path] != "" || e.deletes() {
			warnings.Add(strayWarning(e.Path, moved[e.Path]))
		} else if e.Refusal != nil {
			warnings.Add(*e.Refusal)
		}
	}
	last := m.memory.state
	more, failure := f.follow(ctx, View{Tree: last.Tree, Stamp: string(last.Stamp), Shows: f.shows})
	return append(warnings, more...), errors.Join(err, failure)
}

// overrule sets aside whatever held steps back, and takes them again.
func (u *update) overrule(ctx context.Context, v View, steps []*step) error {
	to := &shelf{root: timestamped(u.SetAside), moved: map[content.Path]string{}}
	obstacles := map[*step]content.Path{}
	for _, s := range steps {
		if s.verdict == edited || s.verdict == blocked {
			obstacles[s] = u.obstacle(s.path)
		}
	}
	var again []*step
	for _, s := range steps {
		p, held := obstacles[s]
		if !held {
			continue
		}
		if _, handled := to.moved[p]; !handled {
			if s.err = to.put(p, u.onDisk(p)); s.err != nil {
				continue
			}
			u.warnings.Add(strayWarning(p, to.moved[p]))
		}
		s.verdict, s.had, s.emptied = undone, entry{}, true
		again = append(again, s)
	}
	if len(again) == 0 {
		return nil
	}
	return u.run(ctx, v, again)
}

func strayWarning(p content.Path, movedTo string) problem.Problem {
	if movedTo == "" {
		return problem.New(problem.Conflict, "deleted by hand in live/, which only a publish changes: it is restored").
			At(p).Try("to delete it, run: stet rm -w WORKSPACE %s", problem.Shell(p))
	}
	return problem.New(problem.Conflict, "changed by hand in live/, which only a publish changes: your version is now %s", movedTo).
		At(p).Try("make the change in a workspace and publish it; to see the workspaces, run: stet workspace list")
}
