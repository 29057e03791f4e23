//go:build js

package main

import "math"

func (p *player) listen(on bool) {
	p.listening = on && p.speaker.Wake() == nil
	p.clicked = math.Floor(p.clock.Turns)
	p.wake()
}

// sound has a click ready for each whole turn that is about to be made. The beam is then on the Earth.
func (p *player) sound() {
	const ahead = 0.15 // s; more than a frame, and than most devices' delay
	rate, turns := p.frame.Beat, p.clock.Turns
	if !p.listening || rate <= 0 {
		return
	}
	for turn := max(p.clicked+1, math.Ceil(turns)); turn-turns < ahead*rate; turn++ {
		p.speaker.Click((turn - turns) / rate)
		p.clicked = turn
	}
}
