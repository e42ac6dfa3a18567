package server

import (
	"github.com/gorilla/mux"

	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/internal/front/auth"
)

// A WalkedRoute is what the router holds for one method and path.
type WalkedRoute struct {
	Method, Path string
	Access       api.Access // zero if the handler has no rule
}

// WalkRouter returns every route of the real router.
func WalkRouter() (all []WalkedRoute, err error) {
	err = newRouter(new(host)).Walk(func(r *mux.Route, _ *mux.Router, _ []*mux.Route) error {
		var walked WalkedRoute
		if g, ok := r.GetHandler().(*guardedRoute); ok {
			walked.Access = g.access
		}
		methods, err := r.GetMethods()
		if err != nil {
			return err
		}
		walked.Method = methods[0]
		walked.Path, err = r.GetPathTemplate()
		all = append(all, walked)
		return err
	})
	return all, err
}

const FreeFailures = auth.FreeFailures
