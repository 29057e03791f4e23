package parallel

import (
	"context"

	"tactus/internal/base/crew"
)

// Team does jobs on the cores or, where the context has a crew, in the browser's workers. A job and its result
// must be plain data, with no map, function or interface, and the result must not depend on earlier jobs.
type Team[Job, Result any] struct {
	work  func(context.Context, Job) (Result, error)
	share crew.Share
}

// NewTeam returns a team for some work. Its error must end the run. The work may be called after that, so it
// must use the context that it is given.
func NewTeam[Job, Result any](
	ctx context.Context, work func(context.Context, Job) (Result, error),
) (*Team[Job, Result], error) {
	share, err := crew.Offer(ctx, func(ctx context.Context, read func(any) error) (any, error) {
		var job Job
		if err := read(&job); err != nil {
			return nil, err
		}
		result, err := work(ctx, job)
		return &result, err
	})
	return &Team[Job, Result]{work, share}, err
}

// Do returns the result of each job, or an error as Each does. It calls done after each, from any goroutine,
// unless that is nil.
func (t *Team[Job, Result]) Do(ctx context.Context, jobs []Job, done func(i int)) ([]Result, error) {
	if done == nil {
		done = func(int) {}
	}
	results := make([]Result, len(jobs))
	do := func(i int) (err error) {
		results[i], err = t.work(ctx, jobs[i])
		return err
	}
	if t.share != nil {
		return results, t.share(ctx, crew.Jobs{
			Count: len(jobs), Do: do, Done: done,
			Job:    func(i int) any { return &jobs[i] },
			Result: func(i int) any { return &results[i] },
		})
	}
	return results, Each(ctx, len(jobs), func(i int) error {
		defer done(i)
		return do(i)
	})
}

// Map is a team for one list of jobs, numbered from 0 to n−1.
func Map[Result any](
	ctx context.Context, n int, work func(ctx context.Context, i int) (Result, error), done func(i int),
) ([]Result, error) {
	team, err := NewTeam(ctx, work)
	if err != nil {
		return nil, err
	}
	jobs := make([]int, n)
	for i := range jobs {
		jobs[i] = i
	}
	return team.Do(ctx, jobs, done)
}
