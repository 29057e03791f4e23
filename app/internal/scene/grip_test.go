package scene

import (
	"math"
	"testing"
)

func grip(track func(float64) XY, sliders ...Slider) Grip {
	return Grip{Sliders: sliders, Place: func(v ...float64) XY { return track(v[0]) }}
}

func TestAGripFollowsItsTrackRoundAndRound(t *testing.T) {
	circle := func(turns float64) XY { return Polar(At(100, 100), 80, Turn*turns) }
	g := grip(circle, Slider{From: 0, To: 3, Step: 0.01})
	for turns := 0.0; turns < 2.9; turns += 0.13 {
		g.Sliders[0].Value = g.Towards(Along(At(100, 100), circle(turns), 1.4))[0] // from outside the track
		if got := g.Sliders[0].Value; math.Abs(got-turns) > 0.0051 {
			t.Fatalf("a hand at %v turns has moved it to %v", turns, got)
		}
	}
}

func TestAGripStopsAtItsEndsAndItsSteps(t *testing.T) {
	g := grip(func(v float64) XY { return At(10*v, 0) }, Slider{From: -5, To: 5, Step: 0.5, Value: 1})
	for x, want := range map[float64]float64{-400: -5, 400: 5, 32: 3, 33: 3.5} {
		if got := g.Towards(At(x, 30))[0]; got != want {
			t.Errorf("a hand at %v moves it to %v, want %v", x, got, want)
		}
	}
}

func TestAPadMovesTwoSliders(t *testing.T) {
	slider := Slider{From: 0, To: 3, Step: 0.01}
	sheared := func(v ...float64) XY { return At(100*v[0]+20*v[1], -100*v[1]) }
	got := Grip{Sliders: []Slider{slider, slider}, Place: sheared}.Towards(sheared(1.44, 1.39))
	if math.Hypot(got[0]-1.44, got[1]-1.39) > 1e-9 {
		t.Errorf("it is at %v", got)
	}
}

func TestAGripIsTakenWhereItIsOrByItsTrack(t *testing.T) {
	s := &Sketch{Cue: Cue{Sliders: []Slider{{Parameter: "x", Grip: "bead", To: 300, Step: 1, Value: 50}}}}
	s.Grip("x", func(v float64) XY { return At(v, 100) })
	for _, c := range []struct {
		at, offset XY
		near       bool
	}{{At(60, 95), At(-10, 5), true}, {At(200, 105), XY{}, true}, {At(200, 140), XY{}, false}} {
		if _, offset, near := s.GripNear(c.at); offset != c.offset || near != c.near {
			t.Errorf("at %v, the offset is %v and near is %v", c.at, offset, near)
		}
	}
	waiting := &Sketch{Cue: s.Cue}
	waiting.Waiting = true
	if waiting.Grip("x", func(float64) XY { return XY{} }); waiting.Grips != nil {
		t.Error("it can be dragged before the prediction")
	}
}

func TestATableInterpolates(t *testing.T) {
	table := Tabulate(10, 30, []float64{0, 4, 0})
	for x, want := range map[float64]float64{5: 0, 15: 2, 20: 4, 27.5: 1, 35: 0} {
		if got := table.At(x); got != want {
			t.Errorf("at %v it is %v, want %v", x, got, want)
		}
	}
	if got := table.Around(-5); got != 2 {
		t.Errorf("a period before 15 it is %v", got)
	}
}
