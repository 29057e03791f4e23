package state

import (
	"testing"

	"tactus/app/internal/page/gesture"
	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/compute"
	"tactus/app/internal/worker/extensions"
	"tactus/internal/dev/fixture"
)

// rig is a Page with the real worker, whose messages wait until the test delivers them.
type rig struct {
	*Page
	t       *testing.T
	worker  *worker
	pending []func()
}

type worker struct {
	rig     *rig
	server  *compute.Server
	receive func(protocol.Message)
	died    func(string)
	stopped bool
}

func (w *worker) later(deliver func()) {
	w.rig.pending = append(w.rig.pending, func() {
		if !w.stopped {
			deliver()
		}
	})
}

func (w *worker) Post(m protocol.Message) { w.later(func() { w.server.Answer(m, w.receive) }) }
func (w *worker) Stop()                   { w.stopped = true }

func emptyRig(t *testing.T) *rig {
	r := &rig{t: t}
	r.Page = New(func(withToolbox bool, receive func(protocol.Message), died func(string)) protocol.Worker {
		r.worker = &worker{r, compute.NewServer(fixture.Site{}), receive, died, false}
		if withToolbox {
			extensions.Extend(r.worker.server)
		}
		r.worker.later(func() { receive(protocol.Message{Kind: protocol.Ready}) })
		return r.worker
	}, func() {})
	r.Resize(1000, 700)
	return r
}

// newRig opens NGC 6440E, fitted: 62 TOAs of a 16 ms pulsar, with an rms of about 30 µs.
func newRig(t *testing.T) *rig {
	r := emptyRig(t)
	r.OpenExample("NGC6440E", false)
	r.settle()
	return r
}

func (r *rig) deliverOne() {
	next := r.pending[0]
	r.pending = r.pending[1:]
	next()
}

// settle delivers every message, and fails the test if the user has been shown an error.
func (r *rig) settle() {
	r.t.Helper()
	for len(r.pending) > 0 {
		r.deliverOne()
	}
	if r.Notice != nil && r.Notice.Error {
		r.t.Fatal(r.Notice.Text)
	}
}

// at returns a pointer on a TOA of the first pulsar.
func (r *rig) at(toa int) gesture.Pointer {
	f := r.Frame()
	return gesture.Pointer{X: f.X[0].Pixel(r.Result().TOAs.X[toa]), Y: f.Y[0].Pixel(r.Result().TOAs.Y[toa])}
}

// selectTOAs selects those that pass a test. Points and TOAs must be one to one.
func (r *rig) selectTOAs(test func(toa int) bool) {
	var points []int
	for i := range r.Chart().Panels[0].Points {
		if test(i) {
			points = append(points, i)
		}
	}
	r.choose(0, points, true, false)
}

func (r *rig) row(name string) (row Row) {
	for _, group := range r.Groups("") {
		for _, row := range group.Rows {
			if row.Name == name {
				return row
			}
		}
	}
	return row
}

func (r *rig) export(format string) (text string) {
	r.Export(format, func(_ string, data []byte) { text = string(data) })
	r.settle()
	return text
}

func (r *rig) want(what string, got, want any) {
	r.t.Helper()
	if got != want {
		r.t.Errorf("%s is %v, want %v", what, got, want)
	}
}
