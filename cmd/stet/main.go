// Stet versions content kept as files in Git. This is its command line: each
// command parses its flags, sends one request to the engine and prints the result.
//
// A command is one cmd_*.go file, which registers itself. Commands hold no rules.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/stet-content/stet/internal/base/progress"
	"github.com/stet-content/stet/internal/front/terminal"
)

func main() {
	delayFirstCollection()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // so that a second signal ends the process at once
	os.Exit(run(ctx, os.Args[1:]))
}

// run carries out one command and returns the exit code.
func run(ctx context.Context, args []string) int {
	in := &invocation{term: terminal.New(os.Stdout, os.Stderr)}
	root := rootCommand(in)
	root.SetArgs(args)
	root.SetOut(&in.text)

	cmd, err := root.ExecuteContextC(progress.With(ctx, in.term.Progress))
	if cmd.Name() == cobra.ShellCompRequestCmd {
		in.json = false // any --json is part of the line being completed
	} else if !in.flagsParsed {
		in.json = asksForJSON(args)
	}
	if err != nil && ctx.Err() != nil {
		err = interrupted(cmd.Name(), err)
	}
	return in.finish(withCorrection(err, args))
}
