// Package helpers is the crew of a slow tool in the page. The tool's worker leads: it starts workers of its own,
// which need no shared memory and end when it does. It hands them jobs in waves, and does a share itself.
//
// Clocks and crashes decide only where a job is done, never its result. A job that a helper does not finish,
// for whatever reason, is done again by the leader.
package helpers

import (
	"context"
	"errors"

	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/compute"
	"tactus/internal/base/crew"
)

// Run is a slow tool's run.
type Run func(context.Context, protocol.ToolCall) (protocol.ToolReply, error)

// Serve has a server help the leader of a run, if it is asked.
func Serve(s *compute.Server, run Run) {
	var work crew.Work
	enlist := func(offered crew.Work) (crew.Share, error) {
		work = offered
		return nil, crew.ErrEnlisted
	}
	compute.Handle(s, protocol.Enlist, func(ctx context.Context, call protocol.ToolCall) (struct{}, error) {
		work = nil
		_, _ = run(crew.With(ctx, enlist), call) // it fails when it has enlisted
		if work == nil {
			return struct{}{}, errors.New("the run ended before its work divided")
		}
		return struct{}{}, nil
	})
	compute.Handle(s, protocol.DoJobs, func(ctx context.Context, jobs protocol.Batch) (results protocol.Batch, _ error) {
		reader := &plainReader{rest: jobs.Data}
		for len(reader.rest) > 0 {
			result, err := work(ctx, reader.read)
			if err != nil {
				return results, err
			}
			results.Data = appendPlain(results.Data, result)
		}
		return results, nil
	})
}
