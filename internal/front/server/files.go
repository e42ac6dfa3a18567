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
	"github.com/stet-content/stet/repo"
	"github.com/stet-content/stet/workspace"
)

// sandbox keeps users' HTML and SVG from running, or loading anything, as this server.
const sandbox = "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:; media-src 'self'"

func sendRecord(x *exchange, shown workspace.ShowResult) {
	var err error
	if x.tagged, err = recordReply(shown); err != nil {
		x.reply(nil, err)
		return
	}
	sendTagged(x, x.tagged)
}

func recordReply(shown workspace.ShowResult) (taggedReply, error) {
	data, err := api.Encode(shown, nil)
	if err != nil {
		return taggedReply{}, err
	}
	return taggedReply{file: shown.Path, tag: recordTag(shown.File.Hash, data), body: append(data, '\n')}, nil
}

// newTag returns the ETag that a read gives for a record that was just written as file.
// If another write has come between, it is one that If-Match refuses, so that this is not overwritten unseen.
func newTag(x *exchange, read workspace.Show, file repo.Hash) string {
	shown, err := read.Run(x.request.Context(), x.caller.Session)
	if err != nil || shown.File.Hash != file {
		return fileTag(file)
	}
	reply, err := recordReply(shown)
	if err != nil {
		return fileTag(file)
	}
	return reply.tag
}

// sendTagged sends a record's JSON, or 304 if the client has it already.
func sendTagged(x *exchange, r taggedReply) {
	if !answerIfHeld(x, r.tag) {
		x.send(http.StatusOK, jsonType, r.body)
	}
}

// answerIfHeld sets a reply's ETag. If the client has that one, it answers 304 and returns true.
func answerIfHeld(x *exchange, tag string) bool {
	x.Header()["Etag"] = []string{tag}
	x.Header()["Cache-Control"] = revalidate
	if !anyTag(x.request.Header["If-None-Match"], func(held string) bool { return held == unquoteTag(tag) }) {
		return false
	}
	x.WriteHeader(http.StatusNotModified)
	return true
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
