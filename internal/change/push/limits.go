package push

import (
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/repo"
)

// A few small trees that each name the next many times describe more files than any memory holds.
const (
	maxFiles = 1_000_000
	maxDepth = 512
)

// boundedDiff compares two trees, but first counts the files that it would have to list.
func boundedDiff(objects repo.Reader, from, to repo.Hash) ([]repo.Change, error) {
	counter := fileCounter{objects: objects, counted: map[treePair]int{}}
	for _, trees := range []treePair{{from, to}, {to, from}} {
		if _, err := counter.count(trees, 0); err != nil {
			return nil, err
		}
	}
	return objects.Diff(from, to)
}

type treePair struct{ from, to repo.Hash }

// A fileCounter counts each pair of trees once, however often it is named.
type fileCounter struct {
	objects repo.Reader
	counted map[treePair]int
}

// count returns how many files and folders, at any depth, are new or different in trees.to.
func (c fileCounter) count(trees treePair, depth int) (int, error) {
	if total, ok := c.counted[trees]; ok {
		return total, nil
	}
	if depth > maxDepth {
		return 0, problem.New(problem.Invalid, "the push has folders over the limit of %d deep", maxDepth).Try("nest them less deeply")
	}
	oldFiles, err := c.filesByName(trees.from)
	if err != nil {
		return 0, err
	}
	entries, err := c.objects.Tree(trees.to)
	if err != nil {
		return 0, err
	}
	total := 0
	for _, entry := range entries {
		old := oldFiles[entry.Name]
		if old == entry.File {
			continue
		}
		total++
		if entry.Mode == repo.Folder {
			subtrees := treePair{to: entry.Hash}
			if old.Mode == repo.Folder {
				subtrees.from = old.Hash
			}
			below, err := c.count(subtrees, depth+1)
			if err != nil {
				return 0, err
			}
			total += below
		}
		if total > maxFiles {
			return 0, problem.New(problem.Invalid, "the push changes more than the limit of %d files", maxFiles).Try("push them in parts")
		}
	}
	c.counted[trees] = total
	return total, nil
}

func (c fileCounter) filesByName(tree repo.Hash) (map[string]repo.File, error) {
	entries, err := c.objects.Tree(tree)
	files := make(map[string]repo.File, len(entries))
	for _, entry := range entries {
		files[entry.Name] = entry.File
	}
	return files, err
}
