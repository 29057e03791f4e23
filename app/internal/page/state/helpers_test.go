package state

import (
	"encoding/json"
	"testing"

	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/compute"
	"tactus/app/internal/worker/extensions"
	"tactus/internal/dev/fixture"
)

// helper is a worker's worker, which answers at once. It dies when it has done some batches of jobs, unless that is 0.
type helper struct {
	server  *compute.Server
	receive func(protocol.Message)
	died    func(string)

	batches, lifetime int
	stopped           bool
}

func (h *helper) Stop() { h.stopped = true }

func (h *helper) Post(m protocol.Message) {
	if m.Kind == string(protocol.DoJobs) {
		if h.batches++; h.batches == h.lifetime {
			h.died("the test ended it")
			return
		}
	}
	h.server.Answer(m, h.receive)
}

// hire gives the next slow tool a helper for each lifetime.
func (r *rig) hire(lifetimes ...int) (hired *[]*helper) {
	hired = new([]*helper)
	start := func(receive func(protocol.Message), died func(string)) protocol.Worker {
		h := &helper{server: compute.NewServer(fixture.Site{}), receive: receive, died: died}
		h.lifetime = lifetimes[len(*hired)]
		extensions.Extend(h.server)
		*hired = append(*hired, h)
		receive(protocol.Message{Kind: protocol.Ready})
		return h
	}
	spawn := r.client.Spawn
	r.client.Spawn = func(toolbox bool, receive func(protocol.Message), died func(string)) protocol.Worker {
		w := spawn(toolbox, receive, died).(*worker)
		w.server.Extras.Hiring = compute.Hiring{Start: start, Room: func() int { return len(lifetimes) }}
		return w
	}
	return hired
}

func TestHelpersDoNotChangeAResult(t *testing.T) {
	for _, c := range []struct {
		example, tool string
		settings      []string
	}{
		{"NGC6440E", "bootstrap", []string{"resamples=40"}},
		{"NGC6440E", "sample", []string{"estimate=F0,EFAC", "ess=50"}},
		{"NGC6440E", "gorilla", []string{"f0=61.485476,61.485477", "f1=-2e-14,0"}},
		{"J1614-2230", "m2sini", []string{"steps=5"}},
	} {
		t.Run(c.tool, func(t *testing.T) {
			result := func(prepare func(*rig)) string {
				r := emptyRig(t)
				r.OpenExample(c.example, false)
				r.openTool(c.tool, c.settings...)
				prepare(r)
				r.useTool(protocol.ToolRun)
				r.toolSays("status", "")
				return string(fixture.Must(json.Marshal(r.toolReport()))(t))
			}
			alone := result(func(*rig) {}) // on the cores, as the command runs it
			for _, lifetimes := range [][]int{{0}, {0, 1, 2}} {
				var hired *[]*helper
				if result(func(r *rig) { hired = r.hire(lifetimes...) }) != alone {
					t.Errorf("helpers with the lifetimes %v change the result", lifetimes)
				}
				if len(*hired) != len(lifetimes) {
					t.Errorf("%d helpers were started, want %d", len(*hired), len(lifetimes))
				}
				for i, h := range *hired {
					if h.batches == 0 || !h.stopped {
						t.Errorf("helper %d had %d batches, and whether it was ended is %v", i, h.batches, h.stopped)
					}
				}
			}
		})
	}
}
