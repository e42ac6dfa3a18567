package server_test

import (
	"encoding/json"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/front/server/servertest"
)

// The examples of RFC 7396, appendix A, whose patch is an object, and then some siblings.
var mergePatches = []struct{ target, yaml, toml, patch, want string }{
	{`{"a":"b"}`, "a: b", `a = "b"`, `{"a":"c"}`, `{"a":"c"}`},
	{`{"a":"b"}`, "a: b", `a = "b"`, `{"b":"c"}`, `{"a":"b","b":"c"}`},
	{`{"a":"b"}`, "a: b", `a = "b"`, `{"a":null}`, `{}`},
	{`{"a":"b","b":"c"}`, "a: b\nb: c", "a = \"b\"\nb = \"c\"", `{"a":null}`, `{"b":"c"}`},
	{`{"a":["b"]}`, "a:\n  - b", `a = ["b"]`, `{"a":"c"}`, `{"a":"c"}`},
	{`{"a":"c"}`, "a: c", `a = "c"`, `{"a":["b"]}`, `{"a":["b"]}`},
	{`{"a":{"b":"c"}}`, "a:\n  b: c", "[a]\nb = \"c\"", `{"a":{"b":"d","c":null}}`, `{"a":{"b":"d"}}`},
	{`{"a":[{"b":"c"}]}`, "a:\n  - b: c", "[[a]]\nb = \"c\"", `{"a":[1]}`, `{"a":[1]}`},
	{`{"e":null}`, "e:", "-", `{"a":1}`, `{"e":null,"a":1}`},
	{`[1,2]`, "- 1\n- 2", "-", `{"a":"b","c":null}`, `{"a":"b"}`},
	{`{}`, "", "", `{"a":{"bb":{"ccc":null}}}`, `{"a":{"bb":{}}}`},

	{`{"a":1}`, "a: 1", "a = 1", `{"a":{"b":2,"c":null},"z":{}}`, `{"a":{"b":2},"z":{}}`},
	{`{"a":[1]}`, "a:\n  - 1", "a = [1]", `{"a":{"b":null}}`, `{"a":{}}`},
	{`{"a":{"b":1}}`, "a:\n  b: 1", "[a]\nb = 1", `{"a":{"b":null}}`, `{"a":{}}`},
	{`{"a":{"b":1}}`, "a:\n  b: 1", "a.b = 1", `{"a":{"b":null}}`, `{"a":{}}`},
	{`{"a":{"b":1}}`, "a:\n  b: 1", "[a]\nb = 1", `{"a":{}}`, `{"a":{"b":1}}`},
}

func TestAPatchFollowsTheStandardInEveryFormat(t *testing.T) {
	t.Parallel()
	const body = "The body.\n"
	files := map[string]string{"stet.yaml": servertest.Policy + "content: {}\n"}
	cases := map[string]int{}
	for i, c := range mergePatches {
		forms := map[string]string{
			".yaml": c.yaml + "\n",
			".json": c.target + "\n",
			".md":   "---\n" + c.yaml + "\n---\n" + body,
			".mdx":  "---\n" + c.yaml + "\n---\n" + body,
			".html": "---\n" + c.yaml + "\n---\n" + body,
		}
		if c.toml != "-" { // TOML has no null, and no list at its root
			forms[".toml"] = c.toml + "\n"
			forms["-toml.md"] = "+++\n" + c.toml + "\n+++\n" + body
		}
		if strings.HasPrefix(c.target, `{"`) {
			forms["-json.md"] = "{\n" + c.target[1:len(c.target)-1] + "\n}\n" + body
		}
		for ending, text := range forms {
			path := fmt.Sprintf("data/%d%s/file%s", i, strings.ReplaceAll(ending, ".", "-"), ending)
			files[path] = text
			cases[path] = i
		}
	}
	s := sceneOn(t, servertest.Start(t, servertest.NewSite(t, files)))

	formats := map[record.FormatName]bool{}
	for path, i := range cases {
		c, url := mergePatches[i], "/api/v1/records/"+path+"?workspace=spring"
		if a := s.ask(s.admin, "PATCH "+url, c.patch); a.status != 200 {
			t.Errorf("%s with %s: %s", path, c.patch, a.body)
			continue
		}
		var want any
		_ = json.Unmarshal([]byte(c.want), &want)
		got := s.want(200, s.admin, "GET "+url, "")
		format, _ := record.FormatOf(content.Path(path))
		formats[format] = true
		if !reflect.DeepEqual(got.get("fields"), want) || format.HasBody() != (got.get("body") == body) {
			t.Errorf("%s with %s: got %v and %q, want %s", path, c.patch, got.get("fields"), got.get("body"), c.want)
		}
	}
	if len(formats) != len(record.Formats()) {
		t.Errorf("only %v were patched", formats)
	}
}

func TestAPatchAnswersWithTheNewETag(t *testing.T) {
	s := newScene(t)
	for _, c := range []struct{ write, read string }{{launchDraft, launchDraft}, {launch + "?live=true", launch}} {
		old := s.want(200, s.editor, "GET "+c.read, "").header.Get("ETag")
		tag := old
		for _, patch := range []string{`{"title": "One"}`, `{"title": "Two"}`, `{}`} {
			tag = s.want(200, s.editor, "PATCH "+c.write, patch, "If-Match", tag).header.Get("ETag")
			s.want(304, s.editor, "GET "+c.read, "", "If-None-Match", tag)
		}
		s.want(412, s.editor, "PATCH "+c.write, `{"title": "Three"}`, "If-Match", old)
	}
	for _, notAnObject := range []string{`["c"]`, `null`, `"bar"`} {
		s.want(400, s.editor, "PATCH "+launchDraft, notAnObject)
	}
}
