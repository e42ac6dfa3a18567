package record

import (
	"errors"
	"io"
	"regexp"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record/syntax"
)

// parseYAML returns the root of each document that is not empty.
func parseYAML(text string, limits content.Limits) ([]*yaml.Node, problem.List) {
	input, disguised := disguise(text)
	decoder := yaml.NewDecoder(strings.NewReader(input))
	var roots []*yaml.Node
	for {
		var document yaml.Node
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			return roots, misreadings(text, roots)
		} else if err != nil {
			return nil, problem.List{syntaxFault(text, err, decoder, limits)}
		}
		root := document.Content[0]
		if disguised {
			reveal(root)
		}
		if !syntax.IsEmpty(root) || root.Anchor != "" || root.Style != 0 {
			roots = append(roots, root)
		}
	}
}

// yaml.v3 follows YAML 1.1, in which three characters that word processors
// leave in text are line breaks and \/ is no escape. They pass through it as
// noncharacters, which Unicode sets aside for such use.
var (
	hide         = strings.NewReplacer("\u0085", "\uFDD0", "\u2028", "\uFDD1", "\u2029", "\uFDD2", `\\`, `\\`, `\/`, "\uFDD3")
	show         = strings.NewReplacer("\uFDD0", "\u0085", "\uFDD1", "\u2028", "\uFDD2", "\u2029", "\uFDD3", `\/`)
	usesDisguise = regexp.MustCompile(`(?i)[\x{FDD0}-\x{FDD3}]|\\u(0000)?FDD[0-3]`)
	version12    = regexp.MustCompile(`(?m)\A((?:[ \t]*(?:#.*)?\r?\n)*%YAML[ \t]+1\.)2\b`)
)

func disguise(text string) (input string, disguised bool) {
	if strings.Contains(text, "%YAML") {
		text = version12.ReplaceAllString(text, "${1}1")
	}
	for _, awkward := range []string{"\u0085", "\u2028", "\u2029", `\/`} {
		if strings.Contains(text, awkward) && !usesDisguise.MatchString(text) {
			return hide.Replace(text), true
		}
	}
	return text, false
}

func reveal(y *yaml.Node) {
	if y.Style&yaml.DoubleQuotedStyle != 0 {
		y.Value = strings.ReplaceAll(y.Value, "\uFDD3", "/")
	}
	y.Value = show.Replace(y.Value)
	for _, child := range y.Content {
		reveal(child)
	}
}

var number = regexp.MustCompile(`^([-+]?(\.[0-9]+|[0-9]+(\.[0-9]*)?)([eE][-+]?[0-9]+)?|0o[0-7]+|0x[0-9a-fA-F]+|[-+]?\.(inf|Inf|INF)|\.(nan|NaN|NAN))$`)

// scalarKind applies the core schema, which yaml.v3's own tags do not follow.
func scalarKind(y *yaml.Node) Kind {
	if y.Style&yaml.TaggedStyle != 0 {
		switch y.Tag {
		case "!!null", "!!bool", "!!int", "!!float":
			return plainKind(y.Value)
		}
	}
	if y.Style != 0 {
		return String
	}
	return plainKind(y.Value)
}

func plainKind(text string) Kind {
	switch text {
	case "", "~", "null", "Null", "NULL":
		return Null
	case "true", "True", "TRUE", "false", "False", "FALSE":
		return Bool
	}
	if c := text[0]; (c >= '0' && c <= '9' || c == '-' || c == '+' || c == '.') && number.MatchString(text) {
		return Number
	}
	return String
}
