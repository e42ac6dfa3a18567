package record

import (
	"fmt"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/record/syntax"
)

// DuplicateKeys names each key that occurs again in its map, in a file that has no other fault.
func DuplicateKeys(path content.Path, data []byte, limits content.Limits) (names []string) {
	d, err := openForMerge(path, data, limits)
	if err != nil || d.parsed.Duplicates == nil {
		return nil
	}
	d.root.Walk(func(e *syntax.Entry) {
		if strings.Contains(e.Key, duplicateMark) {
			names = append(names, e.Key)
		}
	})
	return names
}

const duplicateMark = " (duplicate "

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
				field.Key = fmt.Sprintf("%s%s%d)", key, duplicateMark, below[key])
			}
			below[key]++
		}
	})
}
