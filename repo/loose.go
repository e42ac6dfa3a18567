package repo

import (
	"bufio"
	"errors"
	"io"
	"io/fs"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/go-git/go-git/v5/plumbing"

	"github.com/stet-content/stet/internal/base/disk"
)

var errBadHeader = errors.New("the object's header is malformed")

func loosePath(objects string, h Hash) string {
	name := h.String()
	return filepath.Join(objects, name[:2], name[2:])
}

// readLoose returns a loose object's size and, if asked, its content.
func readLoose(path string, withContent bool) (o object, size int64, err error) {
	file, length, err := openSized(path)
	if err != nil {
		return object{}, 0, err
	}
	defer func() { _ = file.Close() }()
	in := inflaters.Get().(*inflater)
	defer inflaters.Put(in)
	in.seek(file, 0, length)
	if err := in.start(); err != nil {
		return object{}, 0, err
	}
	o.kind, size, err = readLooseHeader(in.plain)
	if err == nil && withContent {
		o.data, err = in.readAll(size)
	}
	return o, size, err
}

// readLooseHeader reads "<type> <size>\x00", a byte at a time so as to take no content.
func readLooseHeader(r io.Reader) (plumbing.ObjectType, int64, error) {
	var header [32]byte
	for i := range header {
		if _, err := io.ReadFull(r, header[i:i+1]); err != nil {
			return 0, 0, err
		}
		if header[i] == 0 {
			kindText, sizeText, _ := strings.Cut(string(header[:i]), " ")
			kind, kindErr := plumbing.ParseObjectType(kindText)
			size, sizeErr := strconv.ParseInt(sizeText, 10, 64)
			if kindErr != nil || sizeErr != nil || size < 0 {
				break
			}
			return kind, size, nil
		}
	}
	return 0, 0, errBadHeader
}

// writeLoose writes an object to a temporary file, and syncs it.
func writeLoose(file *disk.File, o *stagedObject) error {
	buffered := bufio.NewWriterSize(file, min(len(o.data)+128, writeBuffer))
	if err := deflate(buffered, o.header(), o.object); err != nil {
		return err
	}
	if err := buffered.Flush(); err != nil {
		return err
	}
	return file.Finish()
}

// moveLoose gives an object its real name. The caller syncs its folders.
func moveLoose(file *disk.File, path string) (err error) {
	// git removes the folder whenever it has packed everything in it.
	for range maxAttempts {
		if err = file.MoveTo(path); !errors.Is(err, fs.ErrNotExist) {
			break
		}
		if err := disk.Mkdir(filepath.Dir(path), folderPerm); err != nil && !errors.Is(err, fs.ErrExist) {
			return err
		}
	}
	return err
}
