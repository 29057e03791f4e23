package cli

import (
	"context"
	"errors"
	"io"
	"net/http"
	"net/url"

	"tactus/internal/base/version"
	"tactus/internal/update"
)

// fetch is an update.Fetch over HTTP.
func fetch(ctx context.Context, address string) (io.ReadCloser, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	var reply *http.Response
	if err == nil {
		request.Header.Set("User-Agent", "tactus/"+version.Number)
		reply, err = http.DefaultClient.Do(request)
	}
	if failure, ok := errors.AsType[*url.Error](err); ok {
		return nil, failure.Err // the caller gives the address
	}
	if err != nil {
		return nil, err
	}
	if reply.StatusCode == http.StatusOK {
		return reply.Body, nil
	}
	reply.Body.Close()
	return nil, update.Refusal(reply.StatusCode, reply.Header.Get("Retry-After"))
}
