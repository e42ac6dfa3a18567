package schema

import (
	"fmt"
	"slices"
	"strings"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"github.com/santhosh-tekuri/jsonschema/v6/kind"
	"golang.org/x/text/language"
	"golang.org/x/text/message"
)

var typeWords = map[string]string{
	"string": "text", "number": "a number", "integer": "a whole number", "boolean": "true or false",
	"array": "a list", "object": "a map", "null": "empty",
}

// describe words one violation. The common ones are put in an editor's terms,
// and the rest in the library's.
func describe(e *jsonschema.ValidationError) string {
	switch k := e.ErrorKind.(type) {
	case *kind.Type:
		want := make([]string, len(k.Want))
		for i, name := range k.Want {
			want[i] = typeWords[name]
		}
		return fmt.Sprintf("the value must be %s, but is %s", strings.Join(want, " or "), typeWords[k.Got])
	case *kind.Pattern:
		return fmt.Sprintf("the text %.60q does not match the pattern %s", k.Got, k.Want)
	case *kind.MinLength:
		return fmt.Sprintf("the text has length %d, and the least allowed is %d", k.Got, k.Want)
	case *kind.MaxLength:
		return fmt.Sprintf("the text has length %d, and the most allowed is %d", k.Got, k.Want)
	case *kind.MinItems:
		return fmt.Sprintf("the list has length %d, and the least allowed is %d", k.Got, k.Want)
	case *kind.MaxItems:
		return fmt.Sprintf("the list has length %d, and the most allowed is %d", k.Got, k.Want)
	case *kind.AnyOf:
		return describeChoice(e)
	case *kind.OneOf:
		if len(k.Subschemas) == 0 {
			return describeChoice(e)
		}
		return "the value fits several forms, and must fit exactly one"
	case *kind.AdditionalProperties:
		slices.Sort(k.Properties) // they come in a map's order
	}
	return strings.ReplaceAll(e.ErrorKind.LocalizedString(message.NewPrinter(language.English)), origin, "")
}

// describeChoice says why each of several allowed forms did not fit.
func describeChoice(e *jsonschema.ValidationError) string {
	const most = 5
	found := reasons(e, len(e.InstanceLocation))
	slices.Sort(found)
	if found = slices.Compact(found); len(found) > most {
		found = append(found[:most], "and more")
	}
	return "the value fits none of the allowed forms: " + strings.Join(found, "; ")
}

// reasons describes the leaves under e, with their place below depth.
func reasons(e *jsonschema.ValidationError, depth int) []string {
	var found []string
	for _, cause := range e.Causes {
		switch {
		case len(cause.Causes) > 0:
			found = append(found, reasons(cause, depth)...)
		case len(cause.InstanceLocation) > depth:
			found = append(found, strings.Join(cause.InstanceLocation[depth:], ".")+": "+describe(cause))
		default:
			found = append(found, describe(cause))
		}
	}
	return found
}
