package edit

import (
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/folder/attributes"
)

// CleanLineEnds gives the edits' files the line ends that .gitattributes asks for.
// A file that differs in nothing else is then no change.
func (ed *Editor) CleanLineEnds(edits []*Edit) {
	// The workspace's copy of the rules may be outdated, unless it is a draft.
	rules := attributes.NewTree(func(path content.Path) []byte {
		if ed.State.At(path) != nil || ed.State.From(path) != nil {
			return attributes.Read(ed.Work, path)
		}
		return attributes.Read(ed.Live, path)
	})
	for _, e := range edits {
		if e.Changes() {
			e.To.File = rules.Clean(ed.Batch, ed.Work, e.To.Path, e.To.File, e.before().File)
		}
	}
}
