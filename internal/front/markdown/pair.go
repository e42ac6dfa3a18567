package markdown

import (
	"strings"
	"unicode"
)

// likestPair finds the old block and the new one that share the most of their
// words. It reports false if none share enough, or if there are too many to try.
func likestPair(old, now []block) (i, j int, found bool) {
	const maxPairs = 2500
	if len(old)*len(now) > maxPairs {
		return 0, 0, false
	}
	newWords := make([]wordSet, len(now))
	for n, b := range now {
		newWords[n] = wordsOf(b.source)
	}
	best := 0.4
	for o, b := range old {
		words := wordsOf(b.source)
		for n := range now {
			if share := words.shareWith(newWords[n]); share > best {
				best, found = share, true
				i, j = o, n
			}
		}
	}
	return i, j, found
}

type wordSet map[string]bool

// wordsOf takes each character of Chinese and Japanese, which have no spaces, for a word.
func wordsOf(text string) wordSet {
	words := wordSet{}
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsNumber(r) }) {
		if !strings.ContainsFunc(word, func(r rune) bool { return unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana) }) {
			words[word] = true
			continue
		}
		for _, r := range word {
			words[string(r)] = true
		}
	}
	return words
}

// shareWith returns how much two sets have in common, from 0 to 1.
func (s wordSet) shareWith(other wordSet) float64 {
	shared := 0
	for word := range s {
		if other[word] {
			shared++
		}
	}
	return 2 * float64(shared) / float64(max(len(s)+len(other), 1))
}
