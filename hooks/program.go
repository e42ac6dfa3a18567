package hooks

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"time"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/inhook"
	"github.com/stet-content/stet/internal/base/problem"
)

// A programName is the name of one of the operator's executables.
type programName string

const (
	preSave     programName = "pre-save"
	preMerge    programName = "pre-merge"
	postPublish programName = "post-publish"
)

type program struct {
	*Runner
	name programName
	file string
}

// find returns the operator's program, or nil if there is none.
func (r *Runner) find(name programName) (*program, error) {
	file := filepath.Join(r.site.Hooks(), string(name))
	// A link to nothing counts as a hook, and so fails instead of being skipped.
	if _, err := os.Lstat(file); errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	return &program{r, name, file}, nil
}

func (p *program) problem(format string, args ...any) Problem {
	return problem.New(problem.Hook, "hooks/"+string(p.name)+" "+format, args...)
}

// ask runs a before-hook and reads its reply. Silence is consent.
func (p *program) ask(ctx context.Context, in input) (reply, error) {
	ctx, leave := inhook.Enter(ctx, inhook.Before)
	defer leave()
	out, err := p.run(ctx, in)
	if err != nil || len(bytes.TrimSpace(out)) == 0 {
		return reply{}, err
	}
	r, ok := readReply(out)
	switch {
	case !ok:
		return reply{}, p.problem("printed something that is not a reply: %s", shorten(string(out))).
			Try(`have it print nothing, or JSON such as {"ok": false, "message": "why"}; other output belongs on stderr`)
	case r.refuses():
		return reply{}, p.problem("refused: %s", shorten(cmp.Or(r.Message, noReason)))
	case len(r.Rights) > 0 && p.name != preSave:
		return reply{}, p.problem("asked for rights, but they have been checked by the time it runs").Try("ask for them in hooks/pre-save")
	}
	for _, path := range slices.Sorted(maps.Keys(r.Rights)) {
		if right := r.Rights[path]; !slices.Contains(acl.Rights(), right) {
			return reply{}, p.problem("asked for the unknown right %q", right).Try("the rights are %s", acl.Rights())
		}
	}
	return r, nil
}

// tell runs post-publish. What it prints is its own business, unless that is a reply.
func (p *program) tell(ctx context.Context, in input) Problems {
	ctx, leave := inhook.Enter(ctx, inhook.PostPublish)
	defer leave()
	out, err := p.run(ctx, in)
	if err != nil {
		return problem.From(err)
	}
	r, _ := readReply(out)
	if r.refuses() {
		return Problems{p.problem("failed: %s", shorten(cmp.Or(r.Message, noReason)))}
	}
	return r.warnings(p.name)
}

// run runs the program to its end or its time limit, and returns its stdout.
func (p *program) run(ctx context.Context, in input) ([]byte, error) {
	in.Hook, in.Site, in.Repository = p.name, string(p.site), p.site.Repo()
	document, err := json.Marshal(in)
	if err != nil {
		return nil, err
	}
	limited, cancel := context.WithTimeout(ctx, p.timeout)
	defer cancel()
	var stdout, stderr capped
	cmd := exec.CommandContext(limited, p.file)
	cmd.Dir, cmd.Stdin, cmd.Stdout, cmd.Stderr = in.Site, bytes.NewReader(append(document, '\n')), &stdout, &stderr
	cmd.Env = append(in.environment(), inhook.Variable(ctx))
	cmd.WaitDelay = time.Second // a child that it leaves behind may hold the pipes
	killGroup(cmd)

	err = cmd.Run()
	exit, exited := errors.AsType[*exec.ExitError](err)
	switch {
	case err == nil || errors.Is(err, exec.ErrWaitDelay):
		return stdout.data, nil
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case limited.Err() != nil:
		return nil, p.problem("did not finish within %s", p.timeout).Try("make it quicker, or raise hook_timeout in server.yaml")
	case !exited:
		return nil, p.problem("cannot be run: %v", errors.Unwrap(err)).Try("give it a #! line and run chmod +x on it, or remove it")
	case !exit.Exited() || p.name == postPublish:
		return nil, p.problem("failed (%v): %s", exit, reason(stdout.data, stderr.data))
	}
	return nil, p.problem("refused (%v): %s", exit, reason(stdout.data, stderr.data))
}
