// Package crew lets a program that has one thread, as in a browser, share work with copies of itself.
//
// Each copy starts the same run, up to the point where the work divides. There it waits for jobs. So only jobs
// and their results travel, and the large things that they are done with are built where they are used.
package crew

import (
	"context"
	"errors"
)

// ErrEnlisted ends the run of a copy, once it can do jobs.
var ErrEnlisted = errors.New("this run only does the jobs of another")

// Work does one job, which read fills in through a pointer. It returns a pointer to the result.
type Work func(ctx context.Context, read func(job any) error) (result any, err error)

// Jobs is some work, in pieces that any copy would do alike.
type Jobs struct {
	Count       int
	Job, Result func(i int) any // pointers to plain data
	Do          func(i int) error
	Done        func(i int) // follows each, wherever it was done
}

// Share does jobs, here or in copies.
type Share func(context.Context, Jobs) error

// Crew is told of each point at which a run's work divides. It returns how to share that work, or nil if
// it will not. In a copy, it keeps the work and returns ErrEnlisted.
type Crew func(Work) (Share, error)

type key struct{}

// With returns a context whose runs have a crew.
func With(ctx context.Context, c Crew) context.Context { return context.WithValue(ctx, key{}, c) }

// Offer tells the context's crew, if it has one, of some work.
func Offer(ctx context.Context, work Work) (Share, error) {
	if c, found := ctx.Value(key{}).(Crew); found {
		return c(work)
	}
	return nil, nil
}
