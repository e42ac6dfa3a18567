package repo

import (
	"path/filepath"

	"golang.org/x/sync/errgroup"

	"github.com/stet-content/stet/internal/base/disk"
)

const (
	// One pack takes three syncs, where loose objects take two each. But every
	// pack slows reads a little until Upkeep runs, so a handful of objects are
	// written loose, and so is anything under alwaysPackFrom once packs have piled up.
	packFrom       = 10
	alwaysPackFrom = 200
	tooManyPacks   = 2 * upkeepPacks

	parallelSyncs = 16
	writeBuffer   = 256 << 10

	// tempPrefix starts with tmp_ so that git gc also clears such files away.
	tempPrefix = "tmp_stet_"

	// The umask narrows these, as it does for git.
	folderPerm = 0o777
	filePerm   = 0o666
	objectPerm = 0o444
)

// write makes objects durable.
func (s *objectStore) write(objects []*stagedObject) error {
	if len(objects) == 0 {
		return nil
	}
	if err := disk.MkdirAll(s.packDir(), folderPerm); err != nil {
		return err
	}
	list, err := s.packs.rescan()
	if err != nil {
		return err
	}
	// The folders of objects that are already stored are synced too, because a
	// write that failed or was killed may have stopped just short of that.
	folders := map[string]bool{}
	fresh := s.withoutPacked(list, objects, folders)
	worthAPack := len(fresh) >= packFrom && len(list.packs) < tooManyPacks
	if worthAPack || len(fresh) >= alwaysPackFrom {
		// Packing a loose object again costs less than syncing its folder.
		folders[s.packDir()] = true
		err = s.writePack(fresh)
	} else {
		err = s.writeAllLoose(fresh, folders)
	}
	if err != nil {
		return err
	}
	return s.syncFolders(folders)
}

// withoutPacked returns the objects that no pack has. It gives the packs of the
// others the current time, so that git gc will not prune them as old and
// unreachable just before a ref comes to reach them.
func (s *objectStore) withoutPacked(list *packList, objects []*stagedObject, folders map[string]bool) (fresh []*stagedObject) {
	touched := map[*pack]bool{}
	for _, o := range objects {
		if s.touchPacked(list, o.name, touched) {
			folders[s.packDir()] = true
		} else {
			fresh = append(fresh, o)
		}
	}
	return fresh
}

// touchPacked reports whether h is in a pack that could be given the current
// time. touched holds the outcome for the packs tried so far.
func (s *objectStore) touchPacked(list *packList, h Hash, touched map[*pack]bool) bool {
	for _, p := range list.packs {
		if _, found, _ := p.index.search(h); !found {
			continue
		}
		if _, tried := touched[p]; !tried {
			touched[p] = s.touchPack(p)
		}
		if touched[p] {
			return true
		}
	}
	return false
}

func (s *objectStore) touchPack(p *pack) bool {
	if filepath.Dir(p.basePath) != s.packDir() {
		return false // It belongs to another repository.
	}
	if exists(p.basePath + ".mtimes") {
		return false // A cruft pack keeps its objects' ages in that file.
	}
	return disk.Touch(p.basePath+".pack") == nil
}

// touchLoose gives a loose object the current time, and reports whether it
// could. It passes over a damaged copy, such as the empty file that a power
// cut leaves of an object that git did not sync.
func touchLoose(path string) bool {
	_, _, err := readLoose(path, true)
	return err == nil && disk.Touch(path) == nil
}

// writeAllLoose syncs the objects in parallel, but names them in the order of
// staging, so each after those it refers to. A git gc that finds a commit
// just before its tree calls the tree corrupt.
func (s *objectStore) writeAllLoose(objects []*stagedObject, folders map[string]bool) error {
	var group errgroup.Group
	group.SetLimit(parallelSyncs)
	files := make([]*disk.File, len(objects))
	for i, o := range objects {
		path := loosePath(s.dirs[0], o.name)
		folders[filepath.Dir(path)] = true
		folders[s.dirs[0]] = true
		if !touchLoose(path) {
			group.Go(func() (err error) {
				if files[i], err = s.createTemp(); err != nil {
					return err
				}
				return writeLoose(files[i], o)
			})
		}
	}
	err := group.Wait()
	for i, file := range files {
		if file == nil {
			continue
		}
		if err == nil {
			err = moveLoose(file, loosePath(s.dirs[0], objects[i].name))
		}
		file.Discard()
	}
	return err
}

func (s *objectStore) syncFolders(folders map[string]bool) error {
	var group errgroup.Group
	group.SetLimit(parallelSyncs)
	for folder := range folders {
		group.Go(func() error {
			err := disk.SyncDir(folder)
			if isAbsent(err) { // git has already packed what was in it.
				return disk.SyncDir(s.packDir())
			}
			return err
		})
	}
	return group.Wait()
}

// createTemp keeps every temporary file in one folder, where RecoverLocks
// finds them in one listing.
func (s *objectStore) createTemp() (*disk.File, error) {
	return disk.CreateTemp(s.packDir(), tempPrefix, objectPerm)
}
