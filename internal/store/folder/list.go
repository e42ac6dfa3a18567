package folder

import (
	"context"
	"os"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
)

// List returns the files and links that count as content in a folder that Stet
// does not mirror, and what it passed over as litter or ignored. It leaves
// out the folder skip, if that is inside, and writes nothing.
func List(ctx context.Context, top, skip string) (paths, passed []content.Path, err error) {
	root, err := os.OpenRoot(top)
	if err != nil {
		return nil, nil, err
	}
	skipped, _ := os.Stat(skip) // nil if there is none, which no folder is the same as
	var list func(p content.Path, d *dir, above *ignores) error
	list = func(p content.Path, d *dir, above *ignores) error {
		defer d.close()
		names, err := d.names()
		if err != nil {
			return err
		}
		slices.Sort(names)
		rules := above.enter(p, d)
		for _, name := range names {
			info, err := d.Lstat(name)
			switch {
			case err != nil:
				return err
			case name == ".git" || os.SameFile(info, skipped):
			case rules.match(p.Join(name), info.IsDir()) || !info.IsDir() && IsLitter(name):
				passed = append(passed, p.Join(name))
			case !info.IsDir():
				paths = append(paths, p.Join(name))
			default:
				child, err := d.child(name)
				if err != nil {
					return unreadableFolder(p.Join(name), err)
				}
				if err := list(p.Join(name), child, rules); err != nil {
					return err
				}
			}
		}
		return ctx.Err()
	}
	err = list("", &dir{Root: root}, nil)
	return paths, passed, err
}

func unreadableFolder(p content.Path, err error) error {
	return problem.New(problem.Failed, "the folder cannot be read: %v", err).At(p).Try("make it readable, or name it in .gitignore")
}
