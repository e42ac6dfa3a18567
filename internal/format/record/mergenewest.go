package record

import (
	"slices"
	"strconv"
	"strings"
	"time"
)

// newerSide returns the side with the later time in a field that merges as newest.
// It reports false for any other field, and unless both sides hold a time.
func (r *conflictResolver) newerSide(field Field, v three[*version]) (Side, bool) {
	// A rule names a field without the positions of the lists on the way.
	keys := slices.DeleteFunc(slices.Clone(field), func(s Segment) bool { return s.IsIndex })
	isRule := func(rule Field) bool { return slices.Equal(rule, field) || slices.Equal(rule, keys) }
	if !slices.ContainsFunc(r.newest, isRule) {
		return Ours, false
	}
	ours, theirs := v.ours.resolved(), v.theirs.resolved()
	ourTime, okOurs := timeIn(ours)
	theirTime, okTheirs := timeIn(theirs)
	if !okOurs || !okTheirs || ours.Kind != theirs.Kind {
		return Ours, false
	}
	if theirTime.After(ourTime) {
		return Theirs, true
	}
	return Ours, true
}

// timeLayouts are the spellings of YAML, TOML and the usual site generators. Each
// also takes fractions of a second, and a time without a zone is in UTC.
var timeLayouts = []string{
	"2006-1-2 15:04:05Z07:00", "2006-1-2 15:04:05 Z07:00", "2006-1-2 15:04:05Z0700", "2006-1-2 15:04:05 Z0700",
	"2006-1-2 15:04:05Z07", "2006-1-2 15:04:05 Z07", "2006-1-2 15:04:05 UTC", "2006-1-2 15:04:05",
	"2006-1-2 15:04Z07:00", "2006-1-2 15:04 Z0700", "2006-1-2 15:04", "2006-1-2",
}

// timeIn reads a date, a date and time, or a number that counts from some start.
func timeIn(v *Value) (time.Time, bool) {
	if v.Kind == Number {
		count, err := strconv.ParseFloat(v.Text, 64)
		whole := int64(count)
		return time.Unix(whole, int64((count-float64(whole))*float64(time.Second))), err == nil
	}
	text := strings.ToUpper(v.Text)
	if date, clock, ok := strings.Cut(text, "T"); ok && !strings.Contains(date, " ") {
		text = date + " " + clock
	}
	for _, layout := range timeLayouts {
		if t, err := time.Parse(layout, text); err == nil {
			return t, true
		}
	}
	return time.Time{}, false
}
