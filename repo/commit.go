package repo

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/go-git/go-git/v5/plumbing"
)

// A Signature says who and when, to the second. Writing one drops what Git
// cannot store: angle brackets, control characters and dates before 1970.
type Signature struct {
	Name, Email string
	When        time.Time
}

// A Commit is one state of a tree and where it came from.
type Commit struct {
	Tree              Hash
	Parents           []Hash
	Author, Committer Signature
	Message           string
}

// storable returns c as it will read back once it is written.
func (c Commit) storable() Commit {
	if c.Tree.IsZero() {
		c.Tree = emptyTree
	}
	var parents []Hash
	for _, parent := range c.Parents {
		if !parent.IsZero() && !slices.Contains(parents, parent) {
			parents = append(parents, parent)
		}
	}
	message := strings.ReplaceAll(c.Message, "\x00", "")
	return Commit{
		Tree:      c.Tree,
		Parents:   parents,
		Author:    c.Author.storable(),
		Committer: c.Committer.storable(),
		Message:   message,
	}
}

func (s Signature) storable() Signature {
	const day = 24 * 60 * 60
	s.Name = plainIdentity(s.Name)
	s.Email = plainIdentity(s.Email)
	if s.Name == "" {
		s.Name = "unknown"
	}
	_, offset := s.When.Zone()
	s.When = time.Unix(max(s.When.Unix(), 0), 0).In(zone(offset % day / 60))
	return s
}

func plainIdentity(text string) string {
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		if r < ' ' || r == 0x7f || r == '<' || r == '>' {
			return -1
		}
		return r
	}, text))
}

func zone(minutes int) *time.Location {
	if minutes == 0 {
		return time.UTC
	}
	return time.FixedZone("", minutes*60)
}

func encodeCommit(c Commit) object {
	data := fmt.Appendf(nil, "tree %s\n", c.Tree)
	for _, parent := range c.Parents {
		data = fmt.Appendf(data, "parent %s\n", parent)
	}
	data = appendSignature(data, "author", c.Author)
	data = appendSignature(data, "committer", c.Committer)
	return object{kind: plumbing.CommitObject, data: append(append(data, '\n'), c.Message...)}
}

func appendSignature(data []byte, role string, s Signature) []byte {
	return fmt.Appendf(data, "%s %s <%s> %d %s\n", role, s.Name, s.Email, s.When.Unix(), s.When.Format("-0700"))
}

// parseCommit skips headers that it does not know, such as a signature.
func parseCommit(data []byte) (Commit, error) {
	headers, message, _ := strings.Cut(string(inUTF8(data)), "\n\n")
	c := Commit{Message: message}
	for line := range strings.SplitSeq(headers, "\n") {
		var err error
		key, value, _ := strings.Cut(line, " ")
		switch key {
		case "tree":
			if c.Tree.IsZero() {
				c.Tree, err = ParseHash(value)
			}
		case "parent":
			if c.Author.When.IsZero() { // Git reads only those before the author.
				var parent Hash
				parent, err = ParseHash(value)
				c.Parents = append(c.Parents, parent)
			}
		case "author":
			c.Author = parseSignature(value)
		case "committer":
			c.Committer = parseSignature(value)
		}
		if err != nil {
			return Commit{}, err
		}
	}
	if c.Tree.IsZero() {
		return Commit{}, errors.New("the commit names no tree")
	}
	c.Parents = slices.Clip(c.Parents)
	return c, nil
}

// parseSignature never fails, because old histories hold every kind of bad date.
func parseSignature(text string) Signature {
	name, rest, _ := strings.Cut(text, "<")
	email, _, _ := strings.Cut(rest, ">")
	date := strings.TrimSpace(rest[strings.LastIndexByte(rest, '>')+1:])
	secondsText, zoneText, _ := strings.Cut(date, " ")
	seconds, _ := strconv.ParseInt(secondsText, 10, 64)
	hhmm, _ := strconv.Atoi(zoneText)
	when := time.Unix(seconds, 0).In(zone(hhmm/100*60 + hhmm%100))
	return Signature{Name: strings.TrimSpace(name), Email: email, When: when}
}
