package server

import (
	"encoding/json"
	"maps"
	"mime"
	"net/url"
	"slices"
	"strings"

	"github.com/gorilla/mux"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/internal/rules/naming"
	"github.com/stet-content/stet/workspace"
)

// bind fills a request from the URL and the body, or answers and returns false.
func bind(x *exchange, route api.Route, request any, limits content.Limits) bool {
	err := bindURL(x, route, request)
	if err == nil && route.Body != api.Plain {
		body, ok := readBody(x, bodyLimit(x, route, request, limits))
		if !ok {
			return false
		}
		err = bindBody(x, route.Body, body, request)
	}
	if err != nil {
		x.reply(nil, err)
	}
	return err == nil
}

func bindURL(x *exchange, route api.Route, request any) error {
	for name, text := range mux.Vars(x.request) {
		if err := route.SetParameter(request, name, text); err != nil {
			return err
		}
	}
	if x.request.URL.RawQuery == "" {
		return nil
	}
	rawQuery := x.request.URL.RawQuery
	if route.Reply == api.Bytes {
		// Pages add such things as ?v=2 to an asset's address, to get past caches.
		rawQuery = onlyParameters(rawQuery, route.Query)
	}
	query, err := url.ParseQuery(rawQuery)
	if err != nil {
		return problem.New(problem.Usage, "cannot read the query: %v", err).Try("percent-encode its values")
	}
	delete(query, api.PreviewParameter) // it is the credential, not part of the request
	var problems problem.List
	for _, name := range slices.Sorted(maps.Keys(query)) {
		problems.Add(problem.From(route.SetQuery(request, name, query[name]))...)
	}
	return problems.Err()
}

// onlyParameters drops all but the named parameters from a query, however those others are written.
func onlyParameters(rawQuery string, names []string) string {
	isOther := func(pair string) bool {
		rawName, _, _ := strings.Cut(pair, "=")
		name, _ := url.QueryUnescape(rawName)
		return !slices.Contains(names, name)
	}
	return strings.Join(slices.DeleteFunc(strings.Split(rawQuery, "&"), isOther), "&")
}

func bindBody(x *exchange, form api.Form, body []byte, request any) error {
	switch form {
	case api.JSON:
		return api.DecodeRequest(body, request)
	case api.Patch:
		return api.DecodePatch(body, request.(*workspace.Set))
	case api.File:
		mediaType, _, _ := mime.ParseMediaType(x.request.Header.Get("Content-Type"))
		if mediaType == jsonType && !isJSONFile(request.(*workspace.Save).Record, body) {
			return problem.New(problem.Usage, "PUT takes the record's file, not JSON").
				Try("send it as application/yaml or text/markdown, name a JSON record by its path, or change fields with PATCH")
		}
	}
	request.(*workspace.Save).Content = &body
	return nil
}

// isJSONFile reports whether body can be the file of a record that is named by a JSON path.
// A reply of GET cannot: put back as it is, it would replace the record.
func isJSONFile(name workspace.Selector, body []byte) bool {
	if format, _ := record.FormatOf(content.Path(name)); format != record.FormatJSON {
		return false
	}
	var reply struct{ File, Fields, Status json.RawMessage }
	_ = json.Unmarshal(body, &reply) // what is no JSON object is no reply either
	isReply := reply.File != nil && reply.Fields != nil && reply.Status != nil
	return !isReply
}

// bodyLimit returns how large the body may be. Only a signed-in user may send much.
func bodyLimit(x *exchange, route api.Route, request any, limits content.Limits) limit {
	// room is for what a JSON request holds beside a file or a field.
	const room = 8 << 20
	switch {
	case x.caller.Access < api.Users:
		return limit{bytes: 64 << 10}
	case route.Body == api.File || route.Body == api.Patch:
		return limit{limits.Record, "record"}
	case route.Body == api.Bytes:
		// This only bounds what is read. The engine applies the limit again, under the site's own policy.
		size := naming.Default().SizeLimit(content.Path(request.(*workspace.Save).Record), limits)
		return limit{size.Bytes, size.Name}
	case api.FieldsOf(request).Content != nil:
		return limit{max(limits.Asset, limits.Record)*4/3 + room, "asset"} // as base64
	}
	return limit{limits.Record + room, "record"}
}
