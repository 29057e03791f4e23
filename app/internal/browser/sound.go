//go:build js

package browser

import "syscall/js"

// Speaker plays a pulsar.
type Speaker struct{ context, playing js.Value }

// Wake must be called from the handler of a click, or the browser may keep the page silent.
func (s *Speaker) Wake() (err error) {
	defer catch(&err)
	if !s.context.Truthy() {
		s.context = js.Global().Get("AudioContext").New()
	}
	s.context.Call("resume")
	return nil
}

// Play sounds for a few seconds. A sawtooth has one sharp edge in each period, which is the pulse.
func (s *Speaker) Play(rate float64) {
	const seconds, volume = 3, 0.12
	if !s.context.Truthy() {
		return
	}
	if s.playing.Truthy() {
		s.playing.Call("disconnect")
	}
	gain, now := s.context.Call("createGain"), s.context.Get("currentTime").Float()
	gain.Get("gain").Set("value", volume)
	gain.Get("gain").Call("setTargetAtTime", 0, now+seconds-0.2, 0.04)
	s.playing = s.context.Call("createOscillator")
	s.playing.Set("type", "sawtooth")
	s.playing.Get("frequency").Set("value", rate)
	s.playing.Call("connect", gain).Call("connect", s.context.Get("destination"))
	s.playing.Call("start")
	s.playing.Call("stop", now+seconds)
}

// Click makes one, some seconds from now. It allows for the time that sound takes to leave the device.
func (s *Speaker) Click(after float64) {
	const pitch, length, volume = 330, 0.07, 0.25 // Hz, s
	if !s.context.Truthy() {
		return
	}
	if latency := s.context.Get("outputLatency"); latency.Truthy() {
		after = max(after-latency.Float(), 0)
	}
	start := s.context.Get("currentTime").Float() + after
	gain, tone := s.context.Call("createGain"), s.context.Call("createOscillator")
	gain.Get("gain").Set("value", volume)
	gain.Get("gain").Call("setTargetAtTime", 0, start, length/5)
	tone.Set("type", "sawtooth")
	tone.Get("frequency").Set("value", pitch)
	tone.Call("connect", gain).Call("connect", s.context.Get("destination"))
	tone.Call("start", start)
	tone.Call("stop", start+length)
}

// PlayScenes fetches and starts the player of the lessons' scenes, unless it is running.
func PlayScenes() { loader().Call("playScenes") }
