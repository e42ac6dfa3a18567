package ignore

import (
	"os"
	"path/filepath"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/repo"
)

// A Tree answers for any path in a tree of files, such as a commit's.
type Tree struct {
	read  func(content.Path) []byte
	rules map[content.Path]*Rules
}

// Files are the files of a commit.
type Files interface {
	File(content.Path) repo.File
	Data(repo.File) []byte
}

// InTree returns the rules that the .gitignore files among files make.
func InTree(files Files) *Tree {
	return newTree(func(p content.Path) []byte {
		if file := files.File(p); file.Mode.IsFile() {
			return files.Data(file)
		}
		return nil
	})
}

// InFolder returns the rules that the .gitignore files under dir make.
func InFolder(dir string) *Tree {
	return newTree(func(p content.Path) []byte {
		data, _ := os.ReadFile(filepath.Join(dir, filepath.FromSlash(string(p)))) // most folders have none
		return data
	})
}

// newTree takes a function that returns the .gitignore file at a path, or nil.
func newTree(read func(content.Path) []byte) *Tree {
	return &Tree{read: read, rules: map[content.Path]*Rules{}}
}

func (t *Tree) rulesOf(folder content.Path) *Rules {
	if t.rules[folder] == nil {
		var above *Rules
		if folder != "" {
			above = t.rulesOf(folder.Dir())
		}
		t.rules[folder] = above.Enter(folder, func() []byte { return t.read(folder.Join(FileName)) })
	}
	return t.rules[folder]
}

// Excludes reports whether a new file at p is not content.
func (t *Tree) Excludes(p content.Path) bool { return t.rulesOf(p.Dir()).Excludes(p, false) }

// LeftByTool returns the outermost of the file p and its folders that a tool
// has left and no "!" line asks for, or "" if there is none.
func (t *Tree) LeftByTool(p content.Path) content.Path {
	var outermost content.Path
	for at := p; at != ""; at = at.Dir() {
		isDir := at != p
		if IsLeftByTool(at.Name(), isDir) && !t.rulesOf(at.Dir()).asksFor(at, isDir) {
			outermost = at
		}
	}
	return outermost
}
