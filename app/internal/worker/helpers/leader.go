package helpers

import (
	"context"
	"maps"
	"slices"
	"time"

	"tactus/app/internal/document"
	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/compute"
	"tactus/internal/base/crew"
)

const (
	// A wave is about this long, so that its messages cost little and progress is still smooth.
	waveLength = 200 * time.Millisecond
	// listenInterval is how often a leader that waits for no results stops to hear from helpers that are starting.
	listenInterval = 50 * time.Millisecond
	// recentJobs is about how many the estimate of a job's length follows.
	recentJobs = 16
)

// leader shares out the work of one run.
type leader struct {
	hiring compute.Hiring
	call   protocol.Message // that enlists a helper

	offered, hired bool
	helpers        []*helper
	events         chan func() // of the helpers, to be run by the leader's goroutine
	listened       time.Time

	perJob time.Duration // here, of late
	timed  int           // how many jobs that is from
	alone  time.Duration // spent on jobs that were worth sharing, before hiring
}

// helper is a worker that does a leader's jobs.
type helper struct {
	protocol.Worker
	needed  []document.FileID
	state   helperState
	results protocol.Batch // of its last jobs; empty if it has failed
}

type helperState int

const (
	starting helperState = iota
	idle
	busy
	gone
)

// Lead returns a run that has helpers if it is a slow tool's, once they would pay.
func Lead(s *compute.Server, run Run) Run {
	return func(ctx context.Context, call protocol.ToolCall) (protocol.ToolReply, error) {
		if call.Action != protocol.ToolWork || s.Extras.Hiring.Start == nil {
			return run(ctx, call)
		}
		enlist, err := protocol.Encode(string(protocol.Enlist), &call)
		if err != nil {
			return protocol.ToolReply{}, err
		}
		enlist.Files = maps.Clone(s.Contents())
		enlist.Needed = slices.Collect(maps.Keys(enlist.Files))
		l := &leader{hiring: s.Extras.Hiring, call: enlist}
		defer l.dismiss()
		return run(crew.With(ctx, l.takeOn), call)
	}
}

// takeOn shares only the first work of a run, since the helpers stop there.
func (l *leader) takeOn(crew.Work) (crew.Share, error) {
	if l.offered {
		return nil, nil
	}
	l.offered = true
	return l.share, nil
}

func (l *leader) dismiss() {
	for _, h := range l.helpers {
		h.dismiss()
	}
}

func (h *helper) dismiss() {
	if h.state != gone {
		h.Stop()
		h.state = gone
	}
}

func (l *leader) share(ctx context.Context, jobs crew.Jobs) error {
	for next := 0; next < jobs.Count && ctx.Err() == nil; {
		var err error
		if next, err = l.wave(jobs, next); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// stint is the jobs from start up to end, and who has them: nil for the leader.
type stint struct {
	helper     *helper
	start, end int
}

// wave does some jobs from the first on, and returns the next that is to be done.
func (l *leader) wave(jobs crew.Jobs, first int) (next int, err error) {
	l.listen()
	stints := l.plan(first, jobs.Count)
	for _, s := range stints[1:] {
		s.send(jobs)
	}
	for _, s := range stints {
		if s.helper != nil && l.collect(s, jobs) {
			continue
		}
		if err := l.doHere(s, jobs); err != nil {
			return 0, err
		}
	}
	next = stints[len(stints)-1].end
	if !l.hired && l.alone >= l.hiring.After {
		l.hire(jobs.Count - 1)
	}
	return next, nil
}

// plan gives the leader, and then each helper that is free, the same number of jobs.
func (l *leader) plan(first, count int) []stint {
	members := []*helper{nil}
	for _, h := range l.helpers {
		if h.state == idle && l.isWorthSharing(count-first) {
			members = append(members, h)
		}
	}
	evenShare := (count - first + len(members) - 1) / len(members)
	inAWave := int(waveLength / max(l.perJob, time.Microsecond))
	each := min(evenShare, inAWave+1, l.timed+1) // the first few are timed before many are handed out
	var stints []stint
	for _, member := range members {
		if first < count {
			stints = append(stints, stint{member, first, min(first+each, count)})
		}
		first += each
	}
	return stints
}

func (l *leader) isWorthSharing(jobs int) bool {
	return l.perJob*time.Duration(jobs) >= l.hiring.LeastWork
}

func (l *leader) doHere(s stint, jobs crew.Jobs) error {
	for i := s.start; i < s.end; i++ {
		began := time.Now()
		if err := jobs.Do(i); err != nil {
			return err
		}
		took := time.Since(began)
		l.timed++
		l.perJob += (took - l.perJob) / time.Duration(min(l.timed, recentJobs))
		if l.isWorthSharing(jobs.Count) {
			l.alone += took
		}
		jobs.Done(i)
	}
	return nil
}

func (s stint) send(jobs crew.Jobs) {
	var batch protocol.Batch
	for i := s.start; i < s.end; i++ {
		batch.Data = appendPlain(batch.Data, jobs.Job(i))
	}
	message, _ := protocol.Encode(string(protocol.DoJobs), &batch) // it has no JSON to fail
	message.Needed = s.helper.needed
	s.helper.state, s.helper.results = busy, protocol.Batch{}
	s.helper.Post(message)
}

// collect waits for a stint's results, and reports whether they came.
func (l *leader) collect(s stint, jobs crew.Jobs) bool {
	for s.helper.state == busy {
		(<-l.events)()
	}
	reader := &plainReader{rest: s.helper.results.Data}
	for i := s.start; i < s.end; i++ {
		if reader.read(jobs.Result(i)) != nil {
			return false
		}
	}
	for i := s.start; i < s.end; i++ {
		jobs.Done(i)
	}
	return true
}

// hire starts as many helpers as there is room for, up to some number.
func (l *leader) hire(most int) {
	l.hired = true
	count := min(most, l.hiring.Room())
	const eventsEach = 4 // it is ready, has answered, has failed or has died: more than can be waiting
	l.events = make(chan func(), eventsEach*count)
	for range count {
		h := &helper{needed: l.call.Needed}
		receive := func(m protocol.Message) {
			if m.Kind != protocol.Progress && m.Kind != protocol.Interim {
				l.events <- func() { l.hear(h, m) }
			}
		}
		h.Worker = l.hiring.Start(receive, func(string) { l.events <- h.dismiss })
		l.helpers = append(l.helpers, h)
	}
}

func (l *leader) hear(h *helper, m protocol.Message) {
	switch {
	case h.state == gone:
	case m.Kind == protocol.Ready:
		h.Post(l.call)
	case m.Kind != protocol.Done, h.state == busy && m.Decode(&h.results) != nil:
		h.dismiss()
	default:
		h.state = idle
	}
}

// listen lets helpers start. A browser delivers nothing to a worker until all its goroutines are waiting.
func (l *leader) listen() {
	isStarting := func(h *helper) bool { return h.state == starting }
	if slices.ContainsFunc(l.helpers, isStarting) && time.Since(l.listened) > listenInterval {
		time.Sleep(2 * time.Millisecond)
		l.listened = time.Now()
	}
	for len(l.events) > 0 {
		(<-l.events)()
	}
}
