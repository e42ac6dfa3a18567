package folder

import (
	"context"
	"errors"
	"os"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
)

// Remove ends the watch and deletes the folder and its memory. It deletes only
// litter and files that are exactly as remembered. Anything else stays, and is
// returned. A later Follow starts afresh.
func (f *Folder) Remove(ctx context.Context) (left []content.Path, err error) {
	f.watch.Load().stop()
	if err := f.lock(); err != nil {
		return nil, err
	}
	defer f.mu.Unlock()
	m := f.mirror
	if f.Exists() {
		if err := m.removeMirrored(ctx); err != nil && !errors.Is(err, ErrUnknown) {
			return nil, err
		}
		root, err := os.OpenRoot(m.Dir)
		if err != nil {
			return nil, err
		}
		top := &dir{Root: root}
		left = removeLitter(top, "")
		if top.close(); len(left) == 0 {
			if err := os.Remove(m.Dir); err != nil {
				return nil, err
			}
		}
	}
	slices.Sort(left)
	return left, errors.Join(m.memory.erase(), os.RemoveAll(m.Memory+cookieSuffix))
}

// removeMirrored follows the empty tree, so that stopping halfway is as safe as
// in any other update.
func (m *mirror) removeMirrored(ctx context.Context) error {
	top, _, err := m.enter()
	if top == nil {
		return err
	}
	defer top.close()
	m.memory.state.Recheck = true // the memory lists the files without any tree
	u := &update{mirror: m, top: top}
	steps, err := u.plan(ctx, View{})
	if err == nil {
		_, err = u.report(steps, u.run(ctx, View{}, steps))
	}
	return err
}

// removeLitter deletes litter and empty folders in d, and returns the rest.
func removeLitter(d *dir, at content.Path) (left []content.Path) {
	names, err := d.names()
	if err != nil {
		return []content.Path{at}
	}
	for _, name := range names {
		p := at.Join(name)
		if name == ".git" {
			left = append(left, p)
			continue
		}
		inner, err := d.child(name)
		if err != nil {
			if !errors.Is(err, errNotFolder) || !isDisposable(name) || d.Remove(name) != nil {
				left = append(left, p)
			}
			continue
		}
		inside := removeLitter(inner, p)
		if inner.close(); len(inside) == 0 && !removeFolder(d, name) {
			inside = []content.Path{p}
		}
		left = append(left, inside...)
	}
	return left
}
