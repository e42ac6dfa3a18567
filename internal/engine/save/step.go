package save

import (
	"time"

	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/rules/when"
	"github.com/stet-content/stet/internal/store/draft"
)

// NewStep reads a save's action and time, and refuses what does not go together with flags.
func NewStep(name status.Action, at request.When, message string, flags status.Save) (step edit.Step, err error) {
	if step.Action, err = status.ParseAction(string(name)); err != nil {
		return step, err
	}
	flags.Action, flags.At = step.Action, at != ""
	if _, err = status.Next(flags); err != nil {
		return step, err
	}
	if step.Message, step.Keep, step.ForceNew = message, true, flags.ForceNew; at != "" {
		step.At, err = when.Parse(string(at), time.Now())
		step.Group = draft.NewVersion()
	}
	return step, err
}
