package record

import (
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/record/syntax"
)

// A document is a file laid out for editing.
type document struct {
	*file
	root *syntax.Entry
}

func openDocument(path content.Path, data []byte, limits content.Limits) (document, error) {
	f, err := read(path, data, limits)
	if err != nil {
		return document{}, err
	}
	return f.layOut()
}

func (f *file) layOut() (document, error) {
	if len(f.nodes) > 1 {
		return document{}, invalid(f.nodes[1].Line, "the file holds %d YAML documents, so it has no fields", len(f.nodes)).
			At(f.path).Try("edit the file itself, or give each document its own file")
	}
	root, ok := syntax.Scan(f.yaml, f.rootNode())
	if !ok {
		return document{}, invalid(1, "the file's layout cannot be kept through an edit").At(f.path).Try("edit the file itself")
	}
	return document{f, root}, nil
}

func (f *file) rootNode() *yaml.Node {
	if len(f.nodes) == 0 {
		return nil
	}
	return f.nodes[0]
}

// bytes writes d in its file's form, unchecked.
func (d document) bytes() []byte {
	parts, form := d.sections, d.form
	parts.yaml = syntax.Write(d.root)
	// A body that starts like front matter needs real front matter above it.
	if d.path.IsMarkdown() && (parts.open == "" || parts.close == "") {
		parts.open, parts.close = "", ""
		if parts.yaml != "" || strings.HasPrefix(parts.body, "---") {
			parts.open, parts.close = "---\n", "---\n"
		}
	}
	text := parts.open + parts.yaml + parts.close + parts.body
	// To other readers, new block text without its last line end is another value.
	if form.Unended && parts.close == "" && d.root.EndsInText() && lastLine(text) != lastLine(d.text) {
		form.Unended = false
	}
	return form.Encode(text)
}

func lastLine(text string) string {
	return strings.TrimSpace(text[strings.LastIndexByte(strings.TrimSuffix(text, "\n"), '\n')+1:])
}

// verified writes d, and checks that the bytes mean what its tree does.
func (d document) verified() ([]byte, error) {
	data := d.bytes()
	again, err := read(d.path, data, d.limits)
	if err != nil {
		return nil, err
	}
	if len(again.nodes) > 1 || !written(d.root.Node).Equal(writtenYAML(again.rootNode())) || again.record.Body != d.bodyText() {
		return nil, invalid(0, "the change cannot be made without altering other values").At(d.path).Try("edit the file itself")
	}
	return data, nil
}

// written returns what n says in its own words: an alias is only a name, and <<
// is a field like any other.
func written(n *syntax.Node) *Value {
	if !n.IsCollection() {
		return writtenYAML(n.Origin)
	}
	if !n.IsMap {
		v := &Value{Kind: List, Items: make([]*Value, len(n.Entries))}
		for i, e := range n.Entries {
			v.Items[i] = written(e.Node)
		}
		return v
	}
	v := &Value{Kind: Map, Pairs: make([]Pair, len(n.Entries))}
	for i, e := range n.Entries {
		v.Pairs[i] = Pair{Key: e.Key, Value: written(e.Node)}
	}
	return v
}

func writtenYAML(y *yaml.Node) *Value {
	switch {
	case y == nil:
		return &Value{Kind: Map}
	case y.Kind == yaml.AliasNode:
		return &Value{Kind: alias, Text: y.Value}
	case y.Kind == yaml.SequenceNode:
		v := &Value{Kind: List, Items: make([]*Value, len(y.Content))}
		for i, item := range y.Content {
			v.Items[i] = writtenYAML(item)
		}
		return v
	case y.Kind == yaml.MappingNode:
		v := &Value{Kind: Map, Pairs: make([]Pair, len(y.Content)/2)}
		for i := range v.Pairs {
			v.Pairs[i] = Pair{Key: syntax.KeyText(y.Content[2*i]), Value: writtenYAML(y.Content[2*i+1])}
		}
		return v
	}
	return &Value{Kind: scalarKind(y), Text: y.Value}
}
