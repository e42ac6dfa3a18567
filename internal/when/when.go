// Package when reads the times that users give for a schedule.
package when

import (
	"strconv"
	"strings"
	"time"

	"github.com/stet-content/stet/internal/problem"
)

var layouts = []string{time.RFC3339, "2006-01-02 15:04", "2006-01-02 15:04:05", "2006-01-02T15:04", "2006-01-02T15:04:05"}

// Parse reads RFC 3339, a date and time in now's zone, or a wait such as +2h
// or +3d. The time must be after now.
func Parse(text string, now time.Time) (time.Time, error) {
	at, ok := read(strings.TrimSpace(text), now)
	if ok && at.After(now) {
		return at, nil
	}
	refusal := problem.New(problem.Usage, "cannot read the time %q", text)
	if ok {
		refusal = problem.New(problem.Usage, "%s is in the past", Format(at))
	}
	tomorrow := now.AddDate(0, 0, 1)
	return time.Time{}, refusal.Try("give a time to come, such as --at +2h, --at '%s' or --at %s",
		tomorrow.Format("2006-01-02 15:04"), tomorrow.Format(time.RFC3339))
}

// Format writes a time with its zone, so that a local time is echoed back unambiguously.
func Format(t time.Time) string { return t.Format("2006-01-02 15:04:05 -07:00") }

func read(text string, now time.Time) (time.Time, bool) {
	if wait, ok := strings.CutPrefix(text, "+"); ok {
		if days, ok := strings.CutSuffix(wait, "d"); ok {
			n, err := strconv.ParseUint(days, 10, 16)
			return now.AddDate(0, 0, int(n)), err == nil
		}
		d, err := time.ParseDuration(wait)
		return now.Add(d), err == nil
	}
	for _, layout := range layouts {
		if at, err := time.ParseInLocation(layout, text, now.Location()); err == nil {
			return at, true
		}
	}
	return time.Time{}, false
}
