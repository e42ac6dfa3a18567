package mail

import (
	"errors"
	"slices"

	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/outbound/journal"
	"github.com/stet-content/stet/internal/outbound/notice"
	"github.com/stet-content/stet/internal/store/ledger"
	"github.com/stet-content/stet/repo"
)

// An audience returns who is told of an event's record. It may name a user twice.
type audience func(data journal.Data, review journal.ReviewState) []content.User

// audiences says which events are mailed, and to whom. Any event can also ask
// reviewers, since an approval or an edit moves a draft between stages too.
var audiences = map[hooks.Name]audience{
	notice.Asked:            askedReviewers,
	hooks.Rejected:          authors,
	hooks.Commented:         authors,
	hooks.CheckedIn:         authors,
	hooks.Published:         authors,
	hooks.ScheduleCancelled: authors,
	hooks.ScheduleRefused:   authorsAndScheduler,
	hooks.ExpiryRefused:     authorsAndScheduler,
}

func askedReviewers(data journal.Data, review journal.ReviewState) []content.User {
	return without(review.Asked, data.Actor)
}

func authors(data journal.Data, review journal.ReviewState) []content.User {
	return without(review.Authors, data.Actor)
}

// authorsAndScheduler is for what the daemon tried in a user's name. That user did nothing just now, and most needs to know.
func authorsAndScheduler(data journal.Data, review journal.ReviewState) []content.User {
	return append(slices.Clone(review.Authors), data.Actor)
}

func without(users []content.User, actor content.User) []content.User {
	return slices.DeleteFunc(slices.Clone(users), func(user content.User) bool { return user == actor })
}

// told returns who is told of a record, when its event is taken as one of type as.
func told(as hooks.Name, data journal.Data, record journal.Record) []content.User {
	audience := audiences[as]
	if audience == nil {
		return nil
	}
	var review journal.ReviewState
	if record.Review != nil {
		review = *record.Review
	}
	return audience(data, review)
}

// recipients returns everyone who is told of an action, once each.
func recipients(events []journal.Event) []content.User {
	var users []content.User
	for _, event := range events {
		for _, record := range event.Data.Records {
			users = append(users, told(notice.Asked, event.Data, record)...)
			users = append(users, told(event.Type, event.Data, record)...)
		}
	}
	slices.Sort(users)
	return slices.Compact(users)
}

// concerning returns the parts of an action that a user is told of.
func concerning(user content.User, events []journal.Event) []journal.Event {
	var parts []journal.Event
	for _, event := range events {
		for _, as := range []hooks.Name{notice.Asked, event.Type} {
			part := event
			part.Type = as
			part.Data.Records = slices.DeleteFunc(slices.Clone(event.Data.Records), func(r journal.Record) bool {
				return !slices.Contains(told(as, event.Data, r), user)
			})
			if len(part.Data.Records) > 0 {
				parts = append(parts, part)
			}
		}
	}
	return parts
}

// addPublishedAuthors fills in the authors of what an action published. They come from
// the commit, so that a publish which the journal had to recover is mailed like any other.
func addPublishedAuthors(objects repo.Reader, events []journal.Event) error {
	var byPath map[content.Path][]content.User
	for _, event := range events {
		if event.Type != hooks.Published || event.Data.Upstream { // whose authors are only names in Git
			continue
		}
		if byPath == nil {
			commit, err := objects.Commit(event.Data.Commit)
			if errors.Is(err, repo.ErrMissing) {
				return nil // live was moved back by hand, and later mails must not wait for it
			}
			if err != nil {
				return err
			}
			entry, _ := ledger.Parse(commit.Message) // a commit that is not Stet's names no authors
			byPath = make(map[content.Path][]content.User, len(entry.Changes))
			for _, change := range entry.Changes {
				byPath[change.Path] = change.Authors
			}
		}
		for i, record := range event.Data.Records {
			event.Data.Records[i].Review = &journal.ReviewState{Authors: byPath[record.Path]}
		}
	}
	return nil
}
