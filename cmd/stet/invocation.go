package main

import (
	"bytes"
	"context"
	"errors"
	"reflect"
	"strconv"
	"strings"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/internal/front/terminal"
	"github.com/stet-content/stet/workspace"
)

// An invocation is one run of the program. A command leaves its answer here,
// and it is printed once the site's lock is free, so that a pager holds nobody up.
type invocation struct {
	globals
	term   *terminal.Terminal
	parsed bool // the flags were all read

	result   any
	show     func()       // prints result as text, after a success
	always   bool         // show is called after a refusal too
	text     bytes.Buffer // help and completions, which cobra writes
	answered bool         // stdout already has its JSON object
}

// answer records a command's result and how to print it as text.
func (in *invocation) answer(result any, show func()) { in.result, in.show = result, show }

// finish prints the answer and the problems in err, and returns the exit code.
func (in *invocation) finish(err error) int {
	in.term.EndProgress()
	if in.json && !in.answered {
		err = errors.Join(err, in.printJSON(err))
	} else {
		in.printText(err)
	}
	if failure := in.term.Flush(); failure != nil && err == nil {
		err = problem.New(problem.Failed, "the command was carried out, but its output was lost: %v", failure)
		in.term.Problems(problem.From(err))
	}
	if err == nil {
		return 0
	}
	return problem.From(err).Kind().ExitCode()
}

func (in *invocation) printJSON(err error) error {
	result := in.result
	if in.text.Len() > 0 {
		result = struct {
			Text string `json:"text"`
		}{in.text.String()}
	}
	object, err := api.Encode(result, err)
	if err != nil {
		in.term.Problems(problem.From(err))
		return err
	}
	in.term.Bytes(append(bytes.TrimSpace(object), '\n'))
	in.answered = true
	return nil
}

func (in *invocation) printText(err error) {
	in.term.Bytes(in.text.Bytes())
	if in.show != nil && (err == nil || in.always) {
		in.show()
	}
	report := part[workspace.Report](in.result)
	in.term.Notes(report.Notes)
	in.term.Warnings(report.Warnings)
	if err != nil {
		in.term.Refusal(problem.From(err), part[[]workspace.Conflict](in.result))
	}
}

// part returns the field of type T that a result has, if any.
func part[T any](result any) (found T) {
	if v := reflect.ValueOf(result); v.Kind() == reflect.Struct {
		for i := range v.NumField() {
			if v.Field(i).Type() == reflect.TypeFor[T]() {
				found, _ = reflect.TypeAssert[T](v.Field(i))
			}
		}
	}
	return found
}

// asksForJSON looks for --json in arguments that could not be parsed.
func asksForJSON(args []string) (asks bool) {
	for _, arg := range args {
		if arg == "--" {
			break
		}
		if name, value, has := strings.Cut(arg, "="); name == "--json" {
			on, err := strconv.ParseBool(value)
			asks = !has || on || err != nil
		}
	}
	return asks
}

// interrupted puts a cancelled context in the user's words.
func interrupted(command string, err error) error {
	if !errors.Is(err, context.Canceled) && problem.From(err).Kind() != problem.Failed {
		return err
	}
	if command == "init" {
		return problem.New(problem.Failed, "interrupted, and no site was made")
	}
	return problem.New(problem.Failed, "interrupted").Try("see where things stand with: stet status")
}
