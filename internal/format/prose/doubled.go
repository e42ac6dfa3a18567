package prose

import (
	"slices"
	"strings"
)

// tellingRun is how many words in a row two people do not write by chance.
const tellingRun = 6

// refuseDoubled makes conflicts of text that both sides added at different places,
// since only they can say where it belongs. What the base has already may repeat.
func refuseDoubled(base string, outcomes []outcome) {
	// Lines that merge cleanly are trusted more than a merge by word.
	phrasesOf := addedLines
	if slices.ContainsFunc(outcomes, func(o outcome) bool { return o.byWord }) {
		phrasesOf = func(old, now string) []string { return append(addedLines(old, now), runsIn(now)...) }
	}
	doubled := addedByBoth(outcomes, phrasesOf)
	if len(doubled) == 0 {
		return
	}
	for _, phrase := range append(runsIn(base), linesIn(base)...) {
		delete(doubled, phrase)
	}
	for _, parts := range doubled {
		for _, p := range parts {
			*p = conflictPart(p.base, p.ours, p.theirs)
		}
	}
}

// addedByBoth finds the phrases that ours put in one part and theirs in another.
func addedByBoth(outcomes []outcome, phrasesOf func(old, now string) []string) map[string][]*part {
	byOurs, byTheirs := map[string][]*part{}, map[string][]*part{}
	for _, o := range outcomes {
		for i := range o.parts {
			p := &o.parts[i]
			added, now := byOurs, p.ours
			switch {
			case p.conflict || p.ours == p.theirs:
				continue
			case sameWords(p.ours, p.base):
				added, now = byTheirs, p.theirs
			case !sameWords(p.theirs, p.base):
				continue // both changed it, and it has their shared text once
			}
			for _, phrase := range phrasesOf(p.base, now) {
				added[phrase] = append(added[phrase], p)
			}
		}
	}
	both := map[string][]*part{}
	for phrase, parts := range byOurs {
		if others := byTheirs[phrase]; len(others) > 0 {
			both[phrase] = append(parts, others...)
		}
	}
	return both
}

func sameWords(a, b string) bool { return a == b || slices.Equal(strings.Fields(a), strings.Fields(b)) }

// addedLines returns the words of each long line that came with more lines, and of
// a whole insertion however short.
func addedLines(old, now string) (phrases []string) {
	if strings.Count(now, "\n") <= strings.Count(old, "\n") {
		return nil
	}
	for line := range strings.Lines(now) {
		if words := wordsIn(line); len(words) >= tellingRun {
			phrases = append(phrases, strings.Join(words, " "))
		}
	}
	if words := wordsIn(now); len(words) > 0 && strings.TrimSpace(old) == "" {
		phrases = append(phrases, strings.Join(words, " "))
	}
	return phrases
}

func linesIn(s string) (phrases []string) {
	for line := range strings.Lines(s) {
		phrases = append(phrases, strings.Join(wordsIn(line), " "))
	}
	return phrases
}

// runsIn returns every telling run of words in s.
func runsIn(s string) (phrases []string) {
	words := wordsIn(s)
	for i := tellingRun; i <= len(words); i++ {
		phrases = append(phrases, strings.Join(words[i-tellingRun:i], " "))
	}
	return phrases
}

// wordsIn returns the words of s, with those in links and code, and without signs.
func wordsIn(s string) (words []string) {
	for field := range strings.FieldsFuncSeq(s, func(r rune) bool { return !isLetter(r) }) {
		if !strings.ContainsFunc(field, isUnspaced) {
			words = append(words, field)
			continue
		}
		for _, u := range appendSegments(nil, field) {
			words = append(words, u.text)
		}
	}
	return words
}
