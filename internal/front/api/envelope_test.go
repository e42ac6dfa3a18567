package api

import (
	"encoding/json"
	"errors"
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/workspace"
)

func TestEveryReplyIsOneObjectWithNoNullList(t *testing.T) {
	type inner struct {
		List []int `json:"list"`
	}
	type result struct {
		workspace.Report
		Items   []inner          `json:"items"`
		One     *inner           `json:"one"`
		None    *inner           `json:"none"`
		ByName  map[string]inner `json:"by_name"`
		Content []byte           `json:"content"`
		Raw     json.RawMessage  `json:"raw"`
	}
	shared := result{Items: []inner{{}}, One: &inner{}}
	for _, c := range []struct {
		result any
		err    error
		want   string
	}{
		{nil, nil, `{"ok":true,"problems":[],"warnings":[]}`},
		{&inner{}, nil, `{"ok":true,"problems":[],"warnings":[],"list":[]}`},
		{nil, errors.New("a <b>"), `{"ok":false,"problems":[{"kind":"failed","path":"","field":"","line":0,"message":"a <b>","hint":""}],"warnings":[]}`},
		{shared, nil, `{"ok":true,"problems":[],"warnings":[],"items":[{"list":[]}],"one":{"list":[]},"none":null,"by_name":{},"content":"","raw":null}`},
	} {
		if got, err := Encode(c.result, c.err); string(got) != c.want {
			t.Errorf("got  %s (%v)\nwant %s", got, err, c.want)
		}
	}
	if shared.Items[0].List != nil || shared.One.List != nil {
		t.Error("the result was changed")
	}
}

func TestDecodeGivesBackProblemsAndWarningsAndKnowsAStranger(t *testing.T) {
	sent := workspace.Report{Warnings: problem.List{problem.New(problem.Invalid, "odd")}}
	refusal := problem.List{problem.New(problem.Denied, "no").At("a.yaml").In("title", 2).Try("ask"), problem.New(problem.Stage, "wait")}
	data, _ := Encode(sent, refusal)
	var got workspace.Report
	if err := Decode(data, &got); !slices.Equal(problem.From(err), refusal) || !slices.Equal(got.Warnings, sent.Warnings) {
		t.Error(got, err)
	}
	for _, other := range []string{"", "<html>", "{}", `{"ok": false}`, "[]"} {
		if err := Decode([]byte(other), &got); !errors.Is(err, ErrNotAReply) {
			t.Errorf("%q: %v", other, err)
		}
	}
}

func TestEachKindOfProblemHasItsStatus(t *testing.T) {
	for kind, want := range map[problem.Kind]int{
		problem.Failed: 500, problem.Usage: 400, problem.Denied: 403, problem.Conflict: 409,
		problem.Invalid: 422, problem.Stage: 409, problem.Hook: 409, problem.NotFound: 404,
	} {
		if got := Status(problem.List{problem.New(problem.NotFound, "a"), problem.New(kind, "b")}); got != want {
			t.Errorf("%s: %d", kind, got)
		}
	}
}

func TestEveryRequestOfTheEngineIsInTheTable(t *testing.T) {
	files, _ := filepath.Glob("../../../workspace/*.go")
	found := 0
	for _, name := range files {
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.SkipObjectResolution)
		if err != nil {
			t.Fatal(err)
		}
		for _, declaration := range file.Decls {
			method, ok := declaration.(*ast.FuncDecl)
			if !ok || method.Name.Name != "Run" || method.Recv == nil || method.Type.Results.NumFields() != 2 {
				continue
			}
			if request, ok := method.Recv.List[0].Type.(*ast.Ident); ok && request.IsExported() {
				found++
				if slices.Contains([]string{"Events", "Labels", "MayClone", "Offers", "RollbackOffers", "Search"}, request.Name) {
					continue // the event stream, /repo.git and the review page are their routes
				}
				if !slices.ContainsFunc(operations, func(op *Operation) bool { return op.Request.Name() == request.Name }) {
					t.Errorf("workspace.%s needs a line in table.go", request.Name)
				}
			}
		}
	}
	if found == 0 {
		t.Error("found no requests")
	}
}

func TestRoutesNameRealFieldsAndKeysAreSnakeCase(t *testing.T) {
	snake := regexp.MustCompile(`^[a-z][a-z0-9_]*$`)
	seen := map[reflect.Type]bool{}
	var checkKeys func(reflect.Type)
	checkKeys = func(typ reflect.Type) {
		if seen[typ] || marshalsItself(typ) || !composite(typ) {
			return
		}
		if seen[typ] = true; typ.Kind() != reflect.Struct {
			checkKeys(typ.Elem())
			return
		}
		for _, f := range jsonFieldsOf(typ) {
			if !snake.MatchString(f.name) {
				t.Errorf("%s has the key %s", typ, f.name)
			}
			checkKeys(f.typ)
		}
	}
	for _, r := range Routes() {
		checkKeys(r.Operation.Request)
		checkKeys(r.Operation.Result)
		if keys := jsonFieldsOf(r.Operation.Result); keys.has("ok") || keys.has("problems") || !keys.has("warnings") {
			t.Errorf("%s does not fit the envelope", r.Operation.Result)
		}
		names := slices.Clone(r.Query)
		if _, variable, ok := strings.Cut(r.Path, "{"); ok {
			names = append(names, strings.TrimSuffix(variable, "}"))
		}
		for _, name := range names {
			if request := r.Operation.NewRequest(); r.SetParameter(request, name, "1") != nil || fieldOf(request, name).IsZero() {
				t.Errorf("%s cannot set %s", r.ID, name)
			}
		}
	}
}
