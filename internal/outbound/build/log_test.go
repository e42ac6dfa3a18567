package build

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestTheAddressIsTheLastLineIfThatIsAWebURL(t *testing.T) {
	for output, want := range map[string]string{
		"built\nhttps://example.org/a/\n\n":        "https://example.org/a/",
		"50%\r\x1b[32mhttp://host:1313\x1b[0m\r\n": "http://host:1313",
		"https://example.org/\ndone\n":             "",
		"see https://example.org/\n":               "",
		"https://example.org/a is ready\n":         "",
		"javascript://example.org/%0aalert(1)\n":   "",
		"":                                         "",
	} {
		log := logFile{data: []byte(output)}
		if got := log.address(); got != want {
			t.Errorf("after %q the address is %q, want %q", output, got, want)
		}
	}
}

func TestALongLogKeepsItsEnd(t *testing.T) {
	path := filepath.Join(t.TempDir(), "log")
	var log logFile
	if err := log.create(path); err != nil {
		t.Fatal(err)
	}
	defer log.close()
	for range 100 {
		log.note(strings.Repeat("x", keptLog/32))
	}
	log.note("the end")
	data, err := os.ReadFile(path)
	if err != nil || len(data) < keptLog || len(data) > 2*keptLog || !strings.HasSuffix(string(data), "x\nstet: the end\n") {
		t.Errorf("the log has %d bytes, or lacks its end: %v", len(data), err)
	}
}
