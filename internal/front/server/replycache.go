package server

import (
	"bytes"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/repo"
)

const (
	replyCacheBytes    = 32 << 20
	largestCachedReply = replyCacheBytes / 64
)

// A replyCache keeps the replies to reads of published records. Live's commit
// holds the content, the policy and the grants, so until live moves, the same
// user gets the same reply for the same URL.
type replyCache struct {
	current atomic.Pointer[commitReplies]
}

// commitReplies are the cached replies for one commit on live. A request that
// races a publish may add one from a later commit. That is harmless, as the later commit is live already.
type commitReplies struct {
	live repo.Hash

	mu      sync.RWMutex
	replies map[replyKey]taggedReply
	bytes   int
}

type replyKey struct {
	user        content.User
	path, query string
}

// A taggedReply is a record's JSON and its ETag.
type taggedReply struct {
	tag  string
	body []byte
}

// wrap returns a handler that answers from the cache if it can, and otherwise caches what serve sends.
func (c *replyCache) wrap(serve handler) handler {
	return func(x *exchange) {
		url := x.request.URL
		// Live is zero for the operator, whose reads also save folders. A preview reads its workspace.
		if x.caller.Live.IsZero() || x.caller.Preview != "" || !readsPublished(url.RawQuery) {
			serve(x)
			return
		}
		cached := c.forCommit(x.caller.Live)
		key := replyKey{x.caller.User, url.Path, url.RawQuery}
		if reply, found := cached.get(key); found {
			sendTagged(x, reply)
			return
		}
		serve(x)
		if x.tagged.body != nil {
			cached.put(key, x.tagged)
		}
	}
}

// readsPublished reports whether a query names at most a language, and so no workspace and no version.
func readsPublished(query string) bool {
	onlyLanguage := strings.HasPrefix(query, "lang=") && !strings.Contains(query, "&")
	return query == "" || onlyLanguage
}

// forCommit drops every reply if live has moved.
func (c *replyCache) forCommit(live repo.Hash) *commitReplies {
	cached := c.current.Load()
	if cached == nil || cached.live != live {
		cached = &commitReplies{live: live, replies: map[replyKey]taggedReply{}}
		c.current.Store(cached)
	}
	return cached
}

func (c *commitReplies) get(key replyKey) (taggedReply, bool) {
	c.mu.RLock()
	defer c.mu.RUnlock()
	reply, found := c.replies[key]
	return reply, found
}

// put makes room by evicting replies in the map's order, which is random.
func (c *commitReplies) put(key replyKey, reply taggedReply) {
	c.mu.Lock()
	defer c.mu.Unlock()
	size := entrySize(key, reply)
	if _, has := c.replies[key]; has || size > largestCachedReply {
		return
	}
	c.bytes += size
	for otherKey, other := range c.replies {
		if c.bytes <= replyCacheBytes {
			break
		}
		delete(c.replies, otherKey)
		c.bytes -= entrySize(otherKey, other)
	}
	c.replies[key] = taggedReply{reply.tag, bytes.Clone(reply.body)} // without its buffer's spare room
}

func entrySize(key replyKey, reply taggedReply) int {
	const overhead = 200
	return overhead + len(key.path) + len(key.query) + len(reply.body)
}
