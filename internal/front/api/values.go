package api

import (
	"reflect"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/outbound/build"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/workspace"
)

// enumOf returns the values that a type can have, or nil if they are no fixed list.
func enumOf(t reflect.Type) []string {
	switch t {
	case reflect.TypeFor[workspace.ReviewStep]():
		return texts(workspace.Submit, workspace.Approve, workspace.Reject, workspace.Withdraw, workspace.Ready, workspace.Schedule)
	case reflect.TypeFor[workspace.Side]():
		return texts(workspace.TakeLive, workspace.TakeWorkspace)
	case reflect.TypeFor[workspace.EntryKind]():
		return texts(workspace.PageEntry, workspace.RecordEntry, workspace.AssetEntry)
	case reflect.TypeFor[workspace.TranslationState]():
		return texts(workspace.TranslationMissing, workspace.TranslationOutdated)
	case reflect.TypeFor[build.State]():
		return texts(build.Queued, build.Running, build.Succeeded, build.Failed)
	case reflect.TypeFor[draft.Kind]():
		return texts(draft.New, draft.Modified, draft.Moved, draft.Deleted, "") // "" where only a status changes
	case reflect.TypeFor[status.Status]():
		return texts(status.Statuses()...)
	case reflect.TypeFor[acl.Right]():
		return texts(acl.Rights()...)
	case reflect.TypeFor[problem.Kind]():
		return texts(problem.Kinds()...)
	}
	return nil
}

// inputEnumOf is enumOf for a request. Replies name more actions than a save can ask for.
func inputEnumOf(t reflect.Type) []string {
	if t == reflect.TypeFor[status.Action]() {
		return status.ActionNames()
	}
	return enumOf(t)
}

func texts[S ~string](values ...S) []string {
	all := make([]string, len(values))
	for i, value := range values {
		all[i] = string(value)
	}
	return all
}

// examples are values for the requests' keys and parameters, by name.
var examples = object{
	"workspace": "spring",
	"name":      "spring",
	"record":    "news/launch.yaml",
	"records":   []string{"news/launch.yaml"},
	"path":      "news/recap.yaml",
	"dest":      "news/recap.yaml",
	"folder":    "news",
	"lang":      "de",
	"type":      "article",
	"field":     "slug",
	"fields":    "title,seo.description",
	"value":     "launch",
	"set":       []string{"title=Doors open", "tags:=[news]"},
	"unset":     []string{"summary"},
	"patch":     object{"title": "Doors open", "summary": nil},
	"user":      "editor",
	"message":   "Announce the catalogue",
	"at":        "2027-03-01T09:00:00Z",
	"until":     "2027-04-01T09:00:00Z",
	"version":   "2",
	"commit":    "5d41402abc4b2a76b9719d911017c5925d41402a",
	"comment":   "9f86d081",
	"id":        "9f86d081",
}

// examplesByType are for the keys that mean different things in different requests.
var examplesByType = map[reflect.Type]string{
	reflect.TypeFor[workspace.Lang]():    "de",
	reflect.TypeFor[workspace.Version](): "2",
}

// exampleOf returns a value for a request's key, or nil if it has none.
func exampleOf(f jsonField) any {
	if values := inputEnumOf(f.typ); values != nil {
		return values[0]
	}
	if example, ok := examplesByType[f.typ]; ok {
		return example
	}
	return examples[f.name]
}

// exampleRequest returns a body with the keys that a request needs, and those that it usually has.
func exampleRequest(t reflect.Type) object {
	body := object{}
	for _, f := range jsonFieldsOf(t) {
		usual := f.name == "workspace" || f.name == "set"
		if usual || !f.optional {
			body[f.name] = exampleOf(f)
		}
	}
	return body
}
