package server

import (
	"fmt"
	"hash/crc32"
	"net/http"
	"strings"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/repo"
)

// recordTag has two parts. If-Match looks at the first, the file's hash.
// If-None-Match looks at both, as a record's status and place can change
// while its file does not.
func recordTag(file repo.Hash, reply []byte) string {
	return fmt.Sprintf(`"%s-%08x"`, file, crc32.ChecksumIEEE(reply))
}

func fileTag(file repo.Hash) string { return `"` + file.String() + `"` }

func unquoteTag(tag string) string { return strings.Trim(strings.TrimPrefix(tag, "W/"), `"`) }

// anyTag reports whether a header lists * or a tag that passes a test. Weak
// tags count: a proxy that compresses makes every tag weak.
func anyTag(header []string, test func(tag string) bool) bool {
	for _, line := range header {
		for tag := range strings.SplitSeq(line, ",") {
			tag = strings.TrimSpace(tag)
			if tag == "*" || test(unquoteTag(tag)) {
				return true
			}
		}
	}
	return false
}

// meetsPreconditions turns If-Match into the request's own condition, which
// the engine tests again as it writes. Otherwise it answers and returns false.
func meetsPreconditions(x *exchange, fields api.Fields) bool {
	tags := x.request.Header["If-Match"]
	unwantedIfMatch := tags != nil && fields.IfMatch == nil
	if unwantedIfMatch || x.request.Header["If-None-Match"] != nil {
		x.reply(nil, problem.New(problem.Usage, "this request cannot have that precondition").
			Try("use If-Match on a write to one record, or expect with a digest from diff; the command new never overwrites"))
		return false
	}
	if tags == nil {
		return true
	}
	current, err := fields.Target.Run(x.request.Context(), x.caller.Session)
	if err != nil && problem.From(err).Kind() != problem.NotFound {
		x.reply(nil, err)
		return false
	}
	same := func(tag string) bool {
		hash, _, _ := strings.Cut(tag, "-")
		return hash == current.File.Hash.String()
	}
	if err != nil || !anyTag(tags, same) {
		x.refuse(http.StatusPreconditionFailed, problem.New(problem.Conflict, "the record has changed or gone since it was read").
			At(current.Path).Try("read it again, and send its new ETag in If-Match"))
		return false
	}
	if fields.IfMatch.IsZero() {
		*fields.IfMatch = current.File.Hash
	}
	return true
}

// lostRace reports whether a write failed because its file is no longer the
// one that it expected, rather than for a conflict of another sort.
func lostRace(x *exchange, fields api.Fields, err error) bool {
	expected := fields.IfMatch
	if expected == nil || expected.IsZero() || problem.From(err).Kind() != problem.Conflict {
		return false
	}
	current, _ := fields.Target.Run(x.request.Context(), x.caller.Session)
	return current.File.Hash != *expected
}
