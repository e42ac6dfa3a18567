package server

import (
	"bytes"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/layout"
	"github.com/stet-content/stet/repo"
)

// recentBudget is the most bytes of replies that are kept.
const recentBudget = 32 << 20

// recent remembers what was answered since live last moved. Live's commit holds
// the content, the policy and the grants, so until it moves a user's question
// about a published record has one answer.
type recent struct {
	refs    func() (*repo.Repo, error) // it reads only refs, so it holds no file open
	current atomic.Pointer[answers]
}

// answers are those for one commit. A request that races a publish may add one
// from a later commit, which was already live and so is no less true.
type answers struct {
	live repo.Hash

	mu      sync.RWMutex
	users   map[content.User]bool // those that the policy was found to name
	records map[question]taggedReply
	size    int
}

type question struct {
	user        content.User
	path, query string
}

type taggedReply struct {
	tag  string
	body []byte
}

func (r taggedReply) size(q question) int {
	const overhead = 200
	return overhead + len(q.path) + len(q.query) + len(r.body)
}

func newRecent(h *host) *recent {
	return &recent{refs: sync.OnceValues(func() (*repo.Repo, error) { return repo.Open(layout.Site(h.site.Dir()).Repo()) })}
}

// now reads the ref every time, so that nothing is stale whoever moves it.
func (r *recent) now() *answers {
	var live repo.Hash
	if refs, err := r.refs(); err == nil {
		live, _ = refs.Ref(draft.Branch(content.Live)) // the engine reports a fault, and nothing is remembered
	}
	a := r.current.Load()
	if a == nil || a.live != live || live.IsZero() {
		a = &answers{live: live, users: map[content.User]bool{}, records: map[question]taggedReply{}}
		r.current.Store(a)
	}
	return a
}

func (a *answers) knows(user content.User) bool {
	a.mu.RLock()
	defer a.mu.RUnlock()
	return a.users[user]
}

func (a *answers) meet(user content.User) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.users[user] = true
}

func (a *answers) reply(q question) (taggedReply, bool) {
	a.mu.RLock()
	defer a.mu.RUnlock()
	r, found := a.records[q]
	return r, found
}

// keep makes room by dropping replies at random.
func (a *answers) keep(q question, r taggedReply) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if _, has := a.records[q]; has || r.size(q) > recentBudget/64 {
		return
	}
	a.size += r.size(q)
	for other, dropped := range a.records {
		if a.size <= recentBudget {
			break
		}
		delete(a.records, other)
		a.size -= dropped.size(other)
	}
	a.records[q] = taggedReply{r.tag, bytes.Clone(r.body)} // without its buffer's spare room
}

// remembering answers a read of a published record as it was last answered, if it can.
func remembering(serve handler) handler {
	return func(x *exchange) {
		a, r := x.caller.answers, x.request
		if a == nil || !onlyLanguage(r) {
			serve(x)
			return
		}
		q := question{x.caller.user, r.URL.Path, r.URL.RawQuery}
		if reply, found := a.reply(q); found {
			sendTagged(x, reply)
		} else if serve(x); x.tagged.body != nil {
			a.keep(q, x.tagged)
		}
	}
}

// onlyLanguage reports whether a query names no workspace and no version.
func onlyLanguage(r *http.Request) bool {
	query := r.URL.RawQuery
	return query == "" || strings.HasPrefix(query, "lang=") && !strings.Contains(query, "&")
}
