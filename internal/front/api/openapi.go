package api

import (
	"encoding/json"
	"reflect"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/format/yaml"
	"github.com/stet-content/stet/workspace"
)

const introduction = `Everything that the stet command does. Each command is posted as JSON to ` + Root + `/commands/NAME,
and records, assets and workspaces have routes of their own as well.
Every JSON reply has ok, problems and warnings. No list is ever null.
x-stet-access names who gets as far as a route; the site's policy decides the rest.`

var parameterNotes = map[string]string{
	"record":    "An ID, or a path from the content root. Its slashes need no escaping",
	"workspace": "A workspace's name. With none, live",
	"lang":      "A language from the policy. It picks a record's translation, and limits a list to that language",
	"fields":    "Fields, with commas between them, whose values each entry gives under its fields",
	"fallback":  "With lang, list the original where a translation is missing",
	"after":     "The next of the page before",
	"limit":     "The most entries in one page",
}

// Describe returns the OpenAPI description, as YAML. It is made from the
// tables and types that the server runs on, so the two cannot drift apart.
func Describe() ([]byte, error) {
	s := schemas{byName: object{}, names: map[reflect.Type]string{}}
	paths := map[string]object{}
	add := func(method, path, id, summary string, access Access, operation object) {
		if paths[path] == nil {
			paths[path] = object{}
		}
		for _, status := range []string{"4XX", "default"} {
			operation["responses"].(object)[status] = object{"$ref": "#/components/responses/Refusal"}
		}
		paths[path][strings.ToLower(method)] = merged(operation, object{
			"operationId": id, "summary": summary, "security": security(access), "x-stet-access": access.String(),
		})
	}
	for _, r := range Routes() {
		operation := object{"parameters": parameters(s, r), "responses": responses(s, r)}
		if r.Body != Plain {
			operation["requestBody"] = object{"content": requestBody(s, r), "required": needsBody(r)}
		}
		add(r.Method, r.Path, r.ID, r.Summary, r.Operation.Access, operation)
	}
	for _, d := range documents {
		add("GET", d.Path, d.ID, d.Summary, d.Access, document(s, d))
	}
	data, err := json.Marshal(object{
		"openapi": "3.0.3",
		"info": object{
			"title":       "Stet",
			"version":     Version(),
			"description": introduction,
			"license":     object{"name": "MIT", "url": "https://opensource.org/license/mit"},
		},
		"servers":    []object{{"url": "/", "description": "The daemon that serves this description"}},
		"x-webhooks": object{"event": webhook(s)},
		"paths":      paths,
		"components": object{
			"responses": object{"Refusal": refusal(s)},
			"schemas":   s.byName,
			"securitySchemes": object{
				"bearer":  object{"type": "http", "scheme": "bearer"},
				"basic":   object{"type": "http", "scheme": "basic", "description": "Any name, with the token as the password"},
				"preview": object{"type": "apiKey", "in": "query", "name": PreviewParameter},
			},
		},
	})
	if err != nil {
		return nil, err
	}
	return yaml.FromJSON(data)
}

func document(s schemas, d Document) object {
	body := object{}
	operation := object{"responses": object{"200": object{"description": "Done", "content": object{d.MediaType: body}}}}
	if d != EventStream {
		return operation
	}
	body["schema"] = object{"type": "string"}
	body["x-stet-event"] = s.of(reflect.TypeFor[workspace.Event]())
	resume := "The last id that was received. With none, the stream starts from now"
	return merged(operation, object{
		"description": "Each event's data is an Event as JSON, with only the records that the caller may read today. " +
			"The first frame has the type connected, and no data but its id and type. " +
			"The type missed stands for events that are no longer kept. The stream ends with the token, or when the server stops.",
		"parameters": []object{
			merged(stringParameter(resume), object{"name": LastEventHeader, "in": "header"}),
			merged(stringParameter(resume), object{"name": LastEventParameter, "in": "query"}),
		},
	})
}

// webhook describes what the daemon posts to the webhooks in server.yaml.
func webhook(s schemas) object {
	event := object{"schema": s.of(reflect.TypeFor[workspace.Event]())}
	return object{"post": object{
		"operationId": "webhook",
		"summary":     "Tell a receiver of one event, signed as Standard Webhooks specifies",
		"security":    []object{},
		"requestBody": object{"required": true, "content": object{"application/json": event}},
		"responses": object{
			"2XX": object{"description": "Received"},
			"4XX": object{"description": "It is sent again later, as after any other failure"},
		},
	}}
}

// security lists the ways to sign in that a rule admits. The empty one means none is needed.
func security(access Access) []object {
	schemes := []object{{"bearer": []string{}}, {"basic": []string{}}}
	if access <= Readers {
		schemes = append(schemes, object{"preview": []string{}})
	}
	if access <= Published {
		schemes = append(schemes, object{})
	}
	return schemes
}

func parameters(s schemas, r Route) []object {
	list := []object{}
	for _, f := range jsonFieldsOf(r.Operation.Request) {
		entry := object{"name": f.name, "in": "query"}
		if r.hasInPath(f.name) {
			entry["in"] = "path"
			entry["required"] = true
		} else if !slices.Contains(r.Query, f.name) {
			continue
		}
		if note, ok := parameterNotes[f.name]; ok {
			entry["description"] = note
		}
		list = append(list, merged(entry, object{"schema": s.input(f)}))
	}
	if r.Conditional() {
		list = append(list, merged(stringParameter("An ETag that was read. If the file has changed since, the reply is 412"),
			object{"name": "If-Match", "in": "header"}))
	}
	if slices.Contains([]Form{Tagged, Bytes, Listed, Paged}, r.Reply) {
		list = append(list, merged(stringParameter("An ETag that was read. If nothing has changed since, the reply is 304"),
			object{"name": "If-None-Match", "in": "header"}))
	}
	return list
}

// stringParameter describes a parameter whose name and place the caller adds.
func stringParameter(description string) object {
	return object{"description": description, "schema": object{"type": "string"}}
}

// needsBody is false of a command whose every key may be left out.
func needsBody(r Route) bool {
	isRequired := func(f jsonField) bool { return !f.optional }
	return r.Body != JSON || slices.ContainsFunc(jsonFieldsOf(r.Operation.Request), isRequired)
}

func requestBody(s schemas, r Route) object {
	switch r.Body {
	case JSON:
		return object{"application/json": object{"schema": s.request(r.Operation.Request), "example": exampleRequest(r.Operation.Request)}}
	case Patch:
		schema := object{"type": "object", "additionalProperties": true, "description": "Fields to set, at any depth. A null removes one"}
		patch := object{"schema": schema, "example": examples["patch"]}
		return object{"application/merge-patch+json": patch, "application/json": patch}
	case File:
		files := object{}
		for _, format := range record.Formats() {
			files[format.MediaType()] = object{}
		}
		return files
	}
	return object{"*/*": object{}}
}

func responses(s schemas, r Route) object {
	done := object{"description": "Done", "content": object{"application/json": object{"schema": s.reply(r.Operation.Result)}}}
	all := object{"200": done}
	switch r.Reply {
	case Bytes:
		done["content"] = object{"*/*": object{}}
		all["206"] = object{"description": "The range that was asked for", "content": done["content"]}
		fallthrough
	case Tagged:
		done["headers"] = object{"ETag": etagHeader("For If-Match and If-None-Match")}
		all["304"] = object{"description": "Not modified"}
	case Listed, Paged:
		headers := object{"ETag": etagHeader("For If-None-Match")}
		if r.Reply == Paged {
			headers["Link"] = stringParameter(`With rel="next", unless this page is the last`)
		}
		done["headers"] = headers
		all["304"] = object{"description": "Not modified"}
	case Retagged:
		done["headers"] = object{"ETag": etagHeader("The record's new one")}
	}
	return all
}

func etagHeader(description string) object {
	return merged(stringParameter(description), object{"required": true})
}

// refusal describes the reply that every route gives when it fails.
func refusal(s schemas) object {
	type Refusal struct {
		envelope
		Warnings problem.List `json:"warnings"`
	}
	example := object{"ok": false, "warnings": []object{}, "problems": []problem.Problem{
		problem.New(problem.Stage, "stage legal needs 1 approval").At("press/annual-report.yaml"),
	}}
	return object{
		"description": "Every problem that was found, by kind: failed 500 or 503; usage 400 or 405; denied 401, 403 or 429; " +
			"conflict 409 or 412; invalid 422 or 413; stage and hook 409; not-found 404. The result's keys may be present too",
		"content": object{"application/json": object{"schema": s.of(reflect.TypeFor[Refusal]()), "example": example}},
	}
}
