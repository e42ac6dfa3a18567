package repo

import (
	"fmt"
	"strconv"

	"github.com/stet-content/stet/internal/base/content"
)

// A Path is a slash-separated place in a tree. The root is "".
type Path = content.Path

// A Mode says what kind of thing a tree entry is.
type Mode uint32

// The modes, with Git's values.
const (
	Regular    Mode = 0o100644
	Executable Mode = 0o100755
	Symlink    Mode = 0o120000
	Submodule  Mode = 0o160000
	Folder     Mode = 0o040000
)

// IsFile reports whether m is Regular or Executable.
func (m Mode) IsFile() bool { return m == Regular || m == Executable }

func (m Mode) known() bool { return m.IsFile() || m == Symlink || m == Submodule || m == Folder }

// MarshalText returns m in octal.
func (m Mode) MarshalText() ([]byte, error) { return strconv.AppendUint(nil, uint64(m), 8), nil }

// UnmarshalText reads one of the modes, or zero, in octal.
func (m *Mode) UnmarshalText(text []byte) error {
	n, err := strconv.ParseUint(string(text), 8, 32)
	allowed := n == 0 || Mode(n).known()
	valid := err == nil && allowed
	if len(text) > 0 && !valid {
		return fmt.Errorf("%.20q is not a Git file mode such as 100644", text)
	}
	*m = Mode(n)
	return nil
}

// A File is what a tree holds at one path. The zero File is an absent one.
type File struct {
	Hash Hash `json:"blob"`
	Mode Mode `json:"mode"`
}

// IsZero reports whether f is absent.
func (f File) IsZero() bool { return f == File{} }

// An Entry is one name in a tree.
type Entry struct {
	Name string
	File
}

// A Change is a path whose file differs between two trees. Neither side is
// ever a folder, and one may be absent.
type Change struct {
	Path     Path
	Old, New File
}
