package osdir

import (
	"errors"
	"io/fs"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestRenamesKeepBothFiles(t *testing.T) {
	type rename func(d *Dir, from, to string) error
	for name, c := range map[string]struct{ exchange, renameNew rename }{
		"in one call": {(*Dir).Exchange, (*Dir).RenameNew},
		"portable":    {(*Dir).exchangeInSteps, (*Dir).renameNewInSteps},
	} {
		t.Run(name, func(t *testing.T) {
			d, err := Open(t.TempDir())
			must(t, err)
			defer d.Release()
			must(t, d.WriteFile("a", []byte("1"), 0o666))
			must(t, d.Symlink("2", "b"))

			must(t, c.exchange(d, "a", "b"))
			if err := c.renameNew(d, "a", "b"); !errors.Is(err, fs.ErrExist) {
				t.Errorf("a taken name gave %v", err)
			}
			if err := c.exchange(d, "a", "c"); !errors.Is(err, fs.ErrNotExist) {
				t.Errorf("a missing name gave %v", err)
			}
			must(t, c.renameNew(d, "b", "c"))

			names, _ := d.Names()
			target, _ := d.Readlink("a")
			data, _ := d.ReadFile("c")
			if len(names) != 2 || target != "2" || string(data) != "1" {
				t.Errorf("the folder has %q, a links to %q, and c holds %q", names, target, data)
			}
		})
	}
}

func TestChildOpensOnlyRealFolders(t *testing.T) {
	d, err := Open(t.TempDir())
	must(t, err)
	defer d.Release()
	must(t, errors.Join(d.Mkdir("folder", 0o777), d.Symlink("folder", "link"), d.WriteFile("file", nil, 0o666)))
	for name, want := range map[string]error{"folder": nil, "link": ErrNotFolder, "file": ErrNotFolder, "missing": fs.ErrNotExist} {
		child, err := d.Child(name)
		if !errors.Is(err, want) {
			t.Errorf("%s: got %v, want %v", name, err, want)
		}
		if err == nil {
			child.Release()
		}
	}
}
