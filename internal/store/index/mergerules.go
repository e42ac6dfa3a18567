package index

import (
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/record"
)

// MergeRules returns the rules by which two versions of the file at path merge.
func (t Tree) MergeRules(path content.Path) record.MergeRules {
	return record.MergeRules{Limits: t.Limits, Newest: t.Policy.TypeOf(path).Newest}
}
