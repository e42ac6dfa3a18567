//go:build unix

package repo

import (
	"bytes"
	"errors"
	"os"
	"syscall"
)

// readSmall is os.ReadFile for a file of one line, in three system calls where
// that makes ten. Every request reads refs.
func readSmall(path string) ([]byte, error) {
	fd, err := syscall.Open(path, syscall.O_RDONLY|syscall.O_CLOEXEC, 0)
	if errors.Is(err, syscall.ENOENT) {
		return nil, &os.PathError{Op: "open", Path: path, Err: err}
	}
	if err != nil {
		return os.ReadFile(path)
	}
	data := make([]byte, 64)
	n, err := syscall.Read(fd, data)
	_ = syscall.Close(fd)
	// Anything unusual, such as a longer file, is left to the general code.
	if err != nil || n == len(data) || !bytes.HasSuffix(data[:n], []byte("\n")) {
		return os.ReadFile(path)
	}
	return data[:n], nil
}
