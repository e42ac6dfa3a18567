package record

import (
	"fmt"
	"slices"

	"github.com/stet-content/stet/internal/format/record/syntax"
)

// numberDuplicates renames the entries under root whose key occurs again further
// down in their map, so that a merge can tell them apart. Most programs use the
// last one, so that keeps its name. The text does not change.
func numberDuplicates(root *syntax.Entry) {
	root.Walk(func(e *syntax.Entry) {
		if !e.Node.IsMap {
			return
		}
		below := map[string]int{}
		for _, field := range slices.Backward(e.Node.Entries) {
			key := field.Key
			if below[key] > 0 {
				field.Key = fmt.Sprintf("%s (duplicate %d)", key, below[key])
			}
			below[key]++
		}
	})
}
