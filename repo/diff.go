package repo

func diff(r Reader, before, after Hash) ([]Change, error) {
	d := differ{reader: r}
	if err := d.compareFolders("", before, after); err != nil {
		return nil, err
	}
	return d.changes, nil
}

// A differ collects the changes between two trees.
type differ struct {
	reader  Reader
	changes []Change
}

// compareFolders goes through two sorted lists of entries side by side.
func (d *differ) compareFolders(dir Path, before, after Hash) error {
	if before == after {
		return nil
	}
	left, err := d.reader.Tree(before)
	if err != nil {
		return err
	}
	right, err := d.reader.Tree(after)
	for err == nil && len(left)+len(right) > 0 {
		if len(left) > 0 && len(right) > 0 && left[0] == right[0] {
			left, right = left[1:], right[1:]
			continue
		}
		switch order := compareFirst(left, right); {
		case order < 0: // deleted
			err = d.compareFiles(dir.Join(left[0].Name), left[0].File, File{})
			left = left[1:]
		case order > 0: // added
			err = d.compareFiles(dir.Join(right[0].Name), File{}, right[0].File)
			right = right[1:]
		default:
			err = d.compareFiles(dir.Join(left[0].Name), left[0].File, right[0].File)
			left, right = left[1:], right[1:]
		}
	}
	return err
}

// compareFirst orders two lists by their first entries. An empty list comes last.
func compareFirst(left, right []Entry) int {
	switch {
	case len(right) == 0:
		return -1
	case len(left) == 0:
		return 1
	}
	return compareEntries(left[0], right[0])
}

// compareFiles records a difference at p. It is never given a file and a folder
// together, because their names sort apart.
func (d *differ) compareFiles(p Path, before, after File) error {
	if before.Mode == Folder || after.Mode == Folder {
		return d.compareFolders(p, before.Hash, after.Hash)
	}
	d.changes = append(d.changes, Change{Path: p, Old: before, New: after})
	return nil
}
