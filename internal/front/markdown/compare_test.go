package markdown_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/front/markdown"
)

var options = markdown.Options{
	Text:    func(text string) string { return text },
	Picture: func(source string, old bool) string { return fmt.Sprintf("/file/%v/%s", old, source) },
}

func show(t *testing.T, old, now string) string {
	t.Helper()
	passages, ok := markdown.Compare(old, now, options)
	if !ok {
		t.Fatalf("%q was not rendered", now)
	}
	var lines []string
	for _, p := range passages {
		lines = append(lines, fmt.Sprintf("%s %d %s", p.State, p.Line, p.HTML))
	}
	return strings.Join(lines, " | ")
}

func TestChangesAreMarkedWhereTheyAre(t *testing.T) {
	for _, c := range []struct{ name, old, now, want string }{
		{"a word", "# Hours\n\nOpen until *six* today.\n", "# Hours\n\nOpen until *nine* today.\n",
			`same 1 <p class="heading h1">Hours</p> | edited 3 <p>Open until <em><del>six</del><ins>nine</ins></em> today.</p>`},
		{"a paragraph comes", "One.\n", "One.\n\nTwo.\n", `same 1 <p>One.</p> | added 3 <p>Two.</p>`},
		{"a paragraph goes", "One.\n\nTwo.\n", "Two.\n", `removed 0 <p>One.</p> | same 1 <p>Two.</p>`},
		{"one goes beside an edit", "We open at six.\n\nBring a card.\n", "We open at nine.\n",
			`edited 1 <p>We open at <del>six</del><ins>nine</ins>.</p> | removed 0 <p>Bring a card.</p>`},
		{"an item goes", "- a\n- b\n- c\n", "- a\n- c\n", `edited 1 <ul><li>a</li><li><del>b</del></li><li>c</li></ul>`},
		{"a row", "a|b\n-|-\n1|2\n", "a|b\n-|-\n1|2 m\n",
			`edited 1 <table><tr><th class="none">a</th><th class="none">b</th></tr><tr>` +
				`<td class="none"><del>1</del></td><td class="none"><del>2</del></td></tr><tr><td class="none"><ins>1</ins></td><td class="none"><ins>2 m</ins></td></tr></table>`},
		{"code", "```\na\nb\n```\n", "```\na\nc\n```\n", "edited 1 <pre>a\n<del>b\n</del><ins>c\n</ins></pre>"},
		{"only a link's address", "See [it](/a).\n", "See [it](/b).\n",
			`edited 1 <p>See <span class="link" title="/a"><del>it</del></span><del><span class="address"> (/a)</span></del>` +
				`<span class="link" title="/b"><ins>it</ins></span><ins><span class="address"> (/b)</span></ins>.</p>`},
		{"a heading's level", "## Hours\n", "### Hours\n", `before 0 <p class="heading h2">Hours</p> | after 1 <p class="heading h3">Hours</p>`},
		{"emphasis", "Not now.\n", "**Not** now.\n", `before 0 <p>Not now.</p> | after 1 <p><strong>Not</strong> now.</p>`},
		{"wrapping", "One two\nthree.\n", "One\ntwo three.\n", "source-only 1 <p>One\ntwo three.</p>"},
		{"a picture goes", "![A map](map.png)\n", "", `removed 0 <p><img src="/file/true/map.png" alt="A map" loading="lazy"></p>`},
	} {
		got := show(t, c.old, c.now)
		if got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", c.name, got, c.want)
		}
	}
}

// ownTag matches the tags that the package writes, with the only addresses that it may give them.
var ownTag = regexp.MustCompile(`</?(p|blockquote|ol|ul|li|hr|br|pre|code|em|strong|s|table|tr|td|th|span|a|img|ins|del)` +
	`( (class|start|title|alt|rel|loading)="[^"<>]*"| href="(https?://|mailto:)[^"<>]*"| src="/file/[^"<>]*")*>`)

func TestNoTextBecomesMarkupAndNoEditGoesUnmarked(t *testing.T) {
	parts := []string{
		"word ", "other ", "\n", "\n\n", "- ", "1. ", "> ", "# ", "*", "**", "`", "\n```\n", "    ", "\t", "|", "\n-|-\n", "\\", "&lt;", "&#60;b>", `"`, "---\n",
		"<script>alert(1)</script>", "<img src=x onerror=a>", "<!-- c -->", "[a](javascript:alert(1))", "[a](JaVa&#115;cript:1)", "<javascript:1>", "<a@b.org>",
		"[a](data:text/html,x)", `[a](https://example.org/"onclick="a)`, `![a"b](x"y.png)`, "![a](//example.org/x.png)", "[r]", "\n\n[r]: vbscript:x\n",
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		words := make([]string, 1+random.IntN(12))
		for i := range words {
			words[i] = parts[random.IntN(len(parts))]
		}
		old := "Start " + strings.Join(words, "")
		words[random.IntN(len(words))] = parts[random.IntN(len(parts))]
		now := "Start " + strings.Join(words, "")
		got := show(t, old, now)
		if strings.ContainsAny(ownTag.ReplaceAllString(got, ""), "<>") {
			t.Fatalf("%q to %q gives %s", old, now, got)
		}
		differ := strings.Join(strings.Fields(old), " ") != strings.Join(strings.Fields(now), " ")
		if differ && !regexp.MustCompile(`added|removed|<ins>|<del>|after|source-only`).MatchString(got) {
			t.Fatalf("%q to %q shows no change: %s", old, now, got)
		}
	}
}

func TestATextThatWouldTakeLongIsNotRendered(t *testing.T) {
	for _, text := range []string{strings.Repeat("> ", 500), strings.Repeat("[a](", 5000), strings.Repeat("word\n", 100_000)} {
		if _, ok := markdown.Compare("", text, options); ok {
			t.Errorf("%.12q… was rendered", text)
		}
	}
}
