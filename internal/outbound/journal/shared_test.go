package journal

import (
	"testing"
	"time"

	"github.com/stet-content/stet/hooks"
)

func TestAnEventSaysIfItsMessageWasGivenForMoreRecords(t *testing.T) {
	events := Group([]hooks.Event{
		{Name: hooks.Approved, Path: "hr/pay.yaml", Message: "both are fine"},
		{Name: hooks.Approved, Path: "news/launch.yaml", Message: "both are fine"},
		{Name: hooks.CheckedIn, Path: "news/launch.yaml", Message: "both are fine"},
	}, nil, time.Now())
	if len(events) != 2 || events[0].Data.MessageForMore || !events[1].Data.MessageForMore {
		t.Errorf("only checked-in lacks a record that the message was given for; got %+v", events)
	}
}
