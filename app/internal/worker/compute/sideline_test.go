package compute

import (
	"testing"

	"tactus/app/internal/document"
	"tactus/app/internal/protocol"
	"tactus/internal/dev/fixture"
)

// session is a server with an example open and fitted.
type session struct {
	*Server
	t      *testing.T
	pulsar *document.Pulsar
}

func newSession(t *testing.T, example string, giveWay func()) *session {
	s := &session{Server: NewServer(fixture.Site{}), t: t}
	s.GiveWay = giveWay
	s.progress = func(string, int, int) {}
	opened := fixture.Must(s.open(t.Context(), protocol.Opening{Example: example}))(t)
	s.pulsar = opened.Work.Find(opened.Active)
	return s
}

func (s *session) now() *snapshot { return s.pulsars[s.pulsar.ID].now }

func (s *session) delete(toa int) {
	at := s.now().toas().TOAs[toa].Pos
	s.pulsar = s.pulsar.Changed(func(p *document.Pulsar) {
		p.Marks = p.Marks.Changed(document.Lines{at.File: {at.Line}}, func(m *document.Mark) { m.Deleted = true })
	})
	fixture.Must(s.evaluateAndRefit(s.t.Context(), protocol.Job{Pulsar: s.pulsar}))(s.t)
}

func (s *session) refit() (par string) {
	return fixture.Must(s.fit(s.t.Context(), protocol.Job{Pulsar: s.pulsar}))(s.t).Pulsar.Par
}

func TestARefitThatWasBegunEarlyIsOfTheLastEdit(t *testing.T) {
	held := make(chan struct{})
	early, plain := newSession(t, "NGC6440E", func() { <-held }), newSession(t, "NGC6440E", nil)
	var begun []*earlyFit
	for _, toa := range []int{3, 40} {
		plain.delete(toa)
		early.delete(toa) // which must not wait for the fit that the last began
		begun = append(begun, early.now().early)
	}
	close(held)
	if got, want := early.refit(), plain.refit(); got != want {
		t.Errorf("the fit gave\n%s\nwant\n%s", got, want)
	}
	if early.now().origin != begun[1].fit {
		t.Error("the fit was run again")
	}
	begun[0].wait()
	if begun[0].fit != nil {
		t.Error("the fit of the first edit was not stopped")
	}
}

func TestAFitThatWasStoppedIsRunWhenAskedFor(t *testing.T) {
	held := make(chan struct{})
	early, plain := newSession(t, "NGC6440E", func() { <-held }), newSession(t, "NGC6440E", nil)
	plain.delete(3)
	early.delete(3)
	early.stopSideline()
	close(held)
	if got, want := early.refit(), plain.refit(); got != want {
		t.Errorf("the fit gave\n%s\nwant\n%s", got, want)
	}
}

func TestARehearsalChangesNothing(t *testing.T) {
	first := fixture.Must(Examples(fixture.Site{}))(t)[0].Name
	rehearsed, plain := newSession(t, first, func() {}), newSession(t, first, nil)
	rehearsed.sideline.wait()
	rehearsed.delete(3)
	plain.delete(3)
	if got, want := rehearsed.refit(), plain.refit(); got != want {
		t.Errorf("the fit gave\n%s\nwant\n%s", got, want)
	}
}
