package hooks

import (
	"bytes"
	"cmp"
	"encoding/json"
	"slices"
	"strings"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/inhook"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/repo"
)

const (
	maxOutput = 8 << 20 // bytes of a hook's output that are sure to be kept
	maxShown  = 2000    // bytes of it that go into a message

	noReason = "it gave no reason"
)

// An input is the JSON document that a program gets on stdin.
type input struct {
	Hook       programName   `json:"hook"`
	Site       string        `json:"site"`
	Repository string        `json:"repository"`
	Workspace  Workspace     `json:"workspace"`
	Actor      acl.User      `json:"actor"`
	DryRun     bool          `json:"dry_run"`
	Live       repo.Hash     `json:"live,omitzero"`
	Commit     repo.Hash     `json:"commit,omitzero"`
	Changes    []inputChange `json:"changes,omitempty"`
	Events     []Event       `json:"events,omitempty"`
}

func (in input) environment() []string {
	env := append(inhook.Environment(), "STET_SITE="+in.Site, "STET_REPOSITORY="+in.Repository, "PWD="+in.Site)
	if !in.Commit.IsZero() {
		env = append(env, "STET_COMMIT="+in.Commit.String())
	}
	return env
}

// An inputChange is what a publish does to one record.
type inputChange struct {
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
	isOneObject := bytes.HasPrefix(bytes.TrimSpace(out), []byte("{")) && json.Valid(out)
	if !isOneObject {
		return reply{}, false
	}
	decoder := json.NewDecoder(bytes.NewReader(out))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&r); err != nil {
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

// reason returns why a program failed: its reply's message, or else all that it printed.
func reason(stdout, stderr []byte) string {
	if r, _ := readReply(stdout); r.Message != "" {
		return shorten(r.Message)
	}
	return cmp.Or(shorten(string(stdout)+"\n"+string(stderr)), noReason)
}

// shorten keeps the end of a long text, where a program says what went wrong.
func shorten(text string) string {
	text = strings.TrimSpace(text)
	if len(text) > maxShown {
		text = "…" + text[len(text)-maxShown:]
	}
	return strings.ToValidUTF8(text, "")
}

// A tailBuffer keeps the end of a program's output.
type tailBuffer struct{ data []byte }

func (c *tailBuffer) Write(p []byte) (int, error) {
	c.data = append(c.data, p...)
	// Trimming only at twice the limit saves moving the data on every write.
	if len(c.data) > 2*maxOutput {
		c.data = slices.Delete(c.data, 0, len(c.data)-maxOutput)
	}
	return len(p), nil
}
