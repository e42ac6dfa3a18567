package repo

import (
	"os"
	"path/filepath"

	"golang.org/x/sync/errgroup"

	"github.com/stet-content/stet/internal/base/disk"
)

const (
	// One pack takes three syncs, where loose objects take two each. But every
	// pack slows reads a little until Upkeep runs, so a handful of objects are
	// written loose, and so is anything short of bulk once packs have piled up.
	packFrom     = 10
	bulkFrom     = 200
	crowdedPacks = 2 * upkeepPacks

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
func (s *store) write(objects []*staged) error {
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
	if len(fresh) >= bulkFrom || len(fresh) >= packFrom && len(list.packs) < crowdedPacks {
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
func (s *store) withoutPacked(list *packList, objects []*staged, folders map[string]bool) (fresh []*staged) {
	touched := map[*pack]bool{}
	for _, o := range objects {
		if s.freshenPacked(list, o.name, touched) {
			folders[s.packDir()] = true
		} else {
			fresh = append(fresh, o)
		}
	}
	return fresh
}

func (s *store) freshenPacked(list *packList, h Hash, touched map[*pack]bool) bool {
	for _, p := range list.packs {
		if _, found, _ := p.index.search(h); !found {
			continue
		}
		if _, tried := touched[p]; !tried {
			// A cruft pack keeps its objects' ages in a file of their own.
			touched[p] = filepath.Dir(p.stem) == s.packDir() && !exists(p.stem+".mtimes") && disk.Touch(p.stem+".pack") == nil
		}
		if touched[p] {
			return true
		}
	}
	return false
}

// freshenLoose passes over a damaged copy, such as the empty file that a power
// cut leaves of an object that git did not sync.
func freshenLoose(path string) bool {
	_, _, err := readLoose(path, true)
	return err == nil && disk.Touch(path) == nil
}

// writeAllLoose syncs the objects in parallel, but names them in the order of
// staging, so each after those it refers to. A git gc that finds a commit
// just before its tree calls the tree corrupt.
func (s *store) writeAllLoose(objects []*staged, folders map[string]bool) error {
	var group errgroup.Group
	group.SetLimit(parallelSyncs)
	files := make([]*disk.File, len(objects))
	for i, o := range objects {
		path := loosePath(s.dirs[0], o.name)
		folders[filepath.Dir(path)], folders[s.dirs[0]] = true, true
		if !freshenLoose(path) {
			group.Go(func() (err error) {
				if files[i], err = s.createTemp(); err != nil {
					return err
				}
				return fillLoose(files[i], o)
			})
		}
	}
	err := group.Wait()
	for i, file := range files {
		if file == nil {
			continue
		}
		if err == nil {
			err = placeLoose(file, loosePath(s.dirs[0], objects[i].name))
		}
		file.Discard()
	}
	return err
}

func (s *store) syncFolders(folders map[string]bool) error {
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
func (s *store) createTemp() (*disk.File, error) {
	return disk.CreateTemp(s.packDir(), tempPrefix, objectPerm)
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
