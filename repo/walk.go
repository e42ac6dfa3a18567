package repo

import "strings"

func lookup(r Reader, tree Hash, p Path) (File, error) {
	file := File{Hash: tree, Mode: Folder}
	if p == "" {
		return file, nil
	}
	for name := range strings.SplitSeq(string(p), "/") {
		if file.Mode != Folder {
			return File{}, nil
		}
		entries, err := r.Tree(file.Hash)
		if err != nil {
			return File{}, err
		}
		i, found := findEntry(entries, name)
		if !found {
			return File{}, nil
		}
		file = entries[i].File
	}
	return file, nil
}

func walk(r Reader, tree Hash, under Path, visit func(Path, File) error) error {
	start, err := lookup(r, tree, under)
	if err != nil || start.IsZero() {
		return err
	}
	return walkFrom(r, under, start, visit)
}

func walkFrom(r Reader, p Path, file File, visit func(Path, File) error) error {
	if file.Mode != Folder {
		return visit(p, file)
	}
	entries, err := r.Tree(file.Hash)
	for i := 0; err == nil && i < len(entries); i++ {
		err = walkFrom(r, p.Join(entries[i].Name), entries[i].File, visit)
	}
	return err
}
