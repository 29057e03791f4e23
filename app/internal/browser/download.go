//go:build js

package browser

import (
	"context"
	"errors"
	"io"
	"syscall/js"
)

// Download streams a file from any host that lets pages read it. refusal makes the error for a status other than 200.
func Download(
	ctx context.Context, address string, refusal func(status int, retryAfter string) error,
) (_ io.ReadCloser, err error) {
	defer catch(&err)
	abort := js.Global().Get("AbortController").New()
	context.AfterFunc(ctx, func() { abort.Call("abort") })
	response, err := Await(js.Global().Call("fetch", address, map[string]any{
		"signal": abort.Get("signal"), "cache": "no-store", "credentials": "omit", "referrerPolicy": "no-referrer",
	}))
	if err != nil { // a browser does not tell a page why
		return nil, errors.New("there is no connection, or that host does not let pages read it")
	}
	status := response.Get("status").Int()
	if status == 200 {
		return &stream{reader: response.Get("body").Call("getReader")}, nil
	}
	var retryAfter string // which another host may hide from pages
	if header := response.Get("headers").Call("get", "Retry-After"); !header.IsNull() {
		retryAfter = header.String()
	}
	return nil, refusal(status, retryAfter)
}

// stream reads the body of a reply. The context that it was fetched with ends it.
type stream struct {
	reader js.Value
	unread []byte
}

func (s *stream) Read(buffer []byte) (int, error) {
	for len(s.unread) == 0 {
		chunk, err := Await(s.reader.Call("read"))
		if err != nil {
			return 0, io.ErrUnexpectedEOF
		}
		if chunk.Get("done").Bool() {
			return 0, io.EOF
		}
		s.unread = Bytes(chunk.Get("value"))
	}
	n := copy(buffer, s.unread)
	s.unread = s.unread[n:]
	return n, nil
}

func (s *stream) Close() error { return nil }
