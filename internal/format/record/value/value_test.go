package value

import (
	"bytes"
	"testing"
)

func fromJSON(t *testing.T, text string) *Value {
	t.Helper()
	v, err := FromJSON([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func TestFieldsReadBackAsTheyAreWritten(t *testing.T) {
	for text, segments := range map[string]int{"title": 1, "seo.title": 2, "tags[0].a": 3, "[2][3]": 2, `"26.0".note`: 2, `""`: 1, `"a:"`: 1} {
		if f, err := ParseField(text); err != nil || len(f) != segments || f.String() != text {
			t.Errorf("%s: got %#v, %v", text, f, err)
		}
	}
	for _, text := range []string{"", "a.", ".a", "a[", "a[-1]", "a[0]b", `"a`} {
		if f, err := ParseField(text); err == nil {
			t.Errorf("%s was read as %#v", text, f)
		}
	}
}

func TestEqualAndTheCanonicalSpellingAgree(t *testing.T) {
	for _, c := range []struct {
		a, b  string
		equal bool
	}{
		{`{"a":1,"b":[null]}`, `{"b":[null],"a":1}`, true},
		{`1`, `"1"`, false},
		{`1.10`, `1.1`, false},
		{`[1,2]`, `[2,1]`, false},
		{`["ab","c"]`, `["a","bc"]`, false},
		{`{"a":null}`, `{"b":null}`, false},
		{`{}`, `[]`, false},
	} {
		a, b := fromJSON(t, c.a), fromJSON(t, c.b)
		if a.Equal(b) != c.equal || bytes.Equal(a.AppendCanonical(nil), b.AppendCanonical(nil)) != c.equal {
			t.Errorf("%s and %s: want equal to be %v", c.a, c.b, c.equal)
		}
	}
}

func TestFlowQuotesWhatAReaderWouldChange(t *testing.T) {
	for text, want := range map[string]string{
		`["plain text","é",1.10,true,null]`:         `[plain text, é, 1.10, true, null]`,
		`["no","1.10","2027-03-01","12:30",""]`:     `["no", "1.10", "2027-03-01", "12:30", ""]`,
		`{"a,b":"x #y","k":["-a","a\nb","\u0001"]}`: `{"a,b": "x #y", k: ["-a", "a\nb", "\u0001"]}`,
	} {
		if got := fromJSON(t, text).Flow(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestCollectWalksThroughLists(t *testing.T) {
	root := fromJSON(t, `{"a":[{"b":["x",null]},{"b":"y"},{"b":{"c":1}},{}]}`)
	for text, want := range map[string]string{"a.b": "a[0].b[0]=x a[1].b=y ", "a[1].b": "a[1].b=y ", "a.z": ""} {
		f, _ := ParseField(text)
		got := ""
		for _, found := range root.Collect(f) {
			got += found.Field.String() + "=" + found.Value.Text + " "
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}
