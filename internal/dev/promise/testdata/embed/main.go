// This program is built in a module of its own, so it can use only Stet's public packages.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"

	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/workspace"
)

func main() {
	ctx := context.Background()
	must(workspace.Init(ctx, os.Args[1], workspace.InitOptions{Sample: true}))
	site := must(workspace.Open(ctx, os.Args[1], workspace.Options{}))
	defer site.Close()

	site.Handlers().On(hooks.Publishing, func(_ context.Context, e *hooks.Event) error {
		if e.Message == "" {
			return errors.New("say why")
		}
		return nil
	})
	site.Handlers().On(hooks.Published, func(_ context.Context, e *hooks.Event) error {
		fmt.Println("published", e.Path)
		return nil
	})

	editor, spring := site.Operator("editor"), workspace.Scope{Workspace: "spring"}
	must(workspace.CreateWorkspace{Name: "spring"}.Run(ctx, editor))
	must(workspace.Set{Scope: spring, Record: "launch", Set: []workspace.Assignment{"title=Doors open"}}.Run(ctx, editor))
	_, err := workspace.Publish{Scope: spring}.Run(ctx, editor)
	if problems, ok := errors.AsType[workspace.Problems](err); ok {
		fmt.Println("refused:", problems.Kind())
	}
	must(workspace.Publish{Scope: spring, Message: "Announce the opening"}.Run(ctx, editor))
}

func must[T any](result T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return result
}
