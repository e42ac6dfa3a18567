package record

import "strings"

// titleFields are where sites usually keep what a record is called, the likeliest first.
var titleFields = []string{"title", "name", "display_name", "label"}

// Title returns what people call a record, on one line, or "" if it does not say.
// Without a field for that, it is the heading that opens the body.
func (r *Record) Title() string {
	for _, field := range titleFields {
		value := r.Root.Get(field)
		if value == nil || value.IsCollection() || value.Kind == Null {
			continue
		}
		if title := oneLine(value.Text); title != "" {
			return title
		}
	}
	first, _, _ := strings.Cut(strings.TrimSpace(r.Body), "\n")
	if heading, found := strings.CutPrefix(first, "# "); found {
		return oneLine(heading)
	}
	return ""
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }
