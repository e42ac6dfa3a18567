package backoff_test

import (
	"errors"
	"testing"
	"time"

	"github.com/stet-content/stet/internal/base/backoff"
)

func TestAPauseDoublesUpToTheLongest(t *testing.T) {
	for failures, most := range map[int]time.Duration{
		0: 250 * time.Millisecond, 1: 250 * time.Millisecond, 2: 500 * time.Millisecond,
		5: 4 * time.Second, 9: time.Minute, 1000: time.Minute,
	} {
		if got := backoff.Pause(failures, time.Minute); got > most || got < most*3/4 {
			t.Errorf("after %d failures: %v, want up to a quarter less than %v", failures, got, most)
		}
	}
}

func TestHealthFollowsTheAttempts(t *testing.T) {
	var tracker backoff.Tracker
	fail := func() { tracker.Failed(errors.New("refused")) }
	for _, step := range []struct {
		name   string
		do     func()
		want   backoff.Health
		behind bool
	}{
		{"not started", func() {}, backoff.Health{}, false},
		{"started", tracker.Start, backoff.Health{OK: true}, false},
		{"has work", func() { tracker.Behind(time.Now()) }, backoff.Health{OK: true}, true},
		{"failed", fail, backoff.Health{Failures: 1, Error: "refused"}, true},
		{"failed again", fail, backoff.Health{Failures: 2, Error: "refused"}, true},
		{"done", tracker.Done, backoff.Health{OK: true}, false},
	} {
		step.do()
		if public := tracker.Health("url").For(false); public.URL != "" || public.Error != "" {
			t.Errorf("%s: anyone is told %+v", step.name, public)
		}
		got := tracker.Health("").For(true)
		behind := got.Lag > 0
		got.Lag = 0
		if got != step.want || behind != step.behind {
			t.Errorf("%s: got %+v, behind: %v", step.name, got, behind)
		}
	}
}
