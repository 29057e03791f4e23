package staging

import (
	"fmt"
	"math"
	"math/rand/v2"

	"tactus/app/internal/scene"
	"tactus/app/internal/scene/fold"
	"tactus/internal/base/profile"
)

const (
	mostTurns     = 1000
	recordedPhase = 0.4 // of the pulse
	recordingSeed = 11  // a draw whose noise stays within 5% of its mean, from 25 turns to 150
)

func buildFold(in Input) (scene.Scene, error) {
	r, err := tuneIn(in)
	if err != nil {
		return nil, err
	}
	const plain = 2 * profile.Reliable // S/N
	enough := scene.Clamp(math.Pow(plain/r.snr(), 2), fold.Strips, turnsPerTOA)
	turns, length := in.Cue.Value(fold.Turns, enough), in.Cue.Value(fold.Period, r.period)
	if err := r.canFold(length, turns); err != nil {
		return nil, err
	}
	tape, _ := kept(in, "tape", func() ([]float64, error) {
		random := rand.New(rand.NewPCG(recordingSeed, 0))
		return withNoise(r.pulses(2*mostTurns*samplesPerTurn, recordedPhase), 1, random), nil
	})
	average := r.fold(tape, length, int(turns))
	s := &fold.Scene{
		Period:  r.period,
		Height:  r.height,
		Tape:    inHundredths(tape[:(fold.Strips+4)*samplesPerTurn], 1),
		PerTurn: samplesPerTurn,
		Turns:   int(turns),
		Average: inHundredths(average, 1),
		Noise:   r.noiseOf(average),
		Usual:   1 / math.Sqrt(turnsPerTOA),
	}
	if slider, has := in.Cue.Offers(fold.Period); has {
		s.Curve, err = tabulateSlider(in, slider, s.Turns, func(length float64) (float64, error) {
			if err := r.canFold(length, turns); err != nil {
				return 0, err
			}
			return r.match(r.fold(tape, length, s.Turns)).Scale, nil
		})
	} else if slider, has := in.Cue.Offers(fold.Turns); has {
		s.Curve, err = tabulateSlider(in, slider, length, func(turns float64) (float64, error) {
			if err := r.canFold(length, turns); err != nil {
				return 0, err
			}
			return r.noiseOf(r.fold(tape, length, int(turns))), nil
		})
	}
	return s, err
}

// tabulateSlider gives a function over a slider's range. It is computed again if what is held changes.
func tabulateSlider(in Input, slider scene.Slider, held any, at func(float64) (float64, error)) (scene.Table, error) {
	const steps = 80
	key := fmt.Sprintln("curve", slider.Parameter, slider.From, slider.To, held)
	return kept(in, key, func() (_ scene.Table, err error) {
		values := make([]float64, steps+1)
		for i, value := range evenly(slider.From, slider.To, steps) {
			values[i], err = at(value)
			if err != nil {
				return scene.Table{}, err
			}
		}
		return scene.Tabulate(slider.From, slider.To, values), nil
	})
}

func (r *radio) canFold(length, turns float64) error {
	const leeway = 1.4
	if turns < 1 || turns > mostTurns {
		return fmt.Errorf("it can fold from 1 to %d turns, and not %g", mostTurns, turns)
	}
	if length < r.period/leeway || length > r.period*leeway {
		return fmt.Errorf("it can fold at %.4g to %.4g ms, and not at %g", r.period/leeway, r.period*leeway, length)
	}
	return nil
}

// fold cuts a tape into strips of some ms, and returns their mean. Each bin takes the sample that its middle lies in.
func (r *radio) fold(tape []float64, length float64, strips int) []float64 {
	mean := make([]float64, samplesPerTurn)
	for i := range strips * samplesPerTurn {
		mean[i%samplesPerTurn] += tape[int((float64(i)+0.5)*length/r.period)] / float64(strips)
	}
	return mean
}

// noiseOf returns the rms that the engine finds in a profile, once it has taken the pulse away.
func (r *radio) noiseOf(bins []float64) float64 {
	return math.Sqrt(2 * samplesPerTurn * r.match(bins).Noise)
}
