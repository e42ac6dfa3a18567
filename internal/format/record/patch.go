package record

import (
	"encoding/json"
	"regexp"
	"slices"
	"strconv"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record/value"
)

// A Patch is a JSON merge patch (RFC 7396) of a record's fields.
type Patch struct{ object *Value }

// ParsePatch reads well-formed JSON, which must be an object.
func ParsePatch(data []byte) (Patch, error) {
	object, err := value.FromJSON(data)
	if err != nil || object.Kind != Map {
		return Patch{}, problem.New(problem.Usage, "a patch must be a JSON object").
			Try(`send the fields to change, as in {"title": "New", "draft": null}`)
	}
	return Patch{object}, nil
}

// Edits returns what to set and then unset in a record with these fields, in the
// patch's order. Each is as deep as it can be, so that the text around it stays.
func (p Patch) Edits(fields *Value) (set []Assignment, unset []Field, err error) {
	var e patchEdits
	e.merge(nil, fields, p.object)
	return e.set, e.unset, e.problems.Err()
}

type patchEdits struct {
	set      []Assignment
	unset    []Field
	problems problem.List
}

// merge applies an object's members to target, which is a map at field, or nil.
func (e *patchEdits) merge(field Field, target, object *Value) {
	for _, member := range object.Pairs {
		at, old := field.Key(member.Key), target.Get(member.Key)
		switch patch := member.Value; {
		case patch.Kind == Null:
			e.unset = append(e.unset, at)
		case patch.Kind != Map:
			e.assign(at, patch)
		case old == nil || old.Kind == Null:
			e.create(at, withoutNulls(patch))
		case old.Kind == Map:
			e.merge(at, old, patch)
		default:
			e.assign(at, withoutNulls(patch))
		}
	}
}

// create adds a map leaf by leaf, so that it is laid out as the file's other maps are.
func (e *patchEdits) create(field Field, v *Value) {
	if len(v.Pairs) == 0 {
		e.assign(field, v)
	}
	for _, member := range v.Pairs {
		e.create(field.Key(member.Key), member.Value)
	}
}

func (e *patchEdits) assign(field Field, v *Value) {
	if v.Kind == String {
		e.set = append(e.set, Assignment{field, Text(v.Text)})
		return
	}
	literal, err := YAML(asYAML(v.AppendJSON(nil)))
	if err != nil {
		e.problems.Add(problem.New(problem.Usage, "%s", problem.From(err)[0].Message).In(field.String(), 0))
	}
	e.set = append(e.set, Assignment{field, literal})
}

// withoutNulls drops the null members of a map, and of the maps in it. A list is a value, and keeps its own.
func withoutNulls(v *Value) *Value {
	if v.Kind != Map {
		return v
	}
	pairs := slices.DeleteFunc(slices.Clone(v.Pairs), func(p Pair) bool { return p.Value.Kind == Null })
	for i := range pairs {
		pairs[i].Value = withoutNulls(pairs[i].Value)
	}
	return &Value{Kind: Map, Pairs: pairs}
}

var jsonString = regexp.MustCompile(`"(?:[^"\\]|\\.)*"`)

// asYAML quotes JSON's strings afresh, as JSON allows characters in them that YAML does not.
func asYAML(compact []byte) string {
	return string(jsonString.ReplaceAllFunc(compact, func(quoted []byte) []byte {
		var text string
		_ = json.Unmarshal(quoted, &text) // the whole was valid JSON
		return strconv.AppendQuote(nil, text)
	}))
}
