package align

import (
	"reflect"
	"strings"
	"testing"
)

// lineupOf lines up three lists in which each letter is an item.
func lineupOf(base, ours, theirs string) *Lineup {
	letters := func(text string) []string { return strings.Split(text, "") }
	l := NewLineup(letters(base), Pair(letters(base), letters(ours)), Pair(letters(base), letters(theirs)))
	l.PairAdditions(letters(ours), letters(theirs))
	return l
}

func TestMergedOrder(t *testing.T) {
	for _, c := range []struct {
		name, base, ours, theirs, want string
		contradicts                    bool
	}{
		{"additions in two places", "ab", "xab", "aby", "xaby", false},
		{"additions in one place", "ab", "axb", "ayb", "axyb", false},
		{"one addition made twice", "ab", "xab", "abx", "xab", false},
		{"a removal and an addition", "abc", "ac", "abcx", "acx", false},
		{"a move and an addition", "abc", "axbc", "cab", "caxb", false},
		{"moves far apart", "abcdefg", "bacdefg", "abcdegf", "bacdegf", false},
		{"moves that contradict", "abc", "bac", "cba", "bac", true},
	} {
		rows, agreed := lineupOf(c.base, c.ours, c.theirs).Rows(func(_, _ Row) bool { return false })
		var got []byte
		for _, row := range rows {
			switch {
			case row.Base != None && !row.keptByBoth():
			case row.Ours != None:
				got = append(got, c.ours[row.Ours])
			default:
				got = append(got, c.theirs[row.Theirs])
			}
		}
		if string(got) != c.want || agreed == c.contradicts {
			t.Errorf("%s: got %s, agreed %v", c.name, got, agreed)
		}
	}
}

func TestCompetingReplacements(t *testing.T) {
	for _, c := range []struct {
		name, ours, theirs string
		want               []CompetingReplacement
	}{
		{"replaced in two ways", "axc", "ayc", []CompetingReplacement{{[]int{1}, []int{1}, []int{1}, true}}},
		{"replaced and removed", "axyc", "ac", []CompetingReplacement{{[]int{1}, []int{1, 2}, nil, false}}},
		{"replaced alike, and more added", "axc", "axyc", nil},
		{"removed by both", "ac", "ac", nil},
	} {
		if got := lineupOf("abc", c.ours, c.theirs).CompetingReplacements(); !reflect.DeepEqual(got, c.want) {
			t.Errorf("%s: got %+v", c.name, got)
		}
	}
}
