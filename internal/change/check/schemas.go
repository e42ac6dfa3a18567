package check

import (
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"sync"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/rules/policy"
	"github.com/stet-content/stet/internal/rules/schema"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/repo"
)

// Schemas remembers compiled schemas for as long as their files stay the same.
// The zero value is ready, and it is safe for concurrent use.
type Schemas struct {
	latest sync.Map // content.Path to *compiled
}

type compiled struct {
	schema *schema.Schema
	faults problem.List
	files  map[content.Path]repo.File // all that it was built from
}

func (s *Schemas) of(p *policy.Policy, tree index.Tree) map[content.Path]*compiled {
	all := map[content.Path]*compiled{}
	for _, t := range p.Types {
		if t.Schema != "" && all[t.Schema] == nil {
			all[t.Schema] = s.compile(t.Schema, tree)
		}
	}
	return all
}

func (s *Schemas) compile(path content.Path, tree index.Tree) *compiled {
	if known, ok := s.latest.Load(path); ok && known.(*compiled).current(tree) {
		return known.(*compiled)
	}
	c := &compiled{files: map[content.Path]repo.File{}}
	var err error
	c.schema, err = schema.Compile(path, func(path content.Path) ([]byte, error) {
		if c.files[path] = tree.File(path); !c.files[path].Mode.IsFile() {
			return nil, fs.ErrNotExist
		}
		return tree.Data(c.files[path]), nil
	})
	if c.faults = problem.From(err); tree.Err() == nil {
		s.latest.Store(path, c)
	}
	return c
}

func (c *compiled) current(tree index.Tree) bool {
	for path, file := range c.files {
		if tree.File(path) != file {
			return false
		}
	}
	return true
}

// Rules returns the test for the files that only an admin may change: the
// policy, its schemas, and the files that those refer to.
func (s *Schemas) Rules(live index.Tree) func(content.Path) bool {
	rules := map[content.Path]bool{content.PolicyPath: true}
	for path, c := range s.of(live.Policy, live) {
		rules[path] = true
		for file := range c.files {
			rules[file] = true
		}
	}
	return func(path content.Path) bool { return rules[path] }
}

func (f *files) schemaFaults() problem.List {
	var list problem.List
	for _, c := range f.schemas {
		list.Add(c.faults...)
	}
	return list
}

// rules returns a text that changes whenever what is asked of the records does.
func (f *files) rules() string {
	text := f.view.Policy.Shape()
	for _, t := range f.view.Policy.Types {
		if c := f.schemas[t.Schema]; c != nil {
			for _, path := range slices.Sorted(maps.Keys(c.files)) {
				text += fmt.Sprintln(t.Name, path, c.files[path].Hash)
			}
		}
	}
	return text
}
