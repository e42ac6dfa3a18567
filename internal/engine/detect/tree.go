package detect

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/repo"
)

// A tree is the files of a source, less what tools keep there. Its methods return
// zero values when storage fails, and err then says why.
type tree struct {
	objects repo.Reader
	hash    repo.Hash
	limits  content.Limits
	err     error

	paths      []content.Path // sorted
	files      map[content.Path]repo.File
	subfolders map[content.Path][]content.Path // has a key for every folder
	pages      map[content.Path]pageSet        // the answers of pagesIn
}

func readTree(objects repo.Reader, hash repo.Hash, limits content.Limits) (*tree, error) {
	t := &tree{
		objects:    objects,
		hash:       hash,
		limits:     limits,
		files:      map[content.Path]repo.File{},
		subfolders: map[content.Path][]content.Path{"": nil},
		pages:      map[content.Path]pageSet{},
	}
	err := objects.Walk(hash, "", func(path content.Path, file repo.File) error {
		if file.Mode.IsFile() && !isToolFolder(path.Dir()) {
			t.paths = append(t.paths, path)
			t.files[path] = file
			t.addFolder(path.Dir())
		}
		return nil
	})
	slices.Sort(t.paths)
	return t, err
}

func isToolFolder(folder content.Path) bool {
	for name := range strings.SplitSeq(string(folder), "/") {
		if name == "node_modules" || name == "_site" || name == "_vendor" {
			return true
		}
	}
	return false
}

func (t *tree) addFolder(folder content.Path) {
	if t.isFolder(folder) {
		return
	}
	t.subfolders[folder] = nil
	t.addFolder(folder.Dir())
	t.subfolders[folder.Dir()] = append(t.subfolders[folder.Dir()], folder)
}

func (t *tree) isFolder(path content.Path) bool {
	_, ok := t.subfolders[path]
	return ok
}

func (t *tree) isFile(path content.Path) bool { return !t.files[path].IsZero() }

// existing returns those of folders that the tree has, each once.
func (t *tree) existing(folders []content.Path) []content.Path {
	var found []content.Path
	for _, folder := range folders {
		if t.isFolder(folder) && !slices.Contains(found, folder) {
			found = append(found, folder)
		}
	}
	return found
}

// foldersBelow returns the folders that are up to depth levels below top, the
// higher ones first. It leaves out hidden ones.
func (t *tree) foldersBelow(top content.Path, depth int) []content.Path {
	var all []content.Path
	level := []content.Path{top}
	for range depth {
		var next []content.Path
		for _, folder := range level {
			next = append(next, t.subfolders[folder]...)
		}
		level = slices.DeleteFunc(next, func(folder content.Path) bool { return strings.HasPrefix(folder.Name(), ".") })
		all = append(all, level...)
	}
	return all
}

// under returns the files at any depth below a folder.
func (t *tree) under(folder content.Path) []content.Path {
	if folder == "" {
		return t.paths
	}
	// The character after the slash is 0.
	start, _ := slices.BinarySearch(t.paths, folder+"/")
	end, _ := slices.BinarySearch(t.paths, folder+"0")
	return t.paths[start:end]
}

// filesIn returns the files that are directly in a folder.
func (t *tree) filesIn(folder content.Path) []content.Path {
	return slices.DeleteFunc(slices.Clone(t.under(folder)), func(path content.Path) bool { return path.Dir() != folder })
}

// first returns the first file in a folder that has one of the stems and extensions, or "".
func (t *tree) first(folder content.Path, stems, extensions []string) content.Path {
	for _, name := range stems {
		for _, ext := range extensions {
			if path := folder.Join(name + ext); t.isFile(path) {
				return path
			}
		}
	}
	return ""
}

func (t *tree) isTooLarge(path content.Path) bool {
	size, err := t.objects.Size(t.files[path].Hash)
	t.err = cmp.Or(t.err, err)
	return size > t.limits.Record
}

// read returns a file's bytes, or nil if it is missing or larger than a record may be.
func (t *tree) read(path content.Path) []byte {
	if !t.isFile(path) || t.isTooLarge(path) {
		return nil
	}
	data, err := t.objects.Blob(t.files[path].Hash)
	t.err = cmp.Or(t.err, err)
	return data
}

// A pageSet holds the paths of a folder's pages, from that folder and without extensions.
type pageSet map[content.Path]bool

func (t *tree) pagesIn(folder content.Path) pageSet {
	if t.pages[folder] == nil {
		t.pages[folder] = stemsOf(t.under(folder), folder, isProse)
	}
	return t.pages[folder]
}

func stemsOf(paths []content.Path, folder content.Path, counts func(content.Path) bool) pageSet {
	stems := pageSet{}
	for _, path := range paths {
		if counts(path) {
			stems[withoutExt(path.Rebase(folder, ""))] = true
		}
	}
	return stems
}

func isProse(path content.Path) bool {
	format, ok := record.FormatOf(path)
	return ok && format.HasBody()
}

func isData(path content.Path) bool {
	format, ok := record.FormatOf(path)
	return ok && !format.HasBody()
}

func withoutExt(path content.Path) content.Path { return path[:len(path)-len(path.Ext())] }

func stem(path content.Path) string { return withoutExt(path).Name() }

// resolve returns the path that a setting names, from a folder. If that is
// outside the tree, so is the result, which then names nothing.
func resolve(folder content.Path, setting string) content.Path {
	joined := path.Join(".", string(folder), strings.ReplaceAll(setting, `\`, "/"))
	if joined == "." {
		return ""
	}
	return content.Path(joined)
}
