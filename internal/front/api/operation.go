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
	Writes bool
	// Request and Result are the types that the OpenAPI description shows.
	Request, Result reflect.Type
	// NewRequest returns a pointer to an empty Request.
	NewRequest func() any
	// Run takes a pointer to a Request and returns a Result.
	Run func(ctx context.Context, s workspace.Session, request any) (any, error)
	// CopyRequest returns a pointer to a copy of a Request or a *Request, and nil for any other type.
	CopyRequest func(request any) any
}

// reads describes an operation that changes nothing.
func reads[Q workspace.Request[R], R any](name string, access Access, summary string) *Operation {
	return &Operation{
		Name: name, Summary: summary, Access: access,
		Request: reflect.TypeFor[Q](), Result: reflect.TypeFor[R](),
		NewRequest:  func() any { return new(Q) },
		CopyRequest: copyOf[Q],
		Run: func(ctx context.Context, s workspace.Session, request any) (any, error) {
			return (*request.(*Q)).Run(ctx, s)
		},
	}
}

// writes describes an operation that changes something, and so needs a user.
func writes[Q workspace.Request[R], R any](name, summary string) *Operation {
	op := reads[Q, R](name, Users, summary)
	op.Writes = true
	return op
}

func operatorOnly(op *Operation) *Operation {
	op.Access = Operators
	return op
}

func copyOf[Q any](request any) any {
	switch q := request.(type) {
	case Q:
		return new(q)
	case *Q:
		return new(*q)
	}
	return nil
}

// Path is where the operation's request is posted as JSON.
func (o *Operation) Path() string { return Root + "/commands/" + o.Name }

// OperationFor returns the operation that takes a request, or a pointer to one.
func OperationFor(request any) (*Operation, error) {
	for _, op := range operations {
		if op.CopyRequest(request) != nil {
			return op, nil
		}
	}
	return nil, problem.New(problem.Failed, "%T is missing from the table of operations", request)
}
