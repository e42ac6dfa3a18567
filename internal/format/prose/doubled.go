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
		phrasesOf = func(old, now string) []string { return append(addedLines(old, now), runsIn(now, tellingRun)...) }
	}
	doubled := addedByBoth(outcomes, phrasesOf)
	if len(doubled) == 0 {
		return
	}
	for _, phrase := range append(runsIn(base, tellingRun), linesIn(base)...) {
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
	phrasesAdded := func(old, now string) (set map[string]bool) {
		if old == now {
			return nil
		}
		for _, phrase := range phrasesOf(old, now) {
			if set == nil {
				set = map[string]bool{}
			}
			set[phrase] = true
		}
		return set
	}
	byOurs, byTheirs := map[string][]*part{}, map[string][]*part{}
	for _, o := range outcomes {
		for i := range o.parts {
			p := &o.parts[i]
			if p.conflict || p.ours == p.theirs {
				continue
			}
			ours, theirs := phrasesAdded(p.base, p.ours), phrasesAdded(p.base, p.theirs)
			// What both have in this part is in the merge once.
			for phrase := range ours {
				if !theirs[phrase] {
					byOurs[phrase] = append(byOurs[phrase], p)
				}
			}
			for phrase := range theirs {
				if !ours[phrase] {
					byTheirs[phrase] = append(byTheirs[phrase], p)
				}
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

// addedLines returns the words of each long line that is new, and of a whole
// insertion however short. A line that was only edited is not new: two sides may
// well make one correction in two similar lines.
func addedLines(old, now string) (phrases []string) {
	if !strings.Contains(now, "\n") {
		return nil
	}
	oldWords := map[string]bool{}
	for _, word := range wordsIn(old) {
		oldWords[word] = true
	}
	grew := strings.Count(now, "\n") > strings.Count(old, "\n")
	for line := range strings.Lines(now) {
		words := wordsIn(line)
		kept := 0
		for _, word := range words {
			if oldWords[word] {
				kept++
			}
		}
		isNew := grew || 3*kept <= 2*len(words)
		if isNew && len(words) >= tellingRun {
			phrases = append(phrases, strings.Join(words, " "))
		}
	}
	if len(oldWords) == 0 && strings.ContainsFunc(now, isLetter) {
		phrases = append(phrases, strings.Join(wordsIn(now), " "))
	}
	return phrases
}

func linesIn(s string) (phrases []string) {
	for line := range strings.Lines(s) {
		phrases = append(phrases, strings.Join(wordsIn(line), " "))
	}
	return phrases
}

// runsIn returns every run of so many words in s.
func runsIn(s string, length int) (phrases []string) {
	words := wordsIn(s)
	for i := length; i <= len(words); i++ {
		phrases = append(phrases, strings.Join(words[i-length:i], " "))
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
