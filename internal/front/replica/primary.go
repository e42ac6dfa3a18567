package replica

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/internal/front/client"
	"github.com/stet-content/stet/internal/outbound/gitremote"
	"github.com/stet-content/stet/internal/store/tracking"
	"github.com/stet-content/stet/repo"
)

const repoPath = "/repo.git"

var errDiverged = errors.New("the primary's live does not continue this replica's, so nothing was copied: " +
	"it is another site, or was restored from an older backup; to follow it, start a replica in a new folder")

// A primary is the server that is followed.
type primary struct {
	url    string // with no credentials
	client *client.Client
	remote gitremote.Remote
}

// connect takes a server's URL or its repository's. It sends nothing yet, and
// never repeats the address, which may hold a password.
func connect(ctx context.Context, address, token string) (*primary, error) {
	parsed, err := url.Parse(strings.TrimSpace(address))
	if err != nil || parsed.Host == "" || !slices.Contains([]string{"http", "https"}, parsed.Scheme) {
		return nil, problem.New(problem.Usage, "the primary is not an http or https URL").
			Try("write it as its stet serve printed it, as in --follow http://127.0.0.1:7420")
	}
	password, _ := parsed.User.Password()
	token = strings.TrimSpace(cmp.Or(token, password))
	if token == "" {
		return nil, problem.New(problem.Denied, "a replica needs an admin's token").
			Try("set STET_TOKEN to one that was made on the primary with: %s", problem.Stet("token", "create", "ADMIN"))
	}
	base := url.URL{Scheme: parsed.Scheme, Host: parsed.Host, Path: strings.TrimSuffix(strings.TrimRight(parsed.Path, "/"), repoPath)}
	p := &primary{url: base.String(), remote: gitremote.New(base.String() + repoPath).WithToken(token)}
	p.client, err = client.Connect(ctx, client.Options{Server: p.url, Token: token})
	return p, err
}

// awaitState returns what the primary holds, once that is no longer the known state.
func (p *primary) awaitState(ctx context.Context, known string) (api.ReplicateResult, error) {
	ctx, cancel := context.WithTimeout(ctx, api.ReplicateWait+20*time.Second)
	defer cancel()
	result, err := client.Do(ctx, p.client, api.Replicate{Known: known})
	if err == nil && result.Refs[gitremote.Live].IsZero() {
		err = problem.New(problem.Failed, "%s has no branch live", p.url).Try("check that the URL is a Stet server's")
	}
	return result, err
}

// copyTo brings the repository in dir to the primary's refs.
func (p *primary) copyTo(ctx context.Context, dir string, want gitremote.Refs) (changed bool, err error) {
	r, err := repo.Open(dir)
	if err != nil {
		return false, err
	}
	defer r.Close()
	have, err := gitremote.OfSite(r)
	if err != nil || maps.Equal(have, want) {
		return false, err
	}
	moves := refUpdates(have, want)
	if err := p.fetch(ctx, r, moves); err != nil {
		return false, err
	}
	continues, err := gitremote.Continues(r, have[gitremote.Live], want[gitremote.Live])
	if err != nil {
		return false, err
	}
	if !continues {
		if wasReset, err := gitremote.WasReset(r, have[gitremote.Live], want); !wasReset {
			return false, cmp.Or(err, errDiverged)
		}
	}
	_, err = r.Batch().Apply(moves...)
	return true, err
}

// fetch asks for commits by name, so that git moves no ref.
func (p *primary) fetch(ctx context.Context, r *repo.Repo, moves []repo.RefUpdate) error {
	var wanted strings.Builder
	for _, move := range moves {
		if !move.New.IsZero() {
			wanted.WriteString(move.New.String() + "\n")
		}
	}
	if wanted.Len() == 0 {
		return nil
	}
	_, err := p.remote.Run(ctx, r, wanted.String(),
		[]string{"fetch", "--quiet", "--stdin", "--no-tags", "--no-write-fetch-head", "--no-auto-gc", "--update-shallow", "--keep"})
	return err
}

// refUpdates returns the moves from have to want in the order of a publish: live's
// notes, live, then the states, then the branches that follow them.
func refUpdates(have, want gitremote.Refs) []repo.RefUpdate {
	all := maps.Clone(have)
	maps.Copy(all, want)
	var moves []repo.RefUpdate
	// In reverse order of name, refs/stet comes before refs/heads.
	for _, ref := range slices.Backward(slices.Sorted(maps.Keys(all))) {
		move := repo.RefUpdate{Ref: ref, Old: have[ref], New: want[ref]}
		switch {
		case move.Old == move.New:
			continue
		case ref == gitremote.Live:
			moves = slices.Insert(moves, 0, move)
		default:
			moves = append(moves, move)
		}
	}
	if i := slices.IndexFunc(moves, func(move repo.RefUpdate) bool { return move.Ref == tracking.NotesRef }); i > 0 {
		moves = slices.Concat(moves[i:i+1], moves[:i], moves[i+1:])
	}
	return moves
}
