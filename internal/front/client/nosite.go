package client

import (
	"os"
	"path/filepath"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/store/layout"
)

// NoSite says that dir is in no site, and points to one just below it if there is any.
func NoSite(dir string) problem.Problem {
	where := dir
	if dir == "." {
		where = "this folder"
	}
	refusal := problem.New(problem.Usage, "there is no site in %s or above it", where)
	entries, _ := os.ReadDir(dir) // a hint can do without
	for _, entry := range entries {
		if below := filepath.Join(dir, entry.Name()); entry.IsDir() && layout.Site(below).Exists() {
			return refusal.Try("there is one just below: add -C %s, or run: cd %[1]s", problem.Shell(below))
		}
	}
	return refusal.Try("name one with -C SITE, or make one with: %s", problem.Stet("init", "site", "--sample"))
}
