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

// A compiled is the outcome of compiling one schema.
type compiled struct {
	schema *schema.Schema // nil if there are faults
	faults problem.List
	files  map[content.Path]repo.File // all that it was built from
}

// compileAll returns the schemas that p names, as tree has them.
func (s *Schemas) compileAll(p *policy.Policy, tree index.Tree) map[content.Path]*compiled {
	all := map[content.Path]*compiled{}
	for _, t := range p.Types {
		if t.Schema != "" && all[t.Schema] == nil {
			all[t.Schema] = s.compile(t.Schema, tree)
		}
	}
	return all
}

func (s *Schemas) compile(path content.Path, tree index.Tree) *compiled {
	if known, ok := s.latest.Load(path); ok && known.(*compiled).matches(tree) {
		return known.(*compiled)
	}
	c := &compiled{files: map[content.Path]repo.File{}}
	var err error
	c.schema, err = schema.Compile(path, func(path content.Path) ([]byte, error) {
		// A missing file is recorded too, so that adding it compiles the schema again.
		file := tree.File(path)
		c.files[path] = file
		if !file.Mode.IsFile() {
			return nil, fs.ErrNotExist
		}
		return tree.Data(file), nil
	})
	c.faults = problem.From(err)
	// After a storage error, the outcome says nothing about these files.
	if tree.Err() == nil {
		s.latest.Store(path, c)
	}
	return c
}

// matches reports whether tree has the very files that c was built from.
func (c *compiled) matches(tree index.Tree) bool {
	for path, file := range c.files {
		if tree.File(path) != file {
			return false
		}
	}
	return true
}

// AdminOnly returns the test for the files that only an admin may change: the
// policy, its schemas, and the files that those refer to.
func (s *Schemas) AdminOnly(live index.Tree) func(content.Path) bool {
	rules := map[content.Path]bool{content.PolicyPath: true}
	for path, c := range s.compileAll(live.Policy, live) {
		rules[path] = true
		for file := range c.files {
			rules[file] = true
		}
	}
	return func(path content.Path) bool { return rules[path] }
}

// schemaFaults finds the ways in which a record fails its type's schema.
func (t *treeChecker) schemaFaults(e *index.Entry) []fault {
	c := t.schemas[e.Type.Schema]
	if c == nil || c.schema == nil {
		return nil
	}
	return faultsOf(c.schema.Check(e.Path, t.view.Fields(e), stetFields(e)...)...)
}

// stetFields are those that Stet reads or writes, which a schema need not allow for.
func stetFields(e *index.Entry) []string {
	if len(e.Type.ID) == 1 {
		return []string{policy.AccessField, e.Type.ID[0].Key}
	}
	return []string{policy.AccessField}
}

// brokenSchemas lists the faults of the schemas themselves.
func (t *treeChecker) brokenSchemas() problem.List {
	var list problem.List
	for _, c := range t.schemas {
		list.Add(c.faults...)
	}
	return list
}

// rulesFingerprint returns a text that changes whenever the policy or a schema
// asks something else of the records.
func (t *treeChecker) rulesFingerprint() string {
	text := t.view.Policy.Shape()
	for _, recordType := range t.view.Policy.Types {
		c := t.schemas[recordType.Schema]
		if c == nil {
			continue
		}
		for _, path := range slices.Sorted(maps.Keys(c.files)) {
			text += fmt.Sprintln(recordType.Name, path, c.files[path].Hash)
		}
	}
	return text
}
