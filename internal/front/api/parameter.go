package api

import (
	"slices"
	"strconv"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/workspace"
)

// A parameter ties a name in a URL's path or query to a field of one request.
type parameter struct {
	name string
	set  func(text string) error
}

func textParameter[T ~string](name string, field *T) parameter {
	return parameter{name, func(text string) error {
		*field = T(text)
		return needUTF8(text)
	}}
}

// boolParameter takes a name with no value, as in ?recursive, for true.
func boolParameter(name string, field *bool) parameter {
	return parameter{name, func(text string) error {
		if text == "" {
			*field = true
			return nil
		}
		value, err := strconv.ParseBool(text)
		if err != nil {
			return problem.New(problem.Usage, "%s cannot be %.80q", name, text).Try("write true or false")
		}
		*field = value
		return nil
	}}
}

func countParameter(name string, field *int) parameter {
	return parameter{name, func(text string) error {
		value, err := strconv.ParseUint(text, 10, 31)
		if err != nil {
			return problem.New(problem.Usage, "%s cannot be %.80q", name, text).Try("write a whole number")
		}
		*field = int(value)
		return nil
	}}
}

// scopeParameters returns workspace and lang, followed by others.
func scopeParameters(scope *workspace.Scope, others ...parameter) []parameter {
	return append([]parameter{textParameter("workspace", &scope.Workspace), textParameter("lang", &scope.Lang)}, others...)
}

func showParameters(q *workspace.Show) []parameter {
	return scopeParameters(&q.Scope,
		textParameter("record", &q.Record),
		textParameter("version", &q.Version),
	)
}

func listParameters(q *workspace.List) []parameter {
	return scopeParameters(&q.Scope,
		textParameter("folder", &q.Folder),
		boolParameter("recursive", &q.Recursive),
		textParameter("after", &q.After),
		countParameter("limit", &q.Limit),
		textParameter("type", &q.Type),
		textParameter("fields", &q.Fields),
		boolParameter("fallback", &q.Fallback),
	)
}

func translationsParameters(q *workspace.ListTranslations) []parameter {
	return scopeParameters(&q.Scope, textParameter("folder", &q.Folder))
}

func lookupParameters(q *workspace.Lookup) []parameter {
	return scopeParameters(&q.Scope,
		textParameter("type", &q.Type),
		textParameter("field", &q.Field),
		textParameter("value", &q.Value),
	)
}

func saveParameters(q *workspace.Save) []parameter {
	return scopeParameters(&q.Scope,
		textParameter("record", &q.Record),
		textParameter("action", &q.Action),
		textParameter("at", &q.At),
		textParameter("version", &q.Version),
		boolParameter("force_new", &q.ForceNew),
		boolParameter("force_current", &q.ForceCurrent),
		textParameter("message", &q.Message),
	)
}

func patchParameters(q *workspace.Set) []parameter {
	return scopeParameters(&q.Scope,
		textParameter("record", &q.Record),
		boolParameter("live", &q.Live),
	)
}

func removeParameters(q *workspace.Remove) []parameter {
	return scopeParameters(&q.Scope,
		textParameter("record", &q.Record),
		boolParameter("recursive", &q.Recursive),
	)
}

func statusParameters(q *workspace.GetStatus) []parameter {
	return scopeParameters(&q.Scope)
}

func noParameters[Q any](*Q) []parameter { return nil }

// SetQuery sets a request's field from one of the route's query parameters.
func (r Route) SetQuery(request any, name string, values []string) error {
	if !slices.Contains(r.Query, name) {
		return unknownName("parameter", name, r.Query)
	}
	if len(values) != 1 {
		return problem.New(problem.Usage, "the parameter %s is given %d times", name, len(values)).Try("give it once")
	}
	return r.SetParameter(request, name, values[0])
}

// SetParameter sets a request's field from a {name} in the route's path, or from a name in its Query.
func (r Route) SetParameter(request any, name, text string) error {
	for _, p := range r.parameters(request) {
		if p.name == name {
			return p.set(text)
		}
	}
	return unknownName("parameter", name, r.Query)
}
