package syntax

import "strings"

// A Cursor steps through text that a parser has accepted, and hands each byte
// to a part of the tree. It knows the comments of JSON and of TOML.
type Cursor struct {
	Text string
	Pos  int

	line    int // the number of the line that holds counted
	counted int
}

// NewCursor returns a cursor at the start of s.Fields.
func NewCursor(s Sections) Cursor { return Cursor{Text: s.Fields, line: s.FieldsLine()} }

// Take returns the text up to end, and moves there.
func (c *Cursor) Take(end int) string {
	start := c.Pos
	c.Pos = min(max(end, start), len(c.Text))
	return c.Text[start:c.Pos]
}

// Line returns the number of the cursor's line in the file.
func (c *Cursor) Line() int {
	c.line += strings.Count(c.Text[c.counted:c.Pos], "\n")
	c.counted = c.Pos
	return c.line
}

// Next returns where the next token starts.
func (c *Cursor) Next() int {
	p := c.Pos
	for p < len(c.Text) {
		switch c.Text[p] {
		case ' ', '\t', '\r', '\n':
			p++
		case '#', '/':
			p = CommentEnd(c.Text, p)
		default:
			return p
		}
	}
	return p
}

// LineEnd returns where the line that holds an offset in text ends.
func LineEnd(text string, offset int) int {
	if i := strings.IndexByte(text[offset:], '\n'); i >= 0 {
		return offset + i
	}
	return len(text)
}

// CommentEnd returns the end of the comment that starts at an offset in text.
func CommentEnd(text string, offset int) int {
	rest, isBlock := strings.CutPrefix(text[offset:], "/*")
	if !isBlock {
		return LineEnd(text, offset)
	}
	_, after, _ := strings.Cut(rest, "*/")
	return len(text) - len(after)
}

// ScanFlow scans the brackets at the cursor. It calls scanEntry at the start of
// each entry, to take its Head, Sep and Node.
func (c *Cursor) ScanFlow(scanEntry func(*Entry)) *Node {
	n := &Node{Shape: Flow, IsMap: c.Take(c.Pos+1) == "{"}
	gap := c.Take(c.Next())
	for c.Pos < len(c.Text) && c.Text[c.Pos] != n.Brackets()[1] {
		start := c.Pos
		e := &Entry{Gap: gap, Line: c.Line()}
		scanEntry(e)
		e.Source = c.Text[start:c.Pos]

		next := c.Next()
		n.Comma = strings.HasPrefix(c.Text[next:], ",")
		if n.Comma {
			e.Trail = c.Take(next)
			c.Take(next + 1)
		}
		e.Foot = c.takeLastComment()
		n.Entries = append(n.Entries, e)
		gap = c.Take(c.Next())
	}
	n.Closing = gap
	c.Take(c.Pos + 1)
	n.SetOpening()
	return n
}

// takeLastComment takes the rest of the line, if that is a comment.
func (c *Cursor) takeLastComment() string {
	hasComment := false
	for p := c.Pos; p < len(c.Text); {
		switch c.Text[p] {
		case ' ', '\t', '\r':
			p++
		case '#', '/':
			hasComment = true
			p = CommentEnd(c.Text, p)
		case '\n':
			if hasComment {
				return c.Take(p)
			}
			return ""
		default:
			return ""
		}
	}
	return ""
}
