package merge

import (
	"cmp"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/folder/attributes"
	"github.com/stet-content/stet/repo"
)

// CleanLineEnds gives the merged files the line ends that the result's .gitattributes
// files ask for. A draft may be older than those, or have been carried under other ones.
func (p *Plan) CleanLineEnds() error {
	result := p.Live.Other(p.Tree)
	rules := attributes.NewTree(func(path content.Path) []byte { return attributes.Read(result, path) })
	cleaned := map[content.Path]repo.File{}
	for _, o := range p.Outcomes {
		if o.Blocked() || o.Idle() {
			continue
		}
		var old repo.File
		if o.Live != nil {
			old = o.Live.File
		}
		if file := rules.Clean(p.batch, result, o.Result.Path, o.Result.File, old); file != o.Result.File {
			o.Result.File = file
			cleaned[o.Result.Path] = file
		}
	}
	if len(cleaned) == 0 {
		return p.Live.Err()
	}
	tree, err := p.batch.EditTree(p.Tree, cleaned)
	p.Tree = tree
	p.result = nil
	return cmp.Or(p.Live.Err(), err)
}
