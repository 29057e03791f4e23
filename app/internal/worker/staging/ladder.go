package staging

import (
	"tactus/app/internal/scene"
	"tactus/app/internal/scene/solar"
)

// rungs are the engine's delays at our end of the journey, with their names in plain words.
var rungs = [][2]string{
	{"roemer", "Earth’s orbit"},
	{"clock", "Our clocks"},
	{"einstein", "Einstein delay"},
	{"shapiro_sun", "Sun’s gravity"},
	{"shapiro_planets", "Planets’ gravity"},
	{"ipm", "Solar wind"},
	{"tropo", "Earth’s air"},
	{"ism", "Interstellar gas"},
	{"shapiro_sun2", "Bend in the path"},
}

func buildLadder(in Input) (scene.Scene, error) {
	read := reader{in: in}
	s := &solar.Ladder{Left: read.need("swing.residual")}
	for _, rung := range rungs {
		s.Rungs = append(s.Rungs, solar.Rung{Label: rung[1], Size: read.need("swing." + rung[0])})
	}
	return s, read.err
}
