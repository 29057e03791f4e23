package helpers

import (
	"context"
	"errors"
	"math"
	"reflect"
	"testing"

	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/compute"
	"tactus/internal/base/crew"
)

func TestPlainDataArrivesWhole(t *testing.T) {
	type inner struct{ rows [][]float64 }
	type data struct {
		inner
		some, none *inner
		count      int
		seed       uint64
		yes, no    bool
	}
	rows := [][]float64{nil, {}, {math.Inf(-1), math.SmallestNonzeroFloat64, 0}}
	sent := data{inner: inner{rows}, some: &inner{}, count: -3, seed: math.MaxUint64, yes: true}
	odd := []float64{math.NaN(), math.Copysign(0, -1)}
	message := appendPlain(appendPlain(nil, &sent), &odd)

	got, gotOdd := data{none: &inner{}, no: true}, []float64{}
	reader := &plainReader{rest: message}
	if err := errors.Join(reader.read(&got), reader.read(&gotOdd)); err != nil || !reflect.DeepEqual(got, sent) {
		t.Errorf("got %+v, %v", got, err)
	}
	if !math.IsNaN(gotOdd[0]) || !math.Signbit(gotOdd[1]) {
		t.Errorf("NaN and −0 arrive as %v", gotOdd)
	}
	if err := (&plainReader{rest: message[:20]}).read(&got); err == nil {
		t.Error("a part of a message was read")
	}
}

// liveWorker answers from a goroutine, in its own time.
type liveWorker chan protocol.Message

func (w liveWorker) Post(m protocol.Message) { w <- m }
func (w liveWorker) Stop()                   { close(w) }

var errJob = errors.New("job 77 fails")

// squares is a run of 100 jobs. It waits for a helper to enlist before it does the last 99.
func squares(results []int, failing int, enlisted chan bool) Run {
	square := func(i int) (int, error) {
		if i == failing {
			return 0, errJob
		}
		return i * i, nil
	}
	return func(ctx context.Context, _ protocol.ToolCall) (reply protocol.ToolReply, _ error) {
		share, err := crew.Offer(ctx, func(_ context.Context, read func(any) error) (any, error) {
			var i int
			_ = read(&i)
			result, err := square(i)
			return &result, err
		})
		if err != nil {
			return reply, err
		}
		return reply, share(ctx, crew.Jobs{
			Count: len(results), Job: func(i int) any { return &i }, Result: func(i int) any { return &results[i] },
			Do: func(i int) (err error) {
				if i == 1 {
					<-enlisted
				}
				results[i], err = square(i)
				return err
			},
			Done: func(i int) { results[i]++ },
		})
	}
}

func TestEachJobIsDoneOnceAndAHelpersErrorIsTheLeaders(t *testing.T) {
	for failing, want := range map[int]error{-1: nil, 77: errJob} {
		results, enlisted := make([]int, 100), make(chan bool, 100)
		run, leading := squares(results, failing, enlisted), compute.NewServer(nil)
		start := func(receive func(protocol.Message), _ func(string)) protocol.Worker {
			server, inbox := compute.NewServer(nil), make(liveWorker, 1)
			Serve(server, run)
			receive(protocol.Message{Kind: protocol.Ready})
			go func() {
				for m := range inbox {
					server.Answer(m, receive)
					enlisted <- true
				}
			}()
			return inbox
		}
		leading.Extras.Hiring = compute.Hiring{Start: start, Room: func() int { return 1 }}
		_, err := Lead(leading, run)(t.Context(), protocol.ToolCall{Action: protocol.ToolWork})
		if err != want {
			t.Errorf("the run ends with %v, want %v", err, want)
		}
		for i, result := range results[:77] {
			if result != i*i+1 {
				t.Fatalf("job %d and its count add up to %d", i, result)
			}
		}
	}
}

func TestRoom(t *testing.T) {
	for _, c := range []struct {
		Device
		leaderMB uint64
		want     int
	}{
		{Device{}, 30, 0},
		{Device{Cores: 2, MemoryGB: 8}, 30, 1},
		{Device{Cores: 32, MemoryGB: 8}, 30, 7},
		{Device{Cores: 8, MemoryGB: 2}, 90, 1},
		{Device{Cores: 6}, 120, 2},
		{Device{Cores: 6}, 300, 0},
	} {
		if got := c.Room(c.leaderMB << 20); got != c.want {
			t.Errorf("%+v has room for %d, want %d", c, got, c.want)
		}
	}
}
