package staging

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"tactus/app/internal/scene"
	"tactus/app/internal/scene/solar"
)

func buildEarth(in Input) (scene.Scene, error) {
	s, err := kept(in, "earth", func() (solar.Scene, error) { return trueEarth(in) })
	if err != nil {
		return nil, err
	}
	read := reader{in: in}
	s.Guess = in.Cue.Setting(solar.Longitude, read.need(solar.Longitude))
	if !in.Cue.Shows(solar.Clock) {
		s.Behind, s.Distance = scene.Table{}, scene.Table{}
	}
	if !in.Cue.Shows(solar.Residuals) {
		return &s, read.err
	}
	s.Dates = scene.Narrow(read.column(in.Student, "sat"))
	s.Residuals = scene.Narrow(read.column(in.Student, "residual"))
	s.Reach = read.need("start.max.residual")
	return &s, read.err
}

// trueEarth follows the Earth's centre through the dates of the TOAs, and for at least a year.
func trueEarth(in Input) (s solar.Scene, err error) {
	const stride, shortest = 3, 366 // days. Between entries, a table is then within 0.2 light-seconds.
	read := reader{in: in}
	s.Pulsar = read.need("true.ELONG")
	latitude := read.need("true.ELAT")
	first, last := math.Floor(read.need("true.min.sat")), read.need("true.max.sat")
	if read.err != nil {
		return s, fmt.Errorf("it needs a position in ELONG and ELAT: %w", read.err)
	}
	days := stride * math.Ceil(max(last-first, shortest)/stride)
	daily := probe{in: in, site: geocentre, dates: evenly(first, first+days, int(days))}
	x, xErr := daily.columns("ELONG 0\nELAT 0", "roemer", "einstein", "clock")
	y, yErr := daily.columns("ELONG 90\nELAT 0", "roemer")
	pole, poleErr := daily.columns("ELONG 0\nELAT 90", "shapiro_sun")
	own, ownErr := daily.columns(fmt.Sprintf("ELONG %v\nELAT %v", s.Pulsar, latitude), "roemer")
	if err := cmp.Or(xErr, yErr, poleErr, ownErr); err != nil {
		return s, err
	}
	table := func(everyDay []float64) scene.Table {
		var values []float64
		for some := range slices.Chunk(everyDay, stride) {
			values = append(values, some[0])
		}
		return scene.Tabulate(first, first+days, values)
	}
	s.X, s.Y = table(x[0]), table(y[0])
	s.Lead = table(own[0])
	s.Behind, s.Distance = table(x[1]), table(sunDistances(pole[0]))
	clock := x[2]
	for i := 1; i < len(clock); i++ {
		if math.Abs(clock[i]-clock[i-1]) > 0.5 {
			s.Leaps = append(s.Leaps, daily.dates[i])
		}
	}
	return s, nil
}

// The Sun's GM/c³, and the astronomical unit, in seconds.
const sunSeconds, auSeconds = 4.925490947e-6, 499.004783836

// sunDistances inverts the Sun's Shapiro delay for a pulsar at the pole of the ecliptic, −2 (GM/c³) ln(d/AU).
func sunDistances(delays []float64) []float64 {
	distances := make([]float64, len(delays))
	for i, delay := range delays {
		distances[i] = auSeconds * math.Exp(-delay/(2*sunSeconds))
	}
	return distances
}
