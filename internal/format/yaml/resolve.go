package yaml

import (
	"slices"

	yamlv3 "gopkg.in/yaml.v3"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record/syntax"
	"github.com/stet-content/stet/internal/format/record/value"
)

// What a node, and a field copied by <<, count for towards the alias limit.
const (
	nodeCost  = 2
	mergeCost = 32
)

// resolve turns documents into one value. An alias shares its anchor's value,
// so an expansion is measured but never made.
func resolve(documents []*yamlv3.Node, limits content.Limits) (root *value.Value, duplicates, faults problem.List) {
	r := resolver{limits: limits}
	root = &value.Value{Kind: value.Map, Line: 1}
	if len(documents) == 1 {
		root = r.resolve(documents[0], 0)
	} else if len(documents) > 1 {
		root.Kind = value.List
		for _, y := range documents {
			root.Items = append(root.Items, r.resolve(y, 0))
		}
	}
	return root, r.duplicates, r.faults
}

// A resolver builds values from the library's nodes, within the limits.
type resolver struct {
	limits  content.Limits
	anchors map[*yamlv3.Node]anchored
	size    int64 // of everything so far, expanded
	deepest int   // the nesting so far, or within the anchored value being built
	stopped bool  // a limit was passed, so nothing more is built
	faults  problem.List

	duplicates problem.List
}

// An anchored value is one that aliases can name, with what each of them will cost.
type anchored struct {
	value  *value.Value
	size   int64
	height int // how many levels it nests
}

func (r *resolver) stop(p problem.Problem) {
	if !r.stopped {
		r.faults.Add(p)
	}
	r.stopped = true
}

func (r *resolver) checkDepth(depth, line int) {
	r.deepest = max(r.deepest, depth)
	if depth > r.limits.Nesting {
		r.stop(syntax.TooDeep(line, r.limits))
	}
}

func (r *resolver) addExpansion(size int64, line int) {
	r.size += size
	if r.size > r.limits.Aliases {
		r.stop(syntax.Invalid(line, "aliases expand past the limit of %s", syntax.ByteCount(r.limits.Aliases)).
			Try("use fewer aliases of aliases, or raise limits.aliases in server.yaml"))
	}
}

func (r *resolver) resolve(y *yamlv3.Node, depth int) *value.Value {
	switch {
	case r.stopped:
		return &value.Value{}
	case y.Kind == yamlv3.AliasNode:
		return r.alias(y, depth)
	case y.Anchor == "":
		return r.build(y, depth)
	}
	// An anchored value is measured apart from what surrounds it.
	size, deepest := r.size, r.deepest
	r.deepest = depth
	v := r.build(y, depth)
	if r.anchors == nil {
		r.anchors = map[*yamlv3.Node]anchored{}
	}
	r.anchors[y] = anchored{v, r.size - size, r.deepest - depth}
	r.deepest = max(r.deepest, deepest)
	return v
}

func (r *resolver) alias(y *yamlv3.Node, depth int) *value.Value {
	target, done := r.anchors[y.Alias]
	if !done {
		r.stop(syntax.Invalid(y.Line, "the alias *%s is inside the value that it names", y.Value).Try("write the value out instead"))
		return &value.Value{}
	}
	r.checkDepth(depth+target.height, y.Line)
	r.addExpansion(target.size, y.Line)
	v := *target.value
	v.Line = y.Line
	return &v
}

func (r *resolver) build(y *yamlv3.Node, depth int) *value.Value {
	v := &value.Value{Line: y.Line}
	r.size += nodeCost + int64(len(y.Value))
	switch y.Kind {
	case yamlv3.SequenceNode:
		r.checkDepth(depth+1, y.Line)
		v.Kind, v.Items = value.List, make([]*value.Value, len(y.Content))
		for i, item := range y.Content {
			v.Items[i] = r.resolve(item, depth+1)
		}
	case yamlv3.MappingNode:
		r.checkDepth(depth+1, y.Line)
		v.Kind, v.Pairs = value.Map, r.pairs(y, depth+1)
	default:
		v.Kind, v.Text = scalarKind(y), y.Value
	}
	return v
}

func (r *resolver) pairs(y *yamlv3.Node, depth int) []value.Pair {
	pairs := make([]value.Pair, 0, len(y.Content)/2)
	merge := -1 // the position of the << field
	for i := 0; i+1 < len(y.Content); i += 2 {
		key := y.Content[i]
		p := value.Pair{Key: r.key(key, depth), Line: key.Line, Value: r.resolve(y.Content[i+1], depth)}
		if key.Tag == "!!merge" && mergeSources(p.Value) != nil {
			merge = len(pairs)
		}
		pairs = append(pairs, p)
	}
	if r.stopped {
		return nil
	}
	r.duplicates = syntax.AppendDuplicates(r.duplicates, pairs)
	if merge >= 0 {
		return r.inherit(pairs, merge)
	}
	return pairs
}

func (r *resolver) key(y *yamlv3.Node, depth int) string {
	if y.Kind == yamlv3.ScalarNode && y.Anchor == "" {
		r.size += int64(len(y.Value))
		return y.Value
	}
	if key := r.resolve(y, depth); !key.IsCollection() {
		return key.Text
	}
	r.stop(syntax.Invalid(y.Line, "a map or a list stands where a field's name should be").
		Try("put text that starts with { or [ in quotes"))
	return ""
}

// mergeSources returns the maps that a << field names, or nil if it is something else.
func mergeSources(v *value.Value) []*value.Value {
	if v.Kind == value.Map {
		return []*value.Value{v}
	}
	if slices.ContainsFunc(v.Items, func(item *value.Value) bool { return item.Kind != value.Map }) {
		return nil
	}
	return v.Items
}

// inherit replaces the << field with the fields that the map does not set itself.
func (r *resolver) inherit(pairs []value.Pair, merge int) []value.Pair {
	taken := make(map[string]bool, len(pairs))
	for _, p := range pairs {
		taken[p.Key] = true
	}
	var inherited []value.Pair
	for _, source := range mergeSources(pairs[merge].Value) {
		r.addExpansion(mergeCost*int64(len(source.Pairs)), pairs[merge].Line)
		if r.stopped {
			return nil
		}
		for _, p := range source.Pairs {
			if !taken[p.Key] {
				taken[p.Key] = true
				inherited = append(inherited, p)
			}
		}
	}
	return slices.Replace(pairs, merge, merge+1, inherited...)
}
