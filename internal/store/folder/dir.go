package folder

import (
	"errors"
	"io/fs"
	"os"
	"sync"
	"sync/atomic"
	"syscall"

	"github.com/stet-content/stet/internal/base/content"
)

// errNotFolder means that a file or a link stands where a folder is needed.
var errNotFolder = errors.New("not a folder")

// A dir is one open folder. It is only ever given plain names, so no link is
// followed on the way to a file, not even one that stays inside the folder.
type dir struct {
	*os.Root
	changed atomic.Bool // has entries that are not yet synced

	once sync.Once
	file *os.File
	err  error
}

// handle returns the folder as a file, for the calls that os.Root lacks.
func (d *dir) handle() (*os.File, error) {
	d.once.Do(func() { d.file, d.err = d.Open(".") })
	return d.file, d.err
}

func (d *dir) close() {
	if d.file != nil {
		_ = d.file.Close()
	}
	_ = d.Close()
}

func (d *dir) identity() (identity, error) {
	file, err := d.handle()
	if err != nil {
		return identity{}, err
	}
	return identityOf(file)
}

func (d *dir) names() ([]string, error) {
	file, err := d.Open(".")
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	return file.Readdirnames(-1)
}

// child opens the folder called name, refusing a link to one.
func (d *dir) child(name string) (*dir, error) {
	before, err := d.Lstat(name)
	if err != nil {
		return nil, err
	}
	if !before.IsDir() {
		return nil, errNotFolder
	}
	root, err := d.OpenRoot(name)
	if err != nil {
		return nil, err
	}
	if opened, err := root.Stat("."); err != nil || !os.SameFile(before, opened) {
		_ = root.Close()
		return nil, errors.Join(err, errors.New("the folder could not be entered"))
	}
	return &dir{Root: root}, nil
}

// isAbsent reports whether err says that no file can be at a path.
func isAbsent(err error) bool {
	return errors.Is(err, fs.ErrNotExist) || errors.Is(err, errNotFolder) || errors.Is(err, syscall.ENOTDIR)
}

// dirs keeps folders open by path for the length of one operation.
type dirs struct {
	top  *dir
	mu   sync.Mutex
	open map[content.Path]*dir
}

func newDirs(top *dir) *dirs { return &dirs{top: top, open: map[content.Path]*dir{}} }

func (ds *dirs) find(p content.Path) (*dir, error) { return ds.reach(p, false) }
func (ds *dirs) make(p content.Path) (*dir, error) { return ds.reach(p, true) }

func (ds *dirs) reach(p content.Path, create bool) (*dir, error) {
	if p == "" {
		return ds.top, nil
	}
	ds.mu.Lock()
	d := ds.open[p]
	ds.mu.Unlock()
	if d != nil {
		return d, nil
	}
	parent, err := ds.reach(p.Dir(), create)
	if err != nil {
		return nil, err
	}
	if create {
		parent.changed.Store(true)
		if err := parent.Mkdir(p.Name(), 0o777); err != nil && !errors.Is(err, fs.ErrExist) {
			return nil, err
		}
	}
	if d, err = parent.child(p.Name()); err != nil {
		return nil, err
	}
	ds.mu.Lock()
	defer ds.mu.Unlock()
	if first := ds.open[p]; first != nil {
		d.close()
		return first, nil
	}
	ds.open[p] = d
	return d, nil
}

// hasFile reports whether anything but a folder may be at p.
func (ds *dirs) hasFile(p content.Path) bool {
	d, err := ds.find(p.Dir())
	if err != nil {
		return !isAbsent(err)
	}
	info, err := d.Lstat(p.Name())
	return !isAbsent(err) && (err != nil || !info.IsDir())
}

// touch has the next sync cover the name p, and the folders that lead to it.
func (ds *dirs) touch(p content.Path) {
	for p != "" {
		p = p.Dir()
		if d, err := ds.find(p); err == nil {
			d.changed.Store(true)
		}
	}
}

// sync makes the changed folders durable.
func (ds *dirs) sync() error {
	var changed []*dir
	if ds.top.changed.Swap(false) {
		changed = append(changed, ds.top)
	}
	for _, d := range ds.open {
		if d.changed.Swap(false) {
			changed = append(changed, d)
		}
	}
	if canSyncAll && len(changed) > bulk {
		return ds.top.syncAll()
	}
	return inParallel(changed, syncWorkers, (*dir).sync)
}

// trim bounds the open descriptors of a loop over many paths. No folder from
// ds may be in use.
func (ds *dirs) trim() {
	if len(ds.open) > 256 {
		ds.close()
	}
}

// close closes every folder but the top one. ds can be used again.
func (ds *dirs) close() {
	for _, d := range ds.open {
		d.close()
	}
	clear(ds.open)
}
