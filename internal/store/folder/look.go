package folder

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"runtime"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/repo"
)

// A sight is what was found under one name.
type sight struct {
	file    repo.File // zero for nothing, a folder or a refusal
	data    []byte    // nil if the signature vouched for the file
	sig     signature // zero unless it can stand for the file
	isDir   bool
	busy    bool // open for writing; only set if asked for
	refusal *problem.Problem
}

// is reports whether the sight is of exactly f. A folder counts as no file.
func (s sight) is(f repo.File) bool { return s.refusal == nil && s.file == f }

// A query says what may be found at a path, so that less has to be read.
type query struct {
	path    content.Path
	had     entry
	want    repo.File
	writers bool // find out whether anyone has the file open for writing
}

var errChanging = errors.New("it keeps changing")

// lookAt examines the path of q.
func (m *mirror) lookAt(ds *dirs, q query) sight {
	d, err := ds.find(q.path.Dir())
	if isAbsent(err) {
		return sight{}
	} else if err != nil {
		return unreadable(q.path, err)
	}
	return m.look(d, q.path.Name(), q)
}

// look examines one name in d, and tries again if it changes meanwhile.
func (m *mirror) look(d *dir, name string, q query) sight {
	for attempt := 1; ; attempt++ {
		info, err := d.Lstat(name)
		if isAbsent(err) {
			return sight{}
		} else if err != nil {
			return unreadable(q.path, err)
		}
		s, err := m.examine(d, name, info, q)
		if err == nil {
			return s
		}
		if attempt == 5 || errors.Is(err, fs.ErrPermission) {
			return unreadable(q.path, err)
		}
	}
}

func (m *mirror) examine(d *dir, name string, info fs.FileInfo, q query) (s sight, err error) {
	sig, now := signatureOf(info), time.Now()
	switch {
	case info.IsDir():
		return sight{isDir: true}, nil
	case sig == q.had.sig:
		return sight{file: q.had.base, sig: sig}, nil
	case info.Mode()&fs.ModeSymlink != 0:
		var target string
		target, err = d.Readlink(name)
		s.data, s.file.Mode = []byte(target), repo.Symlink
	case !info.Mode().IsRegular():
		return refuse(problem.New(problem.Invalid, "a socket, pipe or device cannot be content").
			At(q.path).Try("remove it, or name it in .gitignore")), nil
	case m.tooLarge(info.Size(), q):
		limit, setting := m.Limits.Size(q.path)
		return refuse(problem.New(problem.Invalid, "the file has %d bytes, over the limit of %d", info.Size(), limit).
			At(q.path).Try("make it smaller, name it in .gitignore, or raise limits.%s in server.yaml", setting)), nil
	default:
		s.data, s.busy, err = read(d, name, info, q.writers)
		s.file.Mode = modeOf(info, q.had.base)
	}
	s.file.Hash = repo.HashBlob(s.data)
	if sig.settled(now) {
		s.sig = sig
	}
	return s, err
}

// tooLarge lets through a file that may be one Stet wrote under a higher limit.
func (m *mirror) tooLarge(size int64, q query) bool {
	if limit, _ := m.Limits.Size(q.path); size <= limit {
		return false
	}
	for _, f := range []repo.File{q.had.base, q.want} {
		if known, err := m.Objects.Size(f.Hash); !f.IsZero() && err == nil && known == size {
			return false
		}
	}
	return true
}

// read returns the file that info describes, and no more than its size.
func read(d *dir, name string, info fs.FileInfo, writers bool) (data []byte, busy bool, err error) {
	file, err := d.OpenFile(name, os.O_RDONLY|noWait, 0)
	if err != nil {
		return nil, false, err
	}
	defer func() { _ = file.Close() }()
	busy = writers && hasWriters(file)
	opened, err := file.Stat()
	if err != nil {
		return nil, false, err
	}
	if !os.SameFile(info, opened) || opened.Size() != info.Size() {
		return nil, false, errChanging
	}
	data = make([]byte, info.Size())
	_, err = io.ReadFull(file, data)
	return data, busy, err
}

func modeOf(info fs.FileInfo, base repo.File) repo.Mode {
	noExecutableBit := runtime.GOOS == "windows"
	if info.Mode()&0o100 != 0 || noExecutableBit && base.Mode == repo.Executable {
		return repo.Executable
	}
	return repo.Regular
}

// blank reports whether s is what a power cut leaves of a file never synced.
func (s sight) blank() bool {
	return s.data != nil && len(bytes.Trim(s.data, "\x00")) == 0
}

// expendable reports whether deleting the file would lose nothing.
func (m *mirror) expendable(s sight) bool {
	if s.file.IsZero() {
		return false
	}
	_, err := m.Objects.Size(s.file.Hash)
	return err == nil || s.blank()
}

func refuse(p problem.Problem) sight { return sight{refusal: &p} }

func unreadable(p content.Path, err error) sight {
	if detail, ok := errors.AsType[*fs.PathError](err); ok {
		err = detail.Err
	}
	return refuse(problem.New(problem.Invalid, "cannot be read: %v", err).
		At(p).Try("make it readable, or remove it"))
}
