//go:build !unix

package repo

import "os"

func readSmall(path string) ([]byte, error) { return os.ReadFile(path) }
