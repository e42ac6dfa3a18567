package review

import (
	"bytes"
	"crypto/rand"
	"crypto/sha256"
	"embed"
	"fmt"
	"html/template"
	"net/http"
	"path"
	"strings"
	"sync"
	"time"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/workspace"
)

//go:embed templates static
var files embed.FS

// templates are parsed when first needed, as most commands never show a page.
var templates = sync.OnceValues(func() (*template.Template, error) {
	return template.New("").Funcs(template.FuncMap{
		"count":    count,
		"number":   number,
		"sentence": sentence,
		"label":    label,
		"visible":  visible,
		// A <time> has both. The script turns the first into the visitor's own time zone.
		"isoTime": func(t time.Time) string { return t.UTC().Format(time.RFC3339) },
		"utcTime": func(t time.Time) string { return t.UTC().Format("2 Jan 2006, 15:04 UTC") },
	}).Funcs(userFuncs(Visit{})).ParseFS(files, "templates/*.html")
})

// contentSecurityPolicy admits the script and the stylesheet by nonce. 'self' would admit uploaded files too.
const contentSecurityPolicy = "default-src 'none'; script-src 'nonce-%[1]s'; style-src 'nonce-%[1]s'; img-src 'self'; connect-src 'self'; " +
	"form-action 'self'; frame-ancestors 'none'; base-uri 'none'"

// A frame is what every page has around its own part.
type frame struct {
	Title, Nonce, Home string
	User               workspace.User
	Preview            workspace.Name
	CanSignOut         bool
}

// render sends the named template inside the frame. It writes nothing if a template fails.
func (v Visit) render(status int, name, title string, page any) error {
	all, err := templates()
	if err != nil {
		return err
	}
	// Each visit gets a copy, as the users' names are those of its own site and moment.
	if all, err = all.Clone(); err != nil {
		return err
	}
	all.Funcs(userFuncs(v))
	f := frame{Title: title, Nonce: rand.Text(), Home: "/", User: v.User, Preview: v.Preview, CanSignOut: v.Browser != nil}
	if v.Preview != "" {
		f.Home = v.linkTo(place{Workspace: v.Preview})
	}
	var out bytes.Buffer
	for _, part := range []struct {
		name string
		data any
	}{{"top", f}, {name, page}, {"bottom", f}} {
		if err := all.ExecuteTemplate(&out, part.name, part.data); err != nil {
			return err
		}
	}
	header := v.Writer.Header()
	header.Set("Content-Type", "text/html; charset=utf-8")
	header.Set("Content-Security-Policy", fmt.Sprintf(contentSecurityPolicy, f.Nonce))
	// With no-referrer, forms would post with the origin "null", and be refused over plain HTTP.
	header.Set("Referrer-Policy", "same-origin")
	v.Writer.WriteHeader(status)
	_, _ = v.Writer.Write(out.Bytes()) // a visitor who has gone cannot be told
	return nil
}

var staticTypes = map[string]string{".css": "text/css; charset=utf-8", ".js": "text/javascript; charset=utf-8", ".svg": "image/svg+xml"}

// Static sends the stylesheet, the script or the icon.
func Static(v Visit) error {
	data, err := files.ReadFile(strings.TrimPrefix(v.Request.URL.Path, "/"))
	if err != nil {
		return problem.New(problem.NotFound, "there is no such file")
	}
	header := v.Writer.Header()
	header.Set("Content-Type", staticTypes[path.Ext(v.Request.URL.Path)])
	header.Set("Cache-Control", "no-cache")
	header.Set("Etag", fmt.Sprintf(`"%x"`, sha256.Sum256(data)))
	http.ServeContent(v.Writer, v.Request, "", time.Time{}, bytes.NewReader(data))
	return nil
}
