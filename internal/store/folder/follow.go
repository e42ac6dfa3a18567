package folder

import (
	"context"
	"errors"
	"io/fs"
	"os"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/disk"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/repo"
)

// A View is what a folder should hold.
type View struct {
	Tree  repo.Hash
	Stamp string                  // must change whenever Shows does
	Shows func(content.Path) bool // false keeps a file out; nil shows all
}

// Follow brings the folder, which it creates if need be, to the view. The cost
// follows the difference from the last view, unless the stamp has changed.
//
// A file with an unsaved edit is left as it is and keeps its base; with
// Options.SetAside it is set aside instead, with a warning. Without a usable
// memory Follow is Adopt. After an error or a crash, the next call finishes
// the work.
func (f *Folder) Follow(ctx context.Context, v View) (warnings problem.List, err error) {
	if err := f.lock(); err != nil {
		return nil, err
	}
	defer f.mu.Unlock()
	if f.mirror.memory.usable() {
		if warnings, err = f.follow(ctx, v); !errors.Is(err, ErrUnknown) {
			return warnings, err
		}
	}
	return f.adopt(ctx, v)
}

// Adopt starts a new memory from the view. Files on disk that differ from it
// become edits against it. Missing files are written, not taken as deletes.
func (f *Folder) Adopt(ctx context.Context, v View) error {
	if err := f.lock(); err != nil {
		return err
	}
	defer f.mu.Unlock()
	_, err := f.adopt(ctx, v)
	return err
}

func (f *Folder) adopt(ctx context.Context, v View) (problem.List, error) {
	_, err := os.Stat(f.mirror.Dir)
	existed := !errors.Is(err, fs.ErrNotExist)
	if err := f.mirror.memory.reset(state{Adopting: existed}); err != nil {
		return nil, err
	}
	warnings, err := f.follow(ctx, v)
	if err == nil && existed && f.mirror.SetAside != "" {
		err = f.removeOutdated(ctx, v)
	}
	return warnings, err
}

// removeOutdated removes the files of an older tree, which a power cut brings
// back where nothing is synced. They would pass for published, or for stray edits.
func (f *Folder) removeOutdated(ctx context.Context, v View) error {
	strays, err := f.scan(ctx, true)
	var outdated []outcome
	for _, e := range strays {
		if e.Base.IsZero() && f.mirror.expendable(sight{file: e.File, data: e.Data}) {
			outdated = append(outdated, outcome{e.Path, entry{base: e.File}, behind})
		}
	}
	if err != nil || len(outdated) == 0 {
		return err
	}
	if err := f.mirror.memory.commit(f.mirror.memory.state, outdated); err != nil {
		return err
	}
	_, err = f.follow(ctx, v)
	return err
}

func (f *Folder) follow(ctx context.Context, v View) (problem.List, error) {
	m := f.mirror
	f.shows = v.Shows
	if err := disk.MkdirAll(m.Dir, 0o777); err != nil {
		return nil, err
	}
	top, err := f.enter()
	if err != nil {
		return nil, err
	} else if top == nil {
		return nil, &fs.PathError{Op: "open", Path: m.Dir, Err: fs.ErrNotExist}
	}
	defer top.close()

	u := &update{mirror: m, top: top, adopting: m.memory.state.Adopting}
	steps, err := u.plan(ctx, v)
	if err != nil {
		return nil, err
	}
	defer f.watch.Load().followed(steps)
	err = u.run(ctx, v, steps)
	if err == nil && m.SetAside != "" {
		err = u.overrule(ctx, v, steps)
	}
	return u.report(steps, err)
}

// enter is mirror.enter, and tells the watch if the folder is another one.
func (f *Folder) enter() (*dir, error) {
	top, replaced, err := f.mirror.enter()
	if replaced {
		f.watch.Load().restart()
	}
	return top, err
}
