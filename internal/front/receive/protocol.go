// Package receive is Git's proc-receive hook: it reads the ref updates of a
// push, turns each into requests, and tells the pusher what came of them.
package receive

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/front/pktline"
	"github.com/stet-content/stet/internal/front/terminal"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
	"github.com/stet-content/stet/workspace"
)

// Serve answers git, which writes to in and reads from out. What goes to
// messages is shown to the pusher as "remote:" lines. A refused push is no error.
func Serve(ctx context.Context, site Site, in io.Reader, out, messages io.Writer) error {
	updates, options, err := readPush(in, out)
	if errors.Is(err, io.EOF) {
		return nil // git had nothing to hand over
	}
	if err != nil {
		return fmt.Errorf("cannot read the push from git: %w", err)
	}
	r := receiver{ctx: ctx, site: site, term: terminal.New(messages, messages)}
	report := r.receive(updates, options)
	_ = r.term.Flush() // the report matters more
	_, err = out.Write(pktline.Section(report...))
	return err
}

// readPush agrees on the protocol's version with git, and reads the push's ref updates and options.
func readPush(in io.Reader, out io.Writer) (updates []update, options []string, err error) {
	hello, err := pktline.ReadSection(in)
	if err != nil {
		return nil, nil, err
	}
	version, offered, _ := strings.Cut(strings.Join(hello, ""), "\x00")
	if version != "version=1" {
		return nil, nil, fmt.Errorf("it speaks %.20q, and stet version=1", version)
	}
	hasOptions := slices.Contains(strings.Fields(offered), "push-options")
	if hasOptions {
		version += "\x00push-options"
	}
	if _, err := out.Write(pktline.Section(version)); err != nil {
		return nil, nil, err
	}
	commands, err := pktline.ReadSection(in)
	if err != nil {
		return nil, nil, err
	}
	if hasOptions {
		options, err = pktline.ReadSection(in)
		if err != nil {
			return nil, nil, err
		}
	}
	for _, command := range commands {
		u, err := parseUpdate(command)
		if err != nil {
			return nil, nil, err
		}
		updates = append(updates, u)
	}
	return updates, options, nil
}

// parseUpdate reads "OLD NEW REF".
func parseUpdate(command string) (update, error) {
	parts := strings.SplitN(command, " ", 3)
	if len(parts) != 3 {
		return update{}, fmt.Errorf("%.100q is not an update", command)
	}
	from, fromErr := repo.ParseHash(parts[0])
	to, toErr := repo.ParseHash(parts[1])
	return update{repo.RefUpdate{Ref: repo.Ref(parts[2]), Old: from, New: to}}, cmp.Or(fromErr, toErr)
}

// A refStatus is the lines that tell git what became of one update.
type refStatus []string

func accepted(u update) refStatus { return refStatus{"ok " + string(u.Ref)} }

// acceptedInto also names the branch that took the commit in, so that the
// pusher's git status does not go on calling it unpushed.
func acceptedInto(u update, saved workspace.PushResult) refStatus {
	if saved.Tip == saved.Old {
		return accepted(u)
	}
	return append(accepted(u), "option refname "+string(draft.Branch(saved.Workspace)), "option old-oid "+saved.Old.String())
}

// refused gives the few words that git prints beside the ref.
func refused(u update, summary string, err error) refStatus {
	if kind := problem.From(err).Kind(); kind != "" {
		summary = string(kind) + ": " + summary
	}
	return refStatus{"ng " + string(u.Ref) + " " + summary}
}
