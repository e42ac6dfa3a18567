package save

import (
	"time"

	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/rules/when"
	"github.com/stet-content/stet/internal/store/draft"
)

// NewStep parses a save's action and time. It refuses them if they do not go
// together with flags, which say what else the save asks for, and of what kind of version.
func NewStep(name status.Action, at request.When, message string, flags status.Save) (edit.Step, error) {
	action, err := status.ParseAction(string(name))
	if err != nil {
		return edit.Step{}, err
	}
	flags.Action = action
	flags.At = at != ""
	if _, err := status.Next(flags); err != nil {
		return edit.Step{}, err
	}
	step := edit.Step{Action: action, Message: message, Keep: true, ForceNew: flags.ForceNew}
	if at != "" {
		step.Group = draft.NewVersion()
		step.At, err = when.Parse(string(at), time.Now())
	}
	return step, err
}
