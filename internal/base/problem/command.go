package problem

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// A Command is a stet command that a hint offers. It is kept as arguments, so
// that the command line can add flags to it, and is quoted only when printed.
type Command struct {
	// Args follow the word stet, and are not quoted.
	Args []string `json:"args"`
	// ForOthers says that someone other than the user is to run it, such as an admin.
	ForOthers bool `json:"for_others,omitempty"`
}

// Stet returns a command for the user to run. Each argument is one word,
// written as by fmt.Sprint, so a path or a name needs no conversion or quoting.
func Stet(args ...any) Command { return Command{}.With(args...) }

// With returns c with more arguments at its end.
func (c Command) With(args ...any) Command {
	c.Args = slices.Clone(c.Args)
	for _, arg := range args {
		c.Args = append(c.Args, fmt.Sprint(arg))
	}
	return c
}

// ByOthers returns c as a command for someone other than the user.
func (c Command) ByOthers() Command {
	c.ForOthers = true
	return c
}

// WithFlags returns c with more flags. They go last, but before any "--",
// after which they would be read as names.
func (c Command) WithFlags(flags ...string) Command {
	end := c.endOfFlags()
	c.Args = slices.Concat(c.Args[:end], flags, c.Args[end:])
	return c
}

// HasFlag reports whether c gives a flag, such as "-w".
func (c Command) HasFlag(flag string) bool {
	return slices.Contains(c.Args[:c.endOfFlags()], flag)
}

func (c Command) endOfFlags() int {
	if i := slices.Index(c.Args, "--"); i >= 0 {
		return i
	}
	return len(c.Args)
}

// String returns c as it is typed into a shell.
func (c Command) String() string {
	words := []string{"stet"}
	for _, arg := range c.Args {
		words = append(words, Shell(arg))
	}
	return strings.Join(words, " ")
}

// Shell quotes a word for a shell, if it needs quoting. It is for the commands
// of other programs, and for single words; a Command quotes its own.
func Shell[S ~string](word S) string {
	text := string(word)
	if text != "" && !strings.ContainsFunc(text, needsQuoting) {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}

func needsQuoting(r rune) bool {
	return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("-_./=:@,+", r)
}

// Commands is a list of Command, and an array in JSON. It is held as text,
// since a slice would stop programs from comparing problems with ==.
type Commands struct {
	encoded string // JSON, or "" for none
}

func newCommands(list []Command) Commands {
	if len(list) == 0 {
		return Commands{}
	}
	encoded, _ := json.Marshal(list) // strings and booleans always encode
	return Commands{string(encoded)}
}

// CommandsOf returns the commands of p's hint, in order. It is no method, as
// Commands is a public type and Command is not.
func CommandsOf(p Problem) []Command {
	c := p.Commands
	if c.encoded == "" {
		return nil
	}
	var list []Command
	_ = json.Unmarshal([]byte(c.encoded), &list) // newCommands wrote it
	return list
}

// MarshalJSON writes an array of Command.
func (c Commands) MarshalJSON() ([]byte, error) {
	if c.encoded == "" {
		return []byte("[]"), nil
	}
	return []byte(c.encoded), nil
}

// UnmarshalJSON reads an array of Command.
func (c *Commands) UnmarshalJSON(data []byte) error {
	var list []Command
	if err := json.Unmarshal(data, &list); err != nil {
		return err
	}
	*c = newCommands(list)
	return nil
}
