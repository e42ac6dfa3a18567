package hooks

import (
	"bytes"
	"cmp"
	"encoding/json"
	"os"
	"slices"
	"strings"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/repo"
)

const (
	// A hook's output past this may be dropped, and what is shown of it is shorter still.
	mostOutput = 8 << 20
	mostShown  = 2000

	noReason = "it gave no reason"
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

// inherited are the variables of whoever started Stet that would point a hook's
// own stet or git at another user, site or repository.
var inherited = []string{
	"STET_USER", "STET_SERVER", "STET_TOKEN", "STET_COMMIT",
	"GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_NAMESPACE", "GIT_COMMON_DIR",
	"GIT_OBJECT_DIRECTORY", "GIT_ALTERNATE_OBJECT_DIRECTORIES", "GIT_QUARANTINE_PATH",
}

func (in input) environment() []string {
	env := slices.DeleteFunc(os.Environ(), func(entry string) bool {
		name, _, _ := strings.Cut(entry, "=")
		return slices.Contains(inherited, name)
	})
	env = append(env, "STET_SITE="+in.Site, "STET_REPOSITORY="+in.Repository, "PWD="+in.Site)
	if !in.Commit.IsZero() {
		env = append(env, "STET_COMMIT="+in.Commit.String())
	}
	return env
}

type change struct {
	ID     ID         `json:"id"`
	Lang   Lang       `json:"lang,omitempty"`
	Path   acl.Path   `json:"path"`
	From   acl.Path   `json:"from,omitempty"`
	Change ChangeKind `json:"change"`
}

// A reply is what a program may print.
type reply struct {
	OK      *bool                  `json:"ok"`
	Message string                 `json:"message"`
	Rights  map[acl.Path]acl.Right `json:"rights"`
}

// readReply reads output that is one JSON object with only a reply's keys.
func readReply(out []byte) (r reply, ok bool) {
	decoder := json.NewDecoder(bytes.NewReader(out))
	decoder.DisallowUnknownFields()
	if !bytes.HasPrefix(bytes.TrimSpace(out), []byte("{")) || !json.Valid(out) || decoder.Decode(&r) != nil {
		return reply{}, false
	}
	return r, true
}

func (r reply) refuses() bool { return r.OK != nil && !*r.OK }

func (r reply) warnings(name programName) Problems {
	if r.Message == "" {
		return nil
	}
	return Problems{problem.New(problem.Hook, "hooks/%s says: %s", name, shorten(r.Message))}
}

func reason(stdout, stderr []byte) string {
	if r, _ := readReply(stdout); r.Message != "" {
		return shorten(r.Message)
	}
	return cmp.Or(shorten(string(stdout)+"\n"+string(stderr)), noReason)
}

// shorten keeps the end of a long text, where a program says what went wrong.
func shorten(text string) string {
	if text = strings.TrimSpace(text); len(text) > mostShown {
		text = "…" + text[len(text)-mostShown:]
	}
	return strings.ToValidUTF8(text, "")
}

// capped keeps the end of a program's output.
type capped struct{ data []byte }

func (c *capped) Write(p []byte) (int, error) {
	if c.data = append(c.data, p...); len(c.data) > 2*mostOutput {
		c.data = slices.Delete(c.data, 0, len(c.data)-mostOutput)
	}
	return len(p), nil
}
