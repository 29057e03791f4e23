package compute

import (
	"context"
	"sync/atomic"
	"time"

	"tactus/app/internal/protocol"
	"tactus/engine"
	"tactus/engine/tim"
)

// sideline is work that nobody has asked for yet, done between calls. It may use only values that never change.
//
// A worker has one thread. So a sideline is its own context, and gives way each time that the engine asks
// whether to go on.
type sideline struct {
	context.Context
	stop    context.CancelFunc
	giveWay func()
	awaited atomic.Bool // a call is waiting for it
	done    chan struct{}
}

// Err implements context.Context.
func (l *sideline) Err() error {
	if !l.awaited.Load() {
		l.giveWay()
	}
	return l.Context.Err()
}

func (l *sideline) wait() {
	l.awaited.Store(true)
	<-l.done
}

// startSideline replaces any other. The work's faults are dropped: a call that needs it would meet them again.
func (s *Server) startSideline(work func(*sideline)) *sideline {
	s.stopSideline()
	ctx, stop := context.WithCancel(context.Background())
	l := &sideline{Context: ctx, stop: stop, giveWay: s.GiveWay, done: make(chan struct{})}
	s.sideline = l
	go func() {
		defer close(l.done)
		defer func() { _ = recover() }()
		if l.Err() == nil {
			work(l)
		}
	}()
	return l
}

func (s *Server) stopSideline() {
	if s.sideline != nil {
		s.sideline.stop()
		s.sideline = nil
	}
}

// earlyFit is a fit that was begun as a sideline.
type earlyFit struct {
	*sideline
	fit *engine.Fit // once it is done; nil if it failed or was stopped
}

// evaluateAndRefit is evaluate. If only the TOAs of a fitted pulsar have been edited, the user's next step
// is likely to be a fit, and it begins that while they look at the plot.
func (s *Server) evaluateAndRefit(ctx context.Context, job protocol.Job) (protocol.Result, error) {
	p := job.Pulsar
	c := s.pulsars[p.ID]
	edited := c != nil && c.now != nil && c.now.par == p.Par && !c.now.marks.Equal(p.Marks)
	r, err := s.evaluate(ctx, job)
	if edited && p.Fit != nil && len(r.TOAs.Y) > 0 && s.GiveWay != nil {
		s.fitEarly(s.pulsars[p.ID].now)
	}
	return r, err
}

func (s *Server) fitEarly(st *snapshot) {
	if st.next != nil {
		return
	}
	early, pulsar, pre := &earlyFit{}, st.pulsar, st.used
	early.sideline = s.startSideline(func(l *sideline) {
		progress := func(stage string, done, total int) {
			if l.awaited.Load() {
				s.report(stage, done, total)
			}
		}
		early.fit, _ = pulsar.Fit(l, engine.FitOptions{Progress: progress, Pre: pre})
	})
	st.early = early
}

// rehearse fits many copies of a small pulsar's TOAs, and drops the result. A browser optimises only the code that
// has run many times, and would otherwise do so while the user waits for the first fit of their own files.
func (s *Server) rehearse(c *pulsarCache) {
	const (
		copies = 10
		delay  = 400 * time.Millisecond // for the page to draw the pulsar first
	)
	data, model := s.data, c.before.pulsar.Model()
	folder, name := s.folder(c.files), c.timName
	s.startSideline(func(l *sideline) {
		time.Sleep(delay)
		many := &tim.File{}
		for range copies {
			toas, err := tim.Read(folder, name)
			if err != nil || l.Err() != nil {
				return
			}
			toas.TOAs = append(many.TOAs, toas.TOAs...)
			many = toas
		}
		if pulsar, err := engine.Load(l, data, model, many, engine.Options{}); err == nil {
			_, _ = pulsar.Fit(l, engine.FitOptions{})
		}
	})
}
