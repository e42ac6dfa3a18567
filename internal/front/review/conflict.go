package review

import (
	"fmt"
	"strings"

	"github.com/stet-content/stet/workspace"
)

// A conflict is one choice to make: a clash within a field, or else the whole
// field. It has each side's text, marked against the base that they share.
type conflict struct {
	Field, Label string
	// Clash is its number among the field's, or 0 for the whole field. Where says where it is.
	Clash                   int
	Where                   string
	Base                    string
	Live, Workspace         cell
	TakeLive, TakeWorkspace bool
	// Writable says that new text may replace both sides. Text is what to start from.
	Writable bool
	Text     string
}

// choicesIn returns the choices that one field's conflict asks for.
func choicesIn(c workspace.Conflict, o workspace.Offer, full bool) []conflict {
	choice := func(base, live, inWorkspace *string, isText bool) conflict {
		_, liveCell := sideBySide(base, live, full)
		_, workspaceCell := sideBySide(base, inWorkspace, full)
		return conflict{
			Field:         string(c.Field),
			Label:         fieldLabel(string(c.Field)),
			Base:          strings.TrimSpace(shortened(orEmpty(base))),
			Live:          liveCell,
			Workspace:     workspaceCell,
			TakeLive:      takeLive.offered(o),
			TakeWorkspace: takeWorkspace.offered(o),
			Writable:      isText && takeText.offered(o),
			Text:          orEmpty(inWorkspace),
		}
	}
	clashes := c.Clashes.All()
	if len(clashes) == 0 {
		isText := c.Field != "" && !isCollection(c.Live) && !isCollection(c.Workspace)
		return []conflict{choice(c.Base, c.Live, c.Workspace, isText)}
	}
	choices := make([]conflict, len(clashes))
	for i, clash := range clashes {
		choices[i] = choice(&clash.Base, &clash.Live, &clash.Workspace, !clash.Items)
		choices[i].Clash = i + 1
		choices[i].Where = fmt.Sprintf("line %d", clash.Line)
		if clash.Items {
			choices[i].Where = fmt.Sprintf("item %d", clash.Line)
		}
	}
	return choices
}

// isCollection reports whether a value looks like a list or a map, which typed text cannot replace.
func isCollection(value *string) bool {
	text := orEmpty(value)
	isList := strings.HasPrefix(text, "[") && strings.HasSuffix(text, "]")
	isMap := strings.HasPrefix(text, "{") && strings.HasSuffix(text, "}")
	return isList || isMap
}
