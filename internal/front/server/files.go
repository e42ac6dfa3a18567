package server

import (
	"bytes"
	"cmp"
	"mime"
	"net/http"
	"strings"
	"time"

	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/workspace"
)

// sandbox keeps users' HTML and SVG from running, or loading anything, as this server.
const sandbox = "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:; media-src 'self'"

func sendRecord(x *exchange, shown workspace.ShowResult) {
	data, err := api.Encode(shown, nil)
	if err != nil {
		x.reply(nil, err)
		return
	}
	x.tagged = taggedReply{recordTag(shown.File.Hash, data), append(data, '\n')}
	sendTagged(x, x.tagged)
}

// sendTagged sends a record's JSON, or 304 if the client has it already.
func sendTagged(x *exchange, r taggedReply) {
	x.Header()["Etag"] = []string{r.tag}
	x.Header()["Cache-Control"] = revalidate
	unquoted := r.tag[1 : len(r.tag)-1]
	if anyTag(x.request.Header["If-None-Match"], func(held string) bool { return held == unquoted }) {
		x.WriteHeader(http.StatusNotModified)
		return
	}
	x.send(http.StatusOK, jsonType, r.body)
}

// sendFile sends a file's exact bytes, in a way that keeps a browser from running them.
func sendFile(x *exchange, shown workspace.ShowResult) {
	header := x.Header()
	header.Set("Etag", fileTag(shown.File.Hash))
	header["Cache-Control"] = revalidate
	header.Set("Content-Type", mediaType(shown))
	header.Set("Content-Security-Policy", sandbox)
	header.Set("Referrer-Policy", "no-referrer") // the URL may hold a preview's token
	http.ServeContent(x, x.request, "", time.Time{}, bytes.NewReader(shown.Content))
}

// mediaType goes by the name alone, never by sniffing the content.
func mediaType(shown workspace.ShowResult) string {
	const unknown = "application/octet-stream"
	if !shown.File.Mode.IsFile() {
		return unknown // a link's content is its target's name
	}
	// The type is the same for a record and an asset, so the policy has no say.
	format, known := record.FormatOf(shown.Path)
	if !known {
		return cmp.Or(mime.TypeByExtension(shown.Path.Ext()), unknown)
	}
	if strings.HasPrefix(format.MediaType(), "text/") {
		return format.MediaType() + "; charset=utf-8"
	}
	return format.MediaType()
}
