package build

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os/exec"
	"strings"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/inhook"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// grace is how long a hook has to end once it is asked to.
const grace = 2 * time.Second

// Prepare works out what a run builds. It writes any new objects to the
// checkout's repository, which can read all of the site's.
type Prepare func(ctx context.Context, name content.Workspace, checkout *repo.Repo) (Job, error)

// A Job is what one run builds.
type Job struct {
	Source Source
	Commit repo.Hash
	// The rest is for a preview.
	Authors []content.User
	Changes []Change
	Routes  map[content.Path]string
	// Notes start the log.
	Notes []string
}

// A Change is what a preview has done to one of live's records.
type Change struct {
	ID      content.ID     `json:"id"`
	Lang    content.Lang   `json:"lang,omitempty"`
	Path    content.Path   `json:"path"`
	From    content.Path   `json:"from,omitempty"`
	Change  draft.Kind     `json:"change"`
	Authors []content.User `json:"authors"`
}

// An input is the JSON document that the hook gets on stdin.
type input struct {
	Hook       string            `json:"hook"`
	Site       string            `json:"site"`
	Repository string            `json:"repository"`
	Checkout   string            `json:"checkout"`
	Workspace  content.Workspace `json:"workspace"`
	Actor      content.User      `json:"actor,omitempty"`
	Live       repo.Hash         `json:"live"`
	Commit     repo.Hash         `json:"commit"`
	Authors    []content.User    `json:"authors"`
	Changes    []Change          `json:"changes"`
}

// A run is one execution of a hook, with the work that leads up to it.
type run struct {
	queues *Queues
	name   content.Workspace
	folder folder
	actor  content.User
	job    Job
	log    logFile
}

// run takes the waiting run from name's queue, and records how it went. If ctx
// ends first, the record stays Running, which the next start takes as a request.
func (q *Queues) run(ctx context.Context, name content.Workspace, prepare Prepare) {
	r := &run{queues: q, name: name, folder: q.folder(name)}
	began := time.Now()
	err := q.update(name, func(record *Record) {
		r.actor = record.Actor
		*record = Record{Actor: r.actor, State: Running, Started: began.UTC(), Source: record.Source, URL: record.URL, Routes: record.Routes}
	})
	if err == nil {
		err = r.execute(ctx, prepare)
	}
	if err != nil && ctx.Err() != nil {
		return
	}

	took := time.Since(began).Round(time.Millisecond)
	saveErr := q.update(name, func(record *Record) {
		record.Duration = took
		record.Tail = r.log.tail()
		if err != nil {
			record.State, record.Error = Failed, err.Error()
			record.Terminated = wasTerminated(err)
			// A failed run may have left the old address half updated.
			record.URL, record.Routes = "", nil
			return
		}
		record.State = Succeeded
		record.URL, record.Routes = r.log.address(), r.job.Routes
	})
	if err := errors.Join(err, saveErr); err != nil {
		q.log.Warn("a build failed", "workspace", name, "error", err, "log", r.folder.log())
		return
	}
	q.log.Info("built", "workspace", name, "commit", r.job.Commit.Short(), "took", took)
}

func (r *run) execute(parent context.Context, prepare Prepare) error {
	limit := r.queues.settings.Builds.Timeout
	ctx, cancel := context.WithTimeout(parent, limit)
	defer cancel()
	killOrphan(r.folder.lock())
	if err := r.log.create(r.folder.log()); err != nil {
		return err
	}
	defer r.log.close()

	err := r.checkOut(ctx, prepare)
	if err == nil {
		err = r.runHook(ctx)
	}
	if err != nil && ctx.Err() != nil {
		return fmt.Errorf("it did not finish within %s; make it quicker, or raise builds.timeout in server.yaml", limit)
	}
	return err
}

// checkOut brings the checkout to the job's commit.
func (r *run) checkOut(ctx context.Context, prepare Prepare) error {
	c := r.checkout()
	if err := r.prepareIn(ctx, c, prepare); err != nil {
		return err
	}
	err := c.switchTo(ctx, r.name, r.job.Commit)
	if err != nil && ctx.Err() == nil && c.wasUsed() {
		// A power cut or a hook has damaged it. Starting again costs only its caches.
		r.log.note("the checkout is made anew, after: " + err.Error())
		if err := removeAll(c.dir); err != nil {
			return err
		}
		if err := r.prepareIn(ctx, c, prepare); err != nil {
			return err
		}
		err = c.switchTo(ctx, r.name, r.job.Commit)
	}
	return err
}

func (r *run) prepareIn(ctx context.Context, c checkout, prepare Prepare) error {
	objects, err := c.open()
	if err != nil {
		return fmt.Errorf("cannot make the checkout: %w", err)
	}
	defer objects.Close()
	if r.job, err = prepare(ctx, r.name, objects); err != nil {
		return err
	}
	return r.queues.update(r.name, func(record *Record) {
		record.Source, record.Commit = r.job.Source, r.job.Commit
	})
}

func (r *run) runHook(ctx context.Context) error {
	site := r.queues.site
	c := r.checkout()
	in := input{
		Hook:       HookOf(r.name),
		Site:       string(site),
		Repository: site.Repo(),
		Checkout:   c.dir,
		Workspace:  r.name,
		Actor:      r.actor,
		Live:       r.job.Source.Live,
		Commit:     r.job.Commit,
		Authors:    append([]content.User{}, r.job.Authors...), // a list, even if empty
		Changes:    append([]Change{}, r.job.Changes...),
	}
	document, err := json.Marshal(in)
	if err != nil {
		return err
	}
	for _, note := range r.job.Notes {
		r.log.note(note)
	}
	cmd := exec.CommandContext(ctx, r.queues.program(r.name))
	cmd.Dir = c.dir
	cmd.Stdin = bytes.NewReader(append(document, '\n'))
	cmd.Stdout = &r.log
	cmd.Stderr = &r.log // the same writer gives one pipe, which keeps the order of the lines
	cmd.WaitDelay = grace
	cmd.Env = append(c.origin.WithCredentials(inhook.Environment()),
		"STET_SITE="+in.Site,
		"STET_REPOSITORY="+in.Repository,
		"STET_COMMIT="+in.Commit.String(),
		"STET_BUILD="+string(r.name),
		"STET_AUTHORS="+joinUsers(in.Authors),
		"PWD="+c.dir,
		"GIT_TERMINAL_PROMPT=0",
	)

	err = runInGroup(ctx, cmd, r.folder.lock())
	if exit, started := errors.AsType[*exec.ExitError](err); started {
		return fmt.Errorf("hooks/%s failed (%w)", in.Hook, exit)
	}
	// A server that the hook has left running may hold the pipe.
	if err != nil && !errors.Is(err, exec.ErrWaitDelay) {
		return fmt.Errorf("hooks/%s cannot be run: %w; give it a #! line, and run chmod +x on it", in.Hook, err)
	}
	return nil
}

func joinUsers(users []content.User) string {
	names := make([]string, len(users))
	for i, user := range users {
		names[i] = string(user)
	}
	return strings.Join(names, " ")
}
