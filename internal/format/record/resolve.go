package record

import (
	"slices"

	"gopkg.in/yaml.v3"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
)

// What a node, and a field copied by <<, count for towards the alias limit.
const (
	nodeCost  = 2
	mergeCost = 32
)

// resolve turns documents into one value. An alias shares its anchor's value,
// so an expansion is measured but never made.
func resolve(documents []*yaml.Node, limits content.Limits) (*Value, problem.List) {
	r := resolver{limits: limits}
	root := &Value{Kind: Map, Line: 1}
	if len(documents) == 1 {
		root = r.value(documents[0], 0)
	} else if len(documents) > 1 {
		root.Kind = List
		for _, y := range documents {
			root.Items = append(root.Items, r.value(y, 0))
		}
	}
	return root, r.faults
}

type resolver struct {
	limits  content.Limits
	anchors map[*yaml.Node]anchored
	size    int64 // of everything so far, expanded
	deepest int
	stopped bool
	faults  problem.List
}

type anchored struct {
	value  *Value
	size   int64
	height int
}

func (r *resolver) stop(p problem.Problem) {
	if !r.stopped {
		r.faults.Add(p)
	}
	r.stopped = true
}

func (r *resolver) reach(depth, line int) {
	r.deepest = max(r.deepest, depth)
	if depth > r.limits.Nesting {
		r.stop(tooDeep(line, r.limits))
	}
}

func (r *resolver) expand(size int64, line int) {
	if r.size += size; r.size > r.limits.Aliases {
		r.stop(invalid(line, "aliases expand past the limit of %s", byteCount(r.limits.Aliases)).
			Try("use fewer aliases of aliases, or raise limits.aliases in server.yaml"))
	}
}

func (r *resolver) value(y *yaml.Node, depth int) *Value {
	switch {
	case r.stopped:
		return &Value{}
	case y.Kind == yaml.AliasNode:
		return r.alias(y, depth)
	case y.Anchor == "":
		return r.build(y, depth)
	}
	size, deepest := r.size, r.deepest
	r.deepest = depth
	v := r.build(y, depth)
	if r.anchors == nil {
		r.anchors = map[*yaml.Node]anchored{}
	}
	r.anchors[y] = anchored{v, r.size - size, r.deepest - depth}
	r.deepest = max(r.deepest, deepest)
	return v
}

func (r *resolver) alias(y *yaml.Node, depth int) *Value {
	target, done := r.anchors[y.Alias]
	if !done {
		r.stop(invalid(y.Line, "the alias *%s is inside the value that it names", y.Value).Try("write the value out instead"))
		return &Value{}
	}
	r.reach(depth+target.height, y.Line)
	r.expand(target.size, y.Line)
	v := *target.value
	v.Line = y.Line
	return &v
}

func (r *resolver) build(y *yaml.Node, depth int) *Value {
	v := &Value{Line: y.Line}
	r.size += nodeCost + int64(len(y.Value))
	switch y.Kind {
	case yaml.SequenceNode:
		r.reach(depth+1, y.Line)
		v.Kind, v.Items = List, make([]*Value, len(y.Content))
		for i, item := range y.Content {
			v.Items[i] = r.value(item, depth+1)
		}
	case yaml.MappingNode:
		r.reach(depth+1, y.Line)
		v.Kind, v.Pairs = Map, r.pairs(y, depth+1)
	default:
		v.Kind, v.Text = scalarKind(y), y.Value
	}
	return v
}

func (r *resolver) pairs(y *yaml.Node, depth int) []Pair {
	pairs := make([]Pair, 0, len(y.Content)/2)
	merge := -1
	for i := 0; i+1 < len(y.Content); i += 2 {
		key := y.Content[i]
		p := Pair{Key: r.key(key, depth), Line: key.Line, Value: r.value(y.Content[i+1], depth)}
		if key.Tag == "!!merge" && mergeSources(p.Value) != nil {
			merge = len(pairs)
		}
		pairs = append(pairs, p)
	}
	if r.stopped {
		return nil
	}
	r.checkKeys(pairs)
	if merge >= 0 {
		return r.inherit(pairs, merge)
	}
	return pairs
}

func (r *resolver) key(y *yaml.Node, depth int) string {
	if y.Kind == yaml.ScalarNode && y.Anchor == "" {
		r.size += int64(len(y.Value))
		return y.Value
	}
	if key := r.value(y, depth); !key.isCollection() {
		return key.Text
	}
	r.stop(invalid(y.Line, "a map or a list stands where a field's name should be").
		Try("put text that starts with { or [ in quotes"))
	return ""
}

func (r *resolver) checkKeys(pairs []Pair) {
	const worthAMap = 16
	var seen map[string]int
	if len(pairs) > worthAMap {
		seen = make(map[string]int, len(pairs))
	}
	for i, p := range pairs {
		first, repeated := seen[p.Key]
		if seen == nil {
			first = slices.IndexFunc(pairs[:i], func(q Pair) bool { return q.Key == p.Key })
			repeated = first >= 0
		} else if !repeated {
			seen[p.Key] = i
		}
		if repeated {
			const mostReported = 20
			r.faults.Add(invalid(p.Line, "duplicate key %q, first used on line %d", p.Key, pairs[first].Line).
				Try("remove or rename one of the two"))
			if r.stopped = len(r.faults) >= mostReported; r.stopped {
				return
			}
		}
	}
}

// mergeSources returns the maps that a << field names, or nil if it is something else.
func mergeSources(v *Value) []*Value {
	if v.Kind == Map {
		return []*Value{v}
	}
	if slices.ContainsFunc(v.Items, func(item *Value) bool { return item.Kind != Map }) {
		return nil
	}
	return v.Items
}

// inherit replaces the << field with the fields that the map does not set itself.
func (r *resolver) inherit(pairs []Pair, merge int) []Pair {
	taken := make(map[string]bool, len(pairs))
	for _, p := range pairs {
		taken[p.Key] = true
	}
	var inherited []Pair
	for _, source := range mergeSources(pairs[merge].Value) {
		if r.expand(mergeCost*int64(len(source.Pairs)), pairs[merge].Line); r.stopped {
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
