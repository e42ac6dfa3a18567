package when

import (
	"regexp"
	"strings"
	"testing"
	"time"
	_ "time/tzdata"

	"github.com/stet-content/stet/internal/base/problem"
)

// berlin returns the noon before the clocks go forward there.
func berlin(t *testing.T) time.Time {
	zone, err := time.LoadLocation("Europe/Berlin")
	if err != nil {
		t.Fatal(err)
	}
	return time.Date(2027, 3, 27, 12, 0, 0, 0, zone)
}

func TestTimesAreReadAndEchoedWithTheirZone(t *testing.T) {
	now := berlin(t)
	for text, want := range map[string]string{
		"2027-04-01T09:00:00Z":      "2027-04-01 09:00:00 +00:00",
		"2027-04-01t09:00:00.25z":   "2027-04-01 09:00:00 +00:00",
		"2027-04-01T09:00:00-05:00": "2027-04-01 09:00:00 -05:00",
		"2027-04-01 09:00+05:30":    "2027-04-01 09:00:00 +05:30",
		"2027-03-27 18:00":          "2027-03-27 18:00:00 +01:00",
		" 2027-04-01 9:00\n":        "2027-04-01 09:00:00 +02:00",
		"2027-04-01T09:00:30":       "2027-04-01 09:00:30 +02:00",
		"+2h":                       "2027-03-27 14:00:00 +01:00",
		"+1h30m":                    "2027-03-27 13:30:00 +01:00",
		"+1ms":                      "2027-03-27 12:00:01 +01:00",
		"+24h":                      "2027-03-28 13:00:00 +02:00",
		"+1d":                       "2027-03-28 12:00:00 +02:00",
		"+2d6h":                     "2027-03-29 18:00:00 +02:00",
	} {
		at, err := Parse(text, now)
		if got := at.Format("2006-01-02 15:04:05 -07:00"); err != nil || got != want {
			t.Errorf("%q is %s, %v; want %s", text, got, err, want)
		}
		if again, err := Parse(Format(at), now.Add(-time.Minute)); err != nil || !again.Equal(at.Truncate(time.Minute)) {
			t.Errorf("the echo %q reads back as %s, %v", Format(at), again, err)
		}
	}
}

func TestATimeIsShownToTheMinuteWithItsZone(t *testing.T) {
	at := berlin(t).Add(42 * time.Second)
	if local, utc := Format(at), Format(at.UTC()); local != "2027-03-27 12:00 +01:00" || utc != "2027-03-27 11:00 UTC" {
		t.Errorf("it is shown as %q and %q", local, utc)
	}
}

func TestABadTimeIsRefusedWithExamplesThatWork(t *testing.T) {
	now := berlin(t)
	for want, texts := range map[string][]string{
		"in the past":   {"2027-03-27 12:00", "2020-01-01T00:00:00Z", "2027-03-27T12:30:00+02:00", "+0s", "+0d"},
		"no local time": {"2027-03-28 02:30"},
		"cannot read": {
			"", "tomorrow", "2h", "+", "+2", "+-2h", "-2h", "+d", "+1.5d", "+999999d", "+9999999999h", "09:00", "2027-04-01",
			"01/04/2027 09:00", "2027-04-31 09:00", "2027-04-01 24:00", "2027-04-01T09:00:00+24:00", "2027-04-01 09:00 CET", "100%d",
		},
	} {
		for _, text := range texts {
			_, err := Parse(text, now)
			refusals := problem.From(err)
			if len(refusals) != 1 || refusals.Kind() != problem.Usage || !strings.Contains(refusals[0].Message, want) {
				t.Errorf("%q: got %v, want %q", text, err, want)
				continue
			}
			examples := regexp.MustCompile(`--at (?:'([^']+)'|([^ ,]+))`).FindAllStringSubmatch(refusals[0].Hint, -1)
			if len(examples) != 3 {
				t.Errorf("%q: the hint is %q", text, refusals[0].Hint)
			}
			for _, example := range examples {
				if _, err := Parse(example[1]+example[2], now); err != nil {
					t.Errorf("the example %s is refused: %v", example[0], err)
				}
			}
		}
	}
}
