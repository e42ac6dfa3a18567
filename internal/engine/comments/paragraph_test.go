package comments

import "testing"

func TestABlankFirstLineStandsForTheFirstParagraph(t *testing.T) {
	const text = "\nOne\nmore\n\nTwo\n"
	for line, want := range map[int]string{1: "One\nmore", 2: "One\nmore", 4: "", 5: "Two", 9: ""} {
		if _, got := paragraphAt(text, line); got != want {
			t.Errorf("line %d gives %q, want %q", line, got, want)
		}
	}
}
