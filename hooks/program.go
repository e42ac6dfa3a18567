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
	"github.com/stet-content/stet/internal/store/layout"
)

// A programName is the name of one of the operator's executables.
type programName string

const (
	preSave     programName = layout.PreSaveHook
	preMerge    programName = layout.PreMergeHook
	postPublish programName = layout.PostPublishHook
)

// A program is one of the operator's executables, in the site's hooks folder.
type program struct {
	*Runner
	name programName
	file string
}

// findProgram returns the operator's program, or nil if there is none.
func (r *Runner) findProgram(name programName) (*program, error) {
	file := filepath.Join(r.site.Hooks(), string(name))
	// A link to nothing counts as a hook, and so fails instead of being skipped.
	_, err := os.Lstat(file)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	return &program{r, name, file}, nil
}

func (p *program) problem(format string, args ...any) Problem {
	return problem.New(problem.Hook, "hooks/"+string(p.name)+" "+format, args...)
}

// runBefore runs pre-save or pre-merge, and reads its reply. A refusal is an
// error. A program that exits 0 and prints nothing accepts.
func (p *program) runBefore(ctx context.Context, in input) (reply, error) {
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

// runAfter runs post-publish, and returns warnings. Output that is not a reply is ignored.
func (p *program) runAfter(ctx context.Context, in input) Problems {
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
	in.Hook = p.name
	in.Site = string(p.site)
	in.Repository = p.site.Repo()
	document, err := json.Marshal(in)
	if err != nil {
		return nil, err
	}
	limited, cancel := context.WithTimeout(ctx, p.timeout)
	defer cancel()
	var stdout, stderr tailBuffer
	cmd := exec.CommandContext(limited, p.file)
	cmd.Dir = in.Site
	cmd.Stdin = bytes.NewReader(append(document, '\n'))
	cmd.Stdout = &stdout
	cmd.Stderr = &stderr
	cmd.Env = append(in.environment(), inhook.Variable(ctx))
	cmd.WaitDelay = time.Second // a child that it leaves behind may hold the pipes
	killGroup(cmd)

	err = cmd.Run()
	exit, started := errors.AsType[*exec.ExitError](err)
	switch {
	case err == nil || errors.Is(err, exec.ErrWaitDelay):
		return stdout.data, nil
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case limited.Err() != nil:
		return nil, p.problem("did not finish within %s", p.timeout).Try("make it quicker, or raise hook_timeout in server.yaml")
	case !started:
		return nil, p.problem("cannot be run: %v", errors.Unwrap(err)).Try("give it a #! line and run chmod +x on it, or remove it")
	case !exit.Exited() || p.name == postPublish:
		// A signal is no refusal, and after a publish there is nothing left to refuse.
		return nil, p.problem("failed (%v): %s", exit, reason(stdout.data, stderr.data))
	}
	return nil, p.problem("refused (%v): %s", exit, reason(stdout.data, stderr.data))
}
