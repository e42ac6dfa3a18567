package mail

import (
	"bytes"
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"mime/quotedprintable"
	"net/mail"
	"slices"
	"strings"
	"time"

	"github.com/stet-content/stet/internal/outbound/notice"
)

// A message is one mail to one person. It is plain text, so nothing in it can be markup.
type message struct {
	from, to      mail.Address
	subject, body string
	// id is the same each time that this mail is sent, so that a repeat is recognized.
	id   string
	date time.Time
}

// writeBody returns the text of a mail. address is the review page's.
func writeBody(sections []notice.Section, names notice.Names, address string) string {
	var paragraphs []string
	add := func(lines ...string) {
		if len(lines) > 0 {
			paragraphs = append(paragraphs, strings.Join(lines, "\n"))
		}
	}
	for _, section := range sections {
		headline := section.Headline(names)
		if section.Type == notice.Asked {
			headline += ", sent to you by " + names.User(section.Actor)
		}
		// The link comes before anything that a user wrote at length.
		add(headline+":", section.Link(address))
		add(section.Quote()...)
		add(section.List(names)...)
	}
	return strings.Join(paragraphs, "\n\n") + "\n"
}

// encode returns the message as it is sent.
func (m message) encode() []byte {
	var out bytes.Buffer
	encoding, body := encodeBody(m.body)
	domain := m.from.Address[strings.LastIndex(m.from.Address, "@")+1:]
	for _, header := range [][2]string{
		{"From", m.from.String()},
		{"To", fold(m.to.String())},
		{"Subject", encodeHeader(m.subject)},
		{"Date", m.date.Format(time.RFC1123Z)},
		{"Message-ID", fmt.Sprintf("<%.16x@%s>", sha256.Sum256([]byte(m.id)), domain)},
		{"Auto-Submitted", "auto-generated"}, // so that nobody's out-of-office reply answers it
		{"MIME-Version", "1.0"},
		{"Content-Type", "text/plain; charset=utf-8"},
		{"Content-Transfer-Encoding", encoding},
	} {
		fmt.Fprintf(&out, "%s: %s\r\n", header[0], header[1])
	}
	out.WriteString("\r\n" + body)
	return out.Bytes()
}

// encodeBody leaves text as it is where SMTP allows, as an encoding breaks long links in a raw mail.
func encodeBody(text string) (encoding, body string) {
	const maxLine = 900
	lines := strings.Split(text, "\n")
	needsEncoding := func(line string) bool { return len(line) > maxLine || !isPrintableASCII(line) }
	if !slices.ContainsFunc(lines, needsEncoding) {
		return "7bit", strings.Join(lines, "\r\n")
	}
	var out strings.Builder
	encoder := quotedprintable.NewWriter(&out)
	_, _ = encoder.Write([]byte(text)) // writing to memory cannot fail
	_ = encoder.Close()
	return "quoted-printable", out.String()
}

func isPrintableASCII(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' })
}

// encodeHeader returns text so that a mail program shows just that text. Package mime would
// leave ASCII alone even where it looks like an encoded word, and it would then be decoded.
func encodeHeader(text string) string {
	if isPrintableASCII(text) && !strings.Contains(text, "=?") {
		return text
	}
	const runesPerWord = 11 // of four bytes each, they fit the 75 characters that a word may have
	var words []string
	for chunk := range slices.Chunk([]rune(text), runesPerWord) {
		words = append(words, "=?utf-8?b?"+base64.StdEncoding.EncodeToString([]byte(string(chunk)))+"?=")
	}
	return fold(strings.Join(words, " "))
}

// fold puts each encoded word on its own line, as a line may have at most 998 characters.
func fold(header string) string { return strings.ReplaceAll(header, "?= =?", "?=\r\n =?") }
