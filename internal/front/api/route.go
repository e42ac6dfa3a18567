package api

import "net/http"

// A Form is how a request or a reply is carried in a body.
type Form int

// The forms.
const (
	Plain  Form = iota // a request has no body, and a reply is the envelope
	JSON               // the request's own fields
	Patch              // a JSON merge patch of a record's fields
	File               // a record's bytes
	Bytes              // any file's bytes
	Tagged             // the envelope, with an ETag
	Paged              // the envelope, with a link to the next page
)

// A Route is one way to ask for an operation over HTTP. Each {name} in Path
// and each name in Query sets the request's field of that name.
type Route struct {
	ID           string
	Method, Path string
	Query        []string
	Body, Reply  Form
	Operation    *Operation
	Summary      string
}

// Routes returns the routes of all operations, the busiest first.
func Routes() []Route {
	const record, asset = Root + "/records/{record}", Root + "/assets/{record}"
	show := []string{"workspace", "lang", "version"}
	save := []string{"workspace", "lang", "action", "at", "version", "force_new", "force_current", "message"}
	remove := []string{"workspace", "lang", "recursive"}
	status := reads[ServerStatus]("server-status", Open, "")
	routes := []Route{
		{"get-record", http.MethodGet, record, show, Plain, Tagged, named("show"), "Read a record as JSON, by ID or path"},
		{"get-asset", http.MethodGet, asset, show, Plain, Bytes, named("show"), "Read any file's exact bytes"},
		{"list-records", http.MethodGet, Root + "/records", []string{"workspace", "lang", "folder", "recursive", "after", "limit"},
			Plain, Paged, named("ls"), "List a folder, a page at a time"},
		{"lookup-records", http.MethodGet, Root + "/lookup", []string{"workspace", "lang", "type", "field", "value"},
			Plain, Plain, named("lookup"), "Find records by a unique field"},
		{"put-record", http.MethodPut, record, save, File, Plain, named("save"), "Save a record's whole file"},
		{"patch-record", http.MethodPatch, record, []string{"workspace", "lang", "live"}, Patch, Plain, named("set"), "Set or remove fields"},
		{"delete-record", http.MethodDelete, record, remove, Plain, Plain, named("rm"), "Mark a record for deletion"},
		{"put-asset", http.MethodPut, asset, save, Bytes, Plain, named("save"), "Save any file's bytes"},
		{"delete-asset", http.MethodDelete, asset, remove, Plain, Plain, named("rm"), "Mark a file for deletion"},
		{"list-workspaces", http.MethodGet, Root + "/workspaces", nil, Plain, Plain, named("workspace-list"), "List the workspaces"},
		{"get-workspace", http.MethodGet, Root + "/workspaces/{workspace}", nil, Plain, Plain, named("status"), "List a workspace's changes"},
		{"server-status", http.MethodGet, "/status", nil, Plain, Plain, status, "Report on the server; with a token, on its workspaces too"},
	}
	for _, op := range operations {
		routes = append(routes, Route{op.Name, http.MethodPost, op.Path(), nil, JSON, Plain, op, op.Summary})
	}
	return routes
}

// Conditional reports whether the route honours If-Match.
func (r Route) Conditional() bool { return shapeOf(r.Operation.Request).has("if_match") }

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

	documents = []Document{Liveness, Metrics, Description, EventStream}
)

const (
	// UserHeader names the user that the operator acts as, percent-encoded.
	// Only the socket honours it.
	UserHeader = "Stet-User"
	// ProgressHeader carries "DONE TOTAL TASK" in the 102 replies that the
	// socket sends during long work.
	ProgressHeader = "Stet-Progress"
	// LastEventHeader resumes the event stream.
	LastEventHeader = "Last-Event-ID"
	// LastEventParameter does too, for a browser's first connection, which cannot set a header.
	LastEventParameter = "after"
)
