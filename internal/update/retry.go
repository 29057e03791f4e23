package update

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"strconv"
	"strings"
	"time"
)

// A busy server is asked again after the time that it names, or else after 1, 2, 4… seconds.
// Meanwhile no other file is asked of it.
const (
	maxAttempts  = 7
	firstBackOff = time.Second
	longestWait  = 5 * time.Minute
)

// WaitingStage is the stage of progress, in seconds, while a busy server is waited for.
const WaitingStage = "The server is busy: waiting to try again"

// Refusal returns a Fetch's error for an HTTP status other than 200, given the header Retry-After.
func Refusal(status int, retryAfter string) error {
	switch status {
	case 404:
		return fs.ErrNotExist
	case 429, 502, 503, 504:
		return &busy{status, strings.TrimSpace(retryAfter)}
	}
	return fmt.Errorf("the server answered with status %d", status)
}

// busy is a refusal that may pass.
type busy struct {
	status     int
	retryAfter string
}

func (b *busy) Error() string { return fmt.Sprintf("the server is busy (status %d)", b.status) }

// delay returns how long to wait after an attempt, counted from 1. Retry-After is in seconds, or a date.
func (b *busy) delay(attempt int) time.Duration {
	const year = 365 * 86400 // seconds; far more would overflow
	seconds, err := strconv.ParseUint(b.retryAfter, 10, 64)
	if err == nil || errors.Is(err, strconv.ErrRange) {
		return time.Duration(min(seconds, year)) * time.Second
	}
	for _, layout := range []string{time.RFC1123, time.RFC850, time.ANSIC} {
		date, err := time.Parse(layout, b.retryAfter)
		if err == nil && time.Until(date) > 0 {
			return time.Until(date)
		}
	}
	return firstBackOff << (attempt - 1)
}

// readWithRetries is Source.read, tried again while the server is busy.
func (d *download) readWithRetries(ctx context.Context, address string) (string, error) {
	host := hostOf(address)
	for attempt := 1; ; attempt++ {
		if err := d.waitFor(ctx, host); err != nil {
			return "", err
		}
		content, err := d.Source.read(ctx, address)
		refusal, isBusy := errors.AsType[*busy](err)
		if !isBusy {
			return content, err
		}
		delay := refusal.delay(attempt)
		switch {
		case delay > longestWait:
			return "", fmt.Errorf("%w, and asks for a wait of %v: try again then", err, delay.Round(time.Second))
		case attempt == maxAttempts:
			return "", fmt.Errorf("%w, after %d attempts", err, attempt)
		}
		d.pause(host, delay)
	}
}

// pause keeps every request from a host for a time.
func (d *download) pause(host string, delay time.Duration) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	now := time.Now()
	if until := now.Add(delay); until.After(d.pauses[host].until) {
		d.pauses[host] = pause{now, until}
	}
}

// pause is the time for which a host is left alone.
type pause struct{ since, until time.Time }

// waitFor returns when a host may be asked again, and reports its progress meanwhile.
func (d *download) waitFor(ctx context.Context, host string) error {
	const tick = 200 * time.Millisecond
	for {
		d.mutex.Lock()
		p := d.pauses[host]
		left := time.Until(p.until)
		if left > 0 && d.Progress != nil {
			d.Progress(WaitingStage, int(time.Since(p.since).Seconds()), int(math.Ceil(p.until.Sub(p.since).Seconds())))
		}
		d.mutex.Unlock()
		if left <= 0 {
			return nil
		}
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-time.After(min(left, tick)):
		}
	}
}

func hostOf(address string) string {
	_, rest, _ := strings.Cut(address, "://")
	host, _, _ := strings.Cut(rest, "/")
	return host
}
