// Package api is the one API behind the command line and HTTP. Its tables
// drive the server's router, the client and the OpenAPI description.
package api

import (
	"context"
	"reflect"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/workspace"
)

// Root is the path that the API's routes are under.
const Root = "/api/v1"

// An Access rule says who gets as far as a route. The policy then decides
// what they may do there. Each rule admits everyone that a later one does.
type Access int

// The rules. The zero Access admits nobody.
const (
	Open      Access = iota + 1 // anyone
	Published                   // without a token, only what anonymous grants allow
	Readers                     // a user's token or a preview's
	Users                       // a user's token
	Operators                   // the site's socket
)

func (a Access) String() string {
	return [...]string{"unstated", "open", "published", "readers", "users", "operators"}[a]
}

// An Operation is one kind of request.
type Operation struct {
	Name    string
	Summary string
	Access  Access
	// Writes is false if asking changes nothing that the user would notice.
	Writes          bool
	Request, Result reflect.Type
	// Run takes a pointer to a Request and returns a Result.
	Run func(ctx context.Context, s workspace.Session, request any) (any, error)
}

func reads[Q workspace.Request[R], R any](name string, access Access, summary string) *Operation {
	return &Operation{
		Name: name, Summary: summary, Access: access,
		Request: reflect.TypeFor[Q](), Result: reflect.TypeFor[R](),
		Run: func(ctx context.Context, s workspace.Session, request any) (any, error) {
			return (*request.(*Q)).Run(ctx, s)
		},
	}
}

func writes[Q workspace.Request[R], R any](name, summary string) *Operation {
	op := reads[Q, R](name, Users, summary)
	op.Writes = true
	return op
}

// Path is where the operation's request is posted as JSON.
func (o *Operation) Path() string { return Root + "/commands/" + o.Name }

// NewRequest returns a pointer to an empty request.
func (o *Operation) NewRequest() any { return reflect.New(o.Request).Interface() }

// OperationFor returns the operation that takes a request.
func OperationFor(request any) (*Operation, error) {
	t := reflect.Indirect(reflect.ValueOf(request)).Type()
	for _, op := range operations {
		if op.Request == t {
			return op, nil
		}
	}
	return nil, problem.New(problem.Failed, "%s is missing from the table of operations", t)
}
