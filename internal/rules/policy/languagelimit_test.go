package policy_test

import (
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/rules/policy"
)

func TestALimitToLanguagesMustNameTheSitesOwn(t *testing.T) {
	const start = "format: 1\nusers: {admin: {admin: true}}\n"
	for text, want := range map[string]string{
		"languages: [en, de]\ngrants: [{to: everyone, allow: read, languages: [dee]}]": `unknown language "dee"`,
		"languages: [en, de]\ngrants: [{to: everyone, allow: read, languages: []}]":    "the list of languages is empty",
		"languages: [en, de]\nstages: [{name: proof, languages: }]":                    "the list of languages is empty",
		"stages: [{name: proof, languages: [de]}]":                                     "the site has no languages",
	} {
		if _, err := policy.Parse([]byte(start + text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}
