package hooks

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/problem"
	"github.com/stet-content/stet/repo"
)

// A programName is the name of one of the operator's executables.
type programName string

const (
	preSave     programName = "pre-save"
	preMerge    programName = "pre-merge"
	postPublish programName = "post-publish"

	// A hook's output past this is dropped, and what is shown of it is shorter still.
	mostOutput = 1 << 20
	mostShown  = 2000
)

// An input is the JSON document that a program gets on stdin.
type input struct {
	Hook       programName `json:"hook"`
	Site       string      `json:"site"`
	Repository string      `json:"repository"`
	Workspace  Workspace   `json:"workspace"`
	Actor      acl.User    `json:"actor"`
	DryRun     bool        `json:"dry_run"`
	Live       repo.Hash   `json:"live,omitzero"`
	Commit     repo.Hash   `json:"commit,omitzero"`
	Changes    []change    `json:"changes,omitempty"`
	Events     []Event     `json:"events,omitempty"`
}

type change struct {
	ID     ID         `json:"id"`
	Lang   Lang       `json:"lang,omitempty"`
	Path   acl.Path   `json:"path"`
	From   acl.Path   `json:"from,omitempty"`
	Change ChangeKind `json:"change"`
}

// A reply is what a before-hook may print.
type reply struct {
	OK      *bool                  `json:"ok"`
	Message string                 `json:"message"`
	Rights  map[acl.Path]acl.Right `json:"rights"`
}

func (r reply) warnings(name programName) Problems {
	if r.Message == "" {
		return nil
	}
	return Problems{problem.New(problem.Hook, "hooks/%s says: %s", name, shorten(r.Message))}
}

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
	out, err := p.run(ctx, in)
	if err != nil || len(bytes.TrimSpace(out)) == 0 {
		return reply{}, err
	}
	var r reply
	decoder := json.NewDecoder(bytes.NewReader(out))
	decoder.DisallowUnknownFields()
	if decoder.Decode(&r) != nil || !json.Valid(out) {
		return reply{}, p.problem("printed something that is not a reply: %s", shorten(string(out))).
			Try(`have it print nothing, or JSON such as {"ok": false, "message": "why"}; other output belongs on stderr`)
	}
	if r.OK != nil && !*r.OK {
		return reply{}, p.problem("refused: %s", shorten(cmp.Or(r.Message, "it gave no reason")))
	}
	for _, right := range r.Rights {
		if !slices.Contains(acl.Rights(), right) {
			return reply{}, p.problem("asked for the unknown right %q", right).Try("the rights are %s", acl.Rights())
		}
	}
	return r, nil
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
	cmd.Env = append(os.Environ(), "STET_SITE="+in.Site, "STET_REPOSITORY="+in.Repository)
	if !in.Commit.IsZero() {
		cmd.Env = append(cmd.Env, "STET_COMMIT="+in.Commit.String())
	}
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

func reason(stdout, stderr []byte) string {
	var r reply
	if json.Unmarshal(stdout, &r) == nil && r.Message != "" {
		return shorten(r.Message)
	}
	return cmp.Or(shorten(string(stdout)+"\n"+string(stderr)), "it gave no reason")
}

// shorten keeps the end of a long text, where a program says what went wrong.
func shorten(text string) string {
	if text = strings.TrimSpace(text); len(text) > mostShown {
		text = "…" + text[len(text)-mostShown:]
	}
	return strings.ToValidUTF8(text, "")
}

type capped struct{ data []byte }

func (c *capped) Write(p []byte) (int, error) {
	c.data = append(c.data, p[:min(len(p), mostOutput-len(c.data))]...)
	return len(p), nil
}
