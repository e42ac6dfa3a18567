package yaml

import (
	"errors"
	"io"
	"strings"

	yamlv3 "gopkg.in/yaml.v3"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/lazy"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record/syntax"
	"github.com/stet-content/stet/internal/format/record/value"
)

// parseDocuments returns the root of each document that is not empty.
func parseDocuments(text string, limits content.Limits) ([]*yamlv3.Node, problem.List) {
	input, masked := maskForLibrary(text)
	decoder := yamlv3.NewDecoder(strings.NewReader(input))
	var roots []*yamlv3.Node
	for {
		var document yamlv3.Node
		err := decoder.Decode(&document)
		if errors.Is(err, io.EOF) {
			return roots, misreadings(text, roots)
		}
		if err != nil {
			return nil, problem.List{syntaxFault(text, err, decoder, limits)}
		}
		root := document.Content[0]
		if masked {
			unmask(root)
		}
		if !isEmpty(root) || root.Anchor != "" || root.Style != 0 {
			roots = append(roots, root)
		}
	}
}

// yaml.v3 follows YAML 1.1, in which three characters that word processors
// leave in text are line breaks and \/ is no escape. It also refuses the \u
// of a surrogate pair. All these pass through it as noncharacters, which Unicode
// sets aside for such use.
var (
	masker    = strings.NewReplacer("\u0085", "\uFDD0", "\u2028", "\uFDD1", "\u2029", "\uFDD2", `\\`, `\\`, `\/`, "\uFDD3")
	unmasker  = strings.NewReplacer("\uFDD0", "\u0085", "\uFDD1", "\u2028", "\uFDD2", "\u2029", "\uFDD3", `\/`, "\uFDD4", `\u`)
	usesMasks = lazy.Regexp(`(?i)[\x{FDD0}-\x{FDD4}]|\\u(0000)?FDD[0-4]`)
	version12 = lazy.Regexp(`(?m)\A((?:[ \t]*(?:#.*)?\r?\n)*%YAML[ \t]+1\.)2\b`)
)

// maskForLibrary rewrites what the library would misread, and a %YAML 1.2 line, which it
// refuses. If masked is true, the nodes that it reads need unmask.
func maskForLibrary(text string) (input string, masked bool) {
	if strings.Contains(text, "%YAML") {
		text = version12().ReplaceAllString(text, "${1}1")
	}
	maskPair := func(pair string, _ rune) string { return strings.ReplaceAll(pair, `\u`, "\uFDD4") }
	for _, awkward := range []string{"\u0085", "\u2028", "\u2029", `\/`, `\uD`, `\ud`} {
		if strings.Contains(text, awkward) && !usesMasks().MatchString(text) {
			return masker.Replace(syntax.ReplaceSurrogatePairs(text, maskPair)), true
		}
	}
	return text, false
}

// unmask puts the masked characters back in y and everything under it.
func unmask(y *yamlv3.Node) {
	if y.Style&yamlv3.DoubleQuotedStyle != 0 {
		y.Value = joinMaskedPairs(strings.ReplaceAll(y.Value, "\uFDD3", "/"))
	}
	y.Value = unmasker.Replace(y.Value)
	for _, child := range y.Content {
		unmask(child)
	}
}

// joinMaskedPairs replaces each masked surrogate pair with its character.
func joinMaskedPairs(text string) string {
	const maskedLength = len("\uFDD4D83D\uFDD4DE00")
	var out strings.Builder
	for {
		start := strings.Index(text, "\uFDD4")
		if start < 0 || start+maskedLength > len(text) {
			return out.String() + text
		}
		pair := unmasker.Replace(text[start : start+maskedLength])
		out.WriteString(text[:start])
		out.WriteString(syntax.ReplaceSurrogatePairs(pair, func(_ string, r rune) string { return string(r) }))
		text = text[start+maskedLength:]
	}
}

var number = lazy.Regexp(`^([-+]?(\.[0-9]+|[0-9]+(\.[0-9]*)?)([eE][-+]?[0-9]+)?|0o[0-7]+|0x[0-9a-fA-F]+|[-+]?\.(inf|Inf|INF)|\.(nan|NaN|NAN))$`)

// scalarKind applies the core schema, which yaml.v3's own tags do not follow.
func scalarKind(y *yamlv3.Node) value.Kind {
	if y.Style&yamlv3.TaggedStyle != 0 {
		switch y.Tag {
		case "!!null", "!!bool", "!!int", "!!float":
			return plainKind(y.Value)
		}
	}
	if y.Style != 0 {
		return value.String
	}
	return plainKind(y.Value)
}

// plainKind returns the type of a scalar that has no quotes.
func plainKind(text string) value.Kind {
	switch text {
	case "", "~", "null", "Null", "NULL":
		return value.Null
	case "true", "True", "TRUE", "false", "False", "FALSE":
		return value.Bool
	}
	// The first character rules out most text without the slower pattern.
	switch text[0] {
	case '0', '1', '2', '3', '4', '5', '6', '7', '8', '9', '-', '+', '.':
		if number().MatchString(text) {
			return value.Number
		}
	}
	return value.String
}
