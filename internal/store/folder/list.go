package folder

import (
	"context"
	"io/fs"
	"os"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/store/folder/ignore"
	"github.com/stet-content/stet/internal/store/folder/osdir"
)

// List returns the files and links that count as content in a folder that has
// no manifest, and those that it passed over as litter or ignored. It leaves
// out the folder skip, if that is inside, and writes nothing.
func List(ctx context.Context, top, skip string) (paths, passed []content.Path, err error) {
	d, err := osdir.Open(top)
	if err != nil {
		return nil, nil, err
	}
	var l lister
	l.skip, _ = os.Stat(skip) // nil if there is none, which matches no folder
	err = l.list(ctx, "", d, nil)
	return l.paths, l.passed, err
}

// A lister collects the results of List.
type lister struct {
	skip          fs.FileInfo
	paths, passed []content.Path
}

// list adds what is in d, which is the folder at dir, and releases d.
func (l *lister) list(ctx context.Context, dir content.Path, d *osdir.Dir, above *ignore.Rules) error {
	defer d.Release()
	names, err := d.Names()
	if err != nil {
		return err
	}
	slices.Sort(names)
	rules := rulesFor(dir, d, above)
	for _, name := range names {
		info, err := d.Lstat(name)
		if err != nil {
			return err
		}
		if name == ".git" || os.SameFile(info, l.skip) {
			continue
		}
		p := dir.Join(name)
		switch {
		case isExcluded(rules, p, info.IsDir()):
			l.passed = append(l.passed, p)
		case !info.IsDir():
			l.paths = append(l.paths, p)
		default:
			child, err := d.Child(name)
			if err != nil {
				return unreadableFolder(p, err)
			}
			if err := l.list(ctx, p, child, rules); err != nil {
				return err
			}
		}
	}
	return ctx.Err()
}

func unreadableFolder(p content.Path, err error) error {
	return problem.New(problem.Failed, "the folder cannot be read: %v", err).At(p).Try("make it readable, or name it in .gitignore")
}
