package yaml

import (
	"strings"

	yamlv3 "gopkg.in/yaml.v3"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/record/syntax"
)

// This file is what a merge needs when its sides wrote one value in different
// shapes: it makes Language a syntax.BlockLanguage.

// FitsFlow reports whether the entries of a block could stand in brackets as they are.
func (Language) FitsFlow(n *syntax.Node) bool {
	if syntax.HasComment(n.Opening) {
		return false
	}
	for _, e := range n.Entries {
		if !valueFitsFlow(e.Node) || hasFlowSign(e.Key) || len(e.AllComments()) > 0 {
			return false
		}
	}
	return true
}

func valueFitsFlow(n *syntax.Node) bool {
	if n.Shape == syntax.Flow {
		return true
	}
	if n.Shape != syntax.Scalar || n.Text == "" {
		return false
	}
	quoted := n.Text[0] == '"' || n.Text[0] == '\''
	return quoted || !hasFlowSign(n.Text)
}

// hasFlowSign reports whether unquoted text has a character that is special in brackets.
func hasFlowSign(text string) bool { return strings.ContainsAny(text, ",[]{}?:\n") }

// EnterFlow fits an entry that had a line of its own to brackets. It drops the
// entry's comments.
func (Language) EnterFlow(e *syntax.Entry) {
	e.Gap = " "
	e.Comments = ""
	e.Sep = " "
	e.Trail = ""
	e.Foot = ""
	if e.Head == "-" {
		e.Head, e.Sep = "", ""
	}
}

// LeaveFlow fits an entry that stood in brackets to a line of its own.
func (Language) LeaveFlow(e *syntax.Entry, inMap bool) {
	e.Comments = ""
	for line := range strings.Lines(e.Gap + "\n" + e.Trail) {
		if syntax.HasComment(line) {
			e.Comments += syntax.Spaces(e.Indent) + strings.TrimSpace(line) + "\n"
		}
	}
	e.Gap = ""
	e.Trail = e.Foot // the comment after the comma now ends the line
	e.Foot = ""
	if !inMap {
		e.Head = "-"
	} else if !strings.HasSuffix(e.Head, ":") {
		e.Head += ":" // in brackets, a key without a value needs no colon
	}
	hasValue := e.Node.Text != "" || e.Node.Shape == syntax.Flow
	if e.Sep == "" && hasValue {
		e.Sep = " "
	}
}

// Respace repairs the space around e's value.
func (Language) Respace(e *syntax.Entry) { setNode(e, e.Node) }

// Reparse renews the meaning of a string whose source was merged.
func (Language) Reparse(n *syntax.Node, indent int) bool {
	// As the only item of a list, the string is read at the indent that it has in its file.
	list := syntax.Spaces(indent) + "- " + n.Text + "\n" + n.Lines
	documents, _ := parseDocuments(list, content.DefaultLimits())
	if len(documents) != 1 || len(documents[0].Content) != 1 {
		return false
	}
	item := documents[0].Content[0]
	if item.Kind != yamlv3.ScalarNode {
		return false
	}
	renewed := *libraryNode(n.Origin) // a copy, since the side's own tree shares it
	renewed.Value = item.Value
	n.Origin = origin{&renewed}
	return true
}
