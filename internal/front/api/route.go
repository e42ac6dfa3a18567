package api

import (
	"net/http"
	"strings"

	"github.com/stet-content/stet/workspace"
)

// A Form is how a request or a reply is carried in a body.
type Form int

// The forms.
const (
	Plain    Form = iota // a request has no body, and a reply is the envelope
	JSON                 // the request's own fields
	Patch                // a JSON merge patch of a record's fields
	File                 // a record's bytes
	Bytes                // any file's bytes
	Tagged               // the envelope, with an ETag
	Listed               // the envelope, with an ETag, and compressed
	Paged                // as Listed, with a link to the next page
	Retagged             // the envelope, with the new ETag of the record that was changed
)

// A Route is one way to ask for an operation over HTTP.
type Route struct {
	ID           string
	Method, Path string
	// Query names the parameters that are not a {name} in Path.
	Query       []string
	Body, Reply Form
	Operation   *Operation
	Summary     string
	// parameters takes a pointer to the operation's request.
	parameters func(request any) []parameter
}

// Routes returns the routes of all operations. The router tries them in turn, so the busiest come first.
func Routes() []Route {
	const (
		record = Root + "/records/{record}"
		asset  = Root + "/assets/{record}"
	)
	routes := []Route{
		resource("get-record", http.MethodGet, record, showParameters, Plain, Tagged, "Read a record as JSON, by ID or path"),
		resource("get-asset", http.MethodGet, asset, showParameters, Plain, Bytes, "Read any file's exact bytes"),
		resource("list-records", http.MethodGet, Root+"/records", listParameters, Plain, Paged, "List a folder, a page at a time"),
		resource("lookup-records", http.MethodGet, Root+"/lookup", lookupParameters, Plain, Listed, "Find records by a unique field"),
		resource("list-translations", http.MethodGet, Root+"/translations", translationsParameters, Plain, Listed, "List what is left to translate"),
		resource("put-record", http.MethodPut, record, saveParameters, File, Plain, "Save a record's whole file"),
		resource("patch-record", http.MethodPatch, record, patchParameters, Patch, Retagged, "Set or remove fields"),
		resource("delete-record", http.MethodDelete, record, removeParameters, Plain, Plain, "Mark a record for deletion"),
		resource("put-asset", http.MethodPut, asset, saveParameters, Bytes, Plain, "Save any file's bytes"),
		resource("delete-asset", http.MethodDelete, asset, removeParameters, Plain, Plain, "Mark a file for deletion"),
		resource("list-workspaces", http.MethodGet, Root+"/workspaces", noParameters[workspace.ListWorkspaces], Plain, Plain, "List the workspaces"),
		resource("get-workspace", http.MethodGet, Root+"/workspaces/{workspace}", statusParameters, Plain, Plain, "List a workspace's changes"),
		plainRoute(http.MethodGet, "/status", Plain, serverStatus),
	}
	for _, op := range operations {
		routes = append(routes, plainRoute(http.MethodPost, op.Path(), JSON, op))
	}
	return routes
}

// plainRoute returns a route that has its operation's name and summary, and takes nothing from the URL.
func plainRoute(method, path string, body Form, op *Operation) Route {
	return Route{
		ID: op.Name, Method: method, Path: path, Body: body, Operation: op, Summary: op.Summary,
		parameters: func(any) []parameter { return nil },
	}
}

// resource returns a REST route for the operation whose request is a Q.
func resource[Q any](id, method, path string, parameters func(*Q) []parameter, body, reply Form, summary string) Route {
	op, err := OperationFor(new(Q))
	if err != nil {
		panic(err) // a mistake in the tables, which any test of the server finds
	}
	route := Route{
		ID: id, Method: method, Path: path, Body: body, Reply: reply, Operation: op, Summary: summary,
		parameters: func(request any) []parameter { return parameters(request.(*Q)) },
	}
	for _, p := range parameters(new(Q)) {
		if !route.hasInPath(p.name) {
			route.Query = append(route.Query, p.name)
		}
	}
	return route
}

func (r Route) hasInPath(name string) bool { return strings.Contains(r.Path, "{"+name+"}") }

// Conditional reports whether the route honours If-Match.
func (r Route) Conditional() bool { return FieldsOf(r.Operation.NewRequest()).IfMatch != nil }

// A Document is a route that is read with GET and is not an operation.
type Document struct {
	ID, Path  string
	Access    Access
	MediaType string
	Summary   string
}

// The documents.
var (
	Liveness    = Document{"healthz", "/healthz", Open, "text/plain", "Answer ok while the server runs"}
	Metrics     = Document{"metrics", "/metrics", Users, "text/plain", "Report metrics to Prometheus"}
	Description = Document{"openapi", Root + "/openapi.yaml", Users, "application/yaml", "Describe this API"}
	EventStream = Document{"events", Root + "/events", Readers, "text/event-stream", "Stream what happens, as server-sent events"}
	// An editor fetches these two, and sends no token.
	PolicySchema = Document{"policy-schema", Root + "/schemas/stet.json", Open, "application/schema+json", "Give the JSON Schema of stet.yaml"}
	ServerSchema = Document{"server-schema", Root + "/schemas/server.json", Open, "application/schema+json", "Give the JSON Schema of server.yaml"}

	documents = []Document{Liveness, Metrics, Description, EventStream, PolicySchema, ServerSchema}
)

const (
	// UserHeader names the user that the operator acts as, percent-encoded.
	// Only the socket honours it.
	UserHeader = "Stet-User"
	// ProgressHeader carries "DONE TOTAL TASK" in the 102 replies that the
	// socket sends during long work.
	ProgressHeader = "Stet-Progress"
	// ConnectedEvent is the type of the event stream's first frame.
	ConnectedEvent = "connected"
	// LastEventHeader resumes the event stream.
	LastEventHeader = "Last-Event-ID"
	// LastEventParameter does too, for a browser's first connection, which cannot set a header.
	LastEventParameter = "after"
)
