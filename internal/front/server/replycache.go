package server

import (
	"bytes"
	"context"
	"strings"
	"sync"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/repo"
	"github.com/stet-content/stet/workspace"
)

const (
	replyCacheBytes    = 32 << 20
	largestCachedReply = replyCacheBytes / 64
)

// A replyCache keeps the replies to reads of published records. Live's commit
// holds the content, the policy and the grants, so on one commit the same user
// gets the same reply for the same URL. When live moves, the cache drops the
// replies about edited files, or all of them if anything more has changed.
type replyCache struct {
	site     *workspace.Site
	readLive func() repo.Hash

	following sync.Mutex // held by the one request that brings the cache up to date

	mu      sync.RWMutex
	live    repo.Hash // the commit for which every reply is right
	replies map[replyKey]taggedReply
	keysOf  map[content.Path][]replyKey // by the file that the reply shows
	bytes   int
}

type replyKey struct {
	user        content.User
	path, query string
}

// A taggedReply is a record's JSON and its ETag.
type taggedReply struct {
	file content.Path
	tag  string
	body []byte
}

// wrap returns a handler that answers from the cache if it can, and otherwise caches what serve sends.
func (c *replyCache) wrap(serve handler) handler {
	return func(x *exchange) {
		url := x.request.URL
		live := x.caller.Live
		// Live is zero for the operator, whose reads also save folders. A preview reads its workspace.
		if live.IsZero() || x.caller.Preview != "" || !readsPublished(url.RawQuery) {
			serve(x)
			return
		}
		if c.commit() != live {
			// Other requests depend on the outcome, so this one's end must not cut it short.
			live = c.follow(context.WithoutCancel(x.request.Context()), live)
		}
		key := replyKey{x.caller.User, url.Path, url.RawQuery}
		if reply, found := c.get(live, key); found {
			sendTagged(x, reply)
			return
		}
		serve(x)
		// If live has moved meanwhile, the reply may be from another commit.
		if x.tagged.body != nil && c.readLive() == live {
			c.put(live, key, x.tagged)
		}
	}
}

// readsPublished reports whether a query names at most a language, and so no workspace and no version.
func readsPublished(query string) bool {
	onlyLanguage := strings.HasPrefix(query, "lang=") && !strings.Contains(query, "&")
	return query == "" || onlyLanguage
}

func (c *replyCache) commit() repo.Hash {
	c.mu.RLock()
	defer c.mu.RUnlock()
	return c.live
}

// follow brings the cache to seen, which was live when the request came, or to
// a commit that has been live since. It returns which.
func (c *replyCache) follow(ctx context.Context, seen repo.Hash) repo.Hash {
	c.following.Lock()
	defer c.following.Unlock()
	old := c.commit()
	if old == seen {
		return seen
	}
	live, edited, onlyEdits := c.site.EditedSince(ctx, old)

	c.mu.Lock()
	defer c.mu.Unlock()
	c.live = live
	if !onlyEdits {
		c.replies = map[replyKey]taggedReply{}
		c.keysOf = map[content.Path][]replyKey{}
		c.bytes = 0
	}
	for _, file := range edited {
		c.drop(file)
	}
	return live
}

func (c *replyCache) get(live repo.Hash, key replyKey) (taggedReply, bool) {
	c.mu.RLock()
	defer c.mu.RUnlock()
	reply, found := c.replies[key]
	return reply, found && c.live == live
}

// put keeps a reply that was read from the commit live. It makes room by
// dropping files in the map's order, which is random.
func (c *replyCache) put(live repo.Hash, key replyKey, reply taggedReply) {
	c.mu.Lock()
	defer c.mu.Unlock()
	size := entrySize(key, reply)
	_, has := c.replies[key]
	if has || live.IsZero() || live != c.live || size > largestCachedReply {
		return
	}
	c.bytes += size
	for file := range c.keysOf {
		if c.bytes <= replyCacheBytes {
			break
		}
		c.drop(file)
	}
	reply.body = bytes.Clone(reply.body) // without its buffer's spare room
	c.replies[key] = reply
	c.keysOf[reply.file] = append(c.keysOf[reply.file], key)
}

// drop forgets the replies that show a file. The caller holds mu.
func (c *replyCache) drop(file content.Path) {
	for _, key := range c.keysOf[file] {
		c.bytes -= entrySize(key, c.replies[key])
		delete(c.replies, key)
	}
	delete(c.keysOf, file)
}

func entrySize(key replyKey, reply taggedReply) int {
	const overhead = 350
	return overhead + len(key.path) + len(key.query) + len(reply.file) + len(reply.body)
}
