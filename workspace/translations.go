package workspace

import (
	"context"

	"github.com/stet-content/stet/internal/engine/versions"
)

// ListTranslations lists the translations that published records lack, and those
// whose originals have been published since. The scope's Lang limits it to one language.
type ListTranslations struct {
	Scope
	// Folder may also be one record. It defaults to the whole site.
	Folder Selector `json:"folder,omitempty"`
}

// A TranslationsResult is the work that is left, by language.
type TranslationsResult struct {
	Report
	Translations []Translation `json:"translations"`
}

// A Translation has a State, its Path and its Original's, and if it is outdated the Edits to the original.
// [versions.Translation] declares its fields.
type Translation = versions.Translation

// A TranslationState says what a translation needs.
type TranslationState = versions.TranslationState

// The states.
const (
	TranslationMissing  TranslationState = versions.TranslationMissing
	TranslationOutdated TranslationState = versions.TranslationOutdated
)

// Run lists the translations.
func (r ListTranslations) Run(ctx context.Context, s Session) (TranslationsResult, error) {
	result, err := versions.Translations(ctx, s.engine, versions.TranslationsRequest(r))
	return TranslationsResult(result), err
}
