package check

import (
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/store/index"
)

// skippedFiles gathers the files that a type's rules pass over only because the
// policy has no content key, to warn of them once for each type.
type skippedFiles struct {
	view  *index.View
	types []content.TypeName
	paths map[content.TypeName][]content.Path
}

func allSkipped(view *index.View) skippedFiles {
	skipped := skippedFiles{view: view}
	for path, file := range view.Files("") {
		skipped.add(view.Describe(path, file))
	}
	return skipped
}

// add notes e if it is such a file. e may be nil.
func (s *skippedFiles) add(e *index.Entry) {
	if e == nil || e.Record || !e.File.Mode.IsFile() {
		return
	}
	data := func() []byte { return s.view.Data(e.File) }
	if !s.view.Policy.RulesSkip(e.Path, data) {
		return
	}
	if s.paths == nil {
		s.paths = map[content.TypeName][]content.Path{}
	}
	name := e.Type.Name
	if s.paths[name] == nil {
		s.types = append(s.types, name)
	}
	s.paths[name] = append(s.paths[name], e.Path)
}

func (s *skippedFiles) warnings() problem.List {
	var list problem.List
	for _, name := range s.types {
		paths := s.paths[name]
		what := "this file, which is not a record"
		if len(paths) > 1 {
			what = "this and " + problem.Count(len(paths)-1, "other file") + ", which are not records"
		}
		list.Add(problem.New(problem.Invalid, "the rules of type %s skip %s", name, what).At(paths[0]).
			Try("to have such files checked, add the key content to stet.yaml; for a proposal, run: %s", problem.Stet("check", "--suggest")))
	}
	return list
}
