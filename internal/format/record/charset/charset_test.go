package charset

import "testing"

func TestDecodeAndEncodeAgain(t *testing.T) {
	for _, c := range []struct {
		data, text string
		form       Form
	}{
		{"", "", Form{}},
		{"é\n", "é\n", Form{}},
		{"a", "a\n", Form{Unended: true}},
		{"a\r\nb", "a\nb\n", Form{LineEnd: "\r\n", Unended: true}},
		{"a\rb\r", "a\nb\n", Form{LineEnd: "\r"}},
		{"a\r\nb\n", "a\r\nb\n", Form{}},
		{"\xef\xbb\xbfa\n", "a\n", Form{Encoding: UTF8BOM}},
		{"\xff\xfe\xe9\x00\n\x00", "é\n", Form{Encoding: UTF16LE}},
		{"\xfe\xff\x00\xe9\x00\n", "é\n", Form{Encoding: UTF16BE}},
		{"\xe9 \x80\x81\n", "é €\u0081\n", Form{Encoding: Windows1252}},
	} {
		text, form, ok := Decode([]byte(c.data))
		if text != c.text || form != c.form || !ok {
			t.Errorf("%q: got %q, %+v, %v", c.data, text, form, ok)
		}
		if again := form.Encode(text); string(again) != c.data {
			t.Errorf("%q was written back as %q", c.data, again)
		}
	}
}

func TestDamageIsReported(t *testing.T) {
	for _, data := range []string{"\xef\xbb\xbf\xe9", "\xff\xfea", "\xff\xfe\x00\xd8"} {
		if text, _, ok := Decode([]byte(data)); ok {
			t.Errorf("%q was read as %q", data, text)
		}
	}
}

func TestTextThatWindows1252WouldChangeIsWrittenAsUTF8(t *testing.T) {
	for _, text := range []string{"é😀\n", "Ã©\n"} {
		if got := (Form{Encoding: Windows1252}).Encode(text); string(got) != text {
			t.Errorf("%q was written as %q", text, got)
		}
	}
}
