package update

import (
	"context"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

// server answers each request with the next of its refusals, and then with a file. It notes when it was asked.
type server struct {
	refusals []error
	start    time.Time
	asked    []time.Duration
}

func (s *server) fetch(context.Context, string) (io.ReadCloser, error) {
	s.asked = append(s.asked, time.Since(s.start))
	if len(s.asked) <= len(s.refusals) {
		return nil, s.refusals[len(s.asked)-1]
	}
	return io.NopCloser(strings.NewReader("rows")), nil
}

func (s *server) download() *download {
	s.start = time.Now()
	return &download{Options: Options{Source: Online(s.fetch, "", "")}, pauses: map[string]pause{}}
}

// These tests run on synctest's clock, which starts at midnight on 2000 January 1.
func TestABusyServerIsAskedAgain(t *testing.T) {
	busy := Refusal(503, "")
	for name, c := range map[string]struct {
		refusals []error
		seconds  []int // at which it is asked
		failure  string
	}{
		"back-off":    {[]error{busy, Refusal(429, "soon"), busy}, []int{0, 1, 3, 7}, ""},
		"seconds":     {[]error{Refusal(429, " 120 ")}, []int{0, 120}, ""},
		"date":        {[]error{Refusal(503, "Sat, 01 Jan 2000 00:00:45 GMT")}, []int{0, 45}, ""},
		"past date":   {[]error{Refusal(503, "Fri, 31 Dec 1999 00:00:00 GMT")}, []int{0, 1}, ""},
		"too long":    {[]error{Refusal(429, "3600")}, []int{0}, "1h0m0s"},
		"far too big": {[]error{Refusal(429, "99999999999999999999999")}, []int{0}, "try again then"},
		"for ever":    {[]error{busy, busy, busy, busy, busy, busy, busy}, []int{0, 1, 3, 7, 15, 31, 63}, "7 attempts"},
		"forbidden":   {[]error{Refusal(403, "1")}, []int{0}, "403"},
	} {
		synctest.Test(t, func(t *testing.T) {
			s := &server{refusals: c.refusals}
			content, err := s.download().readWithRetries(t.Context(), "https://a.example/file")
			succeeded, failed := content == "rows", err != nil && strings.Contains(err.Error(), c.failure)
			if c.failure == "" && !succeeded || c.failure != "" && !failed {
				t.Errorf("%s: got %q, %v", name, content, err)
			}
			if len(s.asked) != len(c.seconds) {
				t.Fatalf("%s: it was asked at %v", name, s.asked)
			}
			for i, second := range c.seconds {
				if s.asked[i] != time.Duration(second)*time.Second {
					t.Errorf("%s: it was asked at %v", name, s.asked)
				}
			}
		})
	}
}

func TestAWaitHoldsItsHostAloneAndCanBeCancelled(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := &server{}
		d := s.download()
		var shown [2]int
		d.Progress = func(_ string, done, total int) { shown = [2]int{done, total} }
		d.pause("a.example", 30*time.Second)
		if _, err := d.readWithRetries(t.Context(), "https://b.example/file"); err != nil || s.asked[0] != 0 {
			t.Errorf("another host was asked at %v: %v", s.asked, err)
		}
		ctx, cancel := context.WithTimeout(t.Context(), 10500*time.Millisecond)
		defer cancel()
		_, err := d.readWithRetries(ctx, "https://a.example/other")
		if !errors.Is(err, context.DeadlineExceeded) || len(s.asked) != 1 || shown != [2]int{10, 30} {
			t.Errorf("it was asked at %v, showed %v and ended with %v", s.asked, shown, err)
		}
	})
}
