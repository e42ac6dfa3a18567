package webhook

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"time"

	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"

	"github.com/stet-content/stet/internal/outbound/journal"
	"github.com/stet-content/stet/internal/rules/settings"
)

const (
	timeout      = 20 * time.Second
	maxReplySize = 64 << 10
)

// A receiver is the address that one webhook posts to.
type receiver struct {
	url string
	// displayURL is only the scheme and host, as many services put a secret in the path.
	displayURL string
	signer     *standardwebhooks.Webhook // nil without a secret
	client     *http.Client
}

func newReceiver(webhook settings.Webhook) (*receiver, error) {
	address, err := url.Parse(webhook.URL)
	if err != nil {
		return nil, withoutURL(err)
	}
	var signer *standardwebhooks.Webhook
	if webhook.Secret != "" {
		signer, err = standardwebhooks.NewWebhook(webhook.Secret)
	}
	client := &http.Client{
		Timeout: timeout,
		// A redirect would turn the POST into a GET, and its success would lose the event.
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}
	return &receiver{url: webhook.URL, displayURL: address.Scheme + "://" + address.Host, signer: signer, client: client}, err
}

// post makes one attempt. Each is signed afresh, as receivers refuse old timestamps.
func (r *receiver) post(ctx context.Context, id string, payload any) error {
	body, err := json.Marshal(payload)
	if err != nil {
		return err
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, r.url, bytes.NewReader(body))
	if err != nil {
		return withoutURL(err)
	}
	request.Header.Set("Content-Type", "application/json")
	request.Header.Set("User-Agent", "stet")
	request.Header.Set(standardwebhooks.HeaderWebhookID, id)
	if r.signer != nil {
		now := time.Now()
		signature, err := r.signer.Sign(id, now, body)
		if err != nil {
			return err
		}
		request.Header.Set(standardwebhooks.HeaderWebhookTimestamp, strconv.FormatInt(now.Unix(), 10))
		request.Header.Set(standardwebhooks.HeaderWebhookSignature, signature)
	}
	response, err := r.client.Do(request)
	if err != nil {
		return withoutURL(err)
	}
	defer response.Body.Close()
	_, _ = io.CopyN(io.Discard, response.Body, maxReplySize) // so that the connection is kept
	if response.StatusCode/100 != 2 {
		return statusError{response.StatusCode, response.Header.Get("Retry-After")}
	}
	return nil
}

// messageID lets a receiver recognize a repeated delivery. A publish's comes from its
// commit, because its place in the journal changes if it is recovered after a power cut.
func messageID(event journal.Event) string {
	sum := sha256.New()
	if event.Data.Commit.IsZero() {
		fmt.Fprintln(sum, event.Type, event.ID)
	} else {
		fmt.Fprintln(sum, event.Type, event.Data.Commit)
	}
	for _, record := range event.Data.Records {
		fmt.Fprintf(sum, "%q\n", record.Path)
	}
	return fmt.Sprintf("msg_%.16x", sum.Sum(nil))
}

// withoutURL strips the URL, which may hold a secret, from an error of net/http or net/url.
func withoutURL(err error) error {
	if failure, ok := errors.AsType[*url.Error](err); ok {
		return failure.Err
	}
	return err
}

// A statusError is any reply but a success.
type statusError struct {
	status     int
	retryAfter string
}

func (r statusError) Error() string {
	return fmt.Sprintf("the receiver answered %d %s", r.status, http.StatusText(r.status))
}

// retryAfter returns how long the receiver asked Stet to wait, if it did.
func retryAfter(err error) time.Duration {
	r, _ := errors.AsType[statusError](err)
	if seconds, err := strconv.ParseUint(r.retryAfter, 10, 32); err == nil {
		return time.Duration(seconds) * time.Second
	}
	if at, err := http.ParseTime(r.retryAfter); err == nil {
		return time.Until(at)
	}
	return 0
}
