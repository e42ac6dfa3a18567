package repo

import "strings"

func lookup(r Reader, tree Hash, p Path) (File, error) {
	file := File{tree, Folder}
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

func diff(r Reader, before, after Hash) ([]Change, error) {
	d := differ{reader: r}
	if err := d.folders("", before, after); err != nil {
		return nil, err
	}
	return d.changes, nil
}

type differ struct {
	reader  Reader
	changes []Change
}

func (d *differ) folders(dir Path, before, after Hash) error {
	if before == after {
		return nil
	}
	left, err := d.reader.Tree(before)
	if err != nil {
		return err
	}
	right, err := d.reader.Tree(after)
	for err == nil && len(left)+len(right) > 0 {
		switch {
		case len(left) > 0 && len(right) > 0 && left[0] == right[0]:
			left, right = left[1:], right[1:]
		case len(right) == 0 || len(left) > 0 && compareEntries(left[0], right[0]) < 0:
			err = d.entries(dir.Join(left[0].Name), left[0].File, File{})
			left = left[1:]
		case len(left) == 0 || compareEntries(left[0], right[0]) > 0:
			err = d.entries(dir.Join(right[0].Name), File{}, right[0].File)
			right = right[1:]
		default:
			err = d.entries(dir.Join(left[0].Name), left[0].File, right[0].File)
			left, right = left[1:], right[1:]
		}
	}
	return err
}

// entries never meets a file and a folder together, because they sort apart.
func (d *differ) entries(p Path, before, after File) error {
	if before.Mode == Folder || after.Mode == Folder {
		return d.folders(p, before.Hash, after.Hash)
	}
	d.changes = append(d.changes, Change{p, before, after})
	return nil
}
