package tools

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/internal/base/calendar"
	"tactus/internal/base/format"
)

// predictWindow returns the time that the options ask about.
func predictWindow(in *input, site engine.Site) (window engine.Interval, err error) {
	read := func(name string) dd.MJD {
		t, bad := calendar.Parse(in.text(name))
		if bad != nil && err == nil {
			err = optionErrorf(name, "%v", bad)
		}
		return t
	}
	switch {
	case in.has("date") && (in.has("start") || in.has("end")):
		return window, optionErrorf("date", "give either a date, or a start and an end")
	case in.has("date"):
		day, fraction := read("date").Split()
		if fraction != 0 {
			return window, optionErrorf("date", "it must be a whole day; for a time of day, give it as the start")
		}
		longitude := site.Longitude
		if site.Code == "coe" {
			longitude = 0
		}
		minutesToNoon := math.Round(720 * (1 - math.Remainder(longitude, 2*math.Pi)/math.Pi))
		window.Start = dd.NewMJD(day, 0).AddSeconds(60 * minutesToNoon)
	case in.has("start"):
		window.Start = read("start")
	default:
		return window, optionErrorf("date", "predict needs a date, or a start and an end")
	}
	window.End = window.Start.AddSeconds(86400)
	if in.has("end") {
		window.End = read("end")
	}
	if days := window.End.DaysSince(window.Start); err == nil && !(days > 0 && days <= 1000) {
		err = optionErrorf("end", "it must be after the start, by 1000 days at most")
	}
	return window, err
}

// predictSky is the pulsar's path across the sky in the time that the options give.
type predictSky struct {
	in       *input
	forecast *engine.Forecast
	window   engine.Interval
	freq     float64

	up      []engine.Interval // when it is above the limit
	covered []engine.Interval // what the predictors are to cover
}

const anyHourAngle = 12 // hours

// describe finds when the pulsar is up, and adds that to the report.
func (s *predictSky) describe(ctx context.Context, report *Report) error {
	s.covered = []engine.Interval{s.window}
	if !s.forecast.HasHorizon() {
		if s.in.has("elevation") {
			return optionErrorf("elevation", "the site %s has no horizon", s.in.text("site"))
		}
		s.up = s.covered
		return s.draw(ctx, report)
	}
	limit := s.in.number("elevation")
	passes, err := s.forecast.Passes(ctx, s.window, limit, anyHourAngle)
	if err != nil {
		return err
	}
	const mostShown = 31
	table := Table{
		Name:  "passes",
		Title: fmt.Sprintf("Passes above %g°, in UTC", limit),
		Long:  len(passes) > mostShown,
		Columns: []Column{
			textColumn("rise", "Rise"), textColumn("transit", "Transit"), textColumn("set", "Set"),
			numberColumn("elevation", "Highest", "deg"),
		},
	}
	for _, pass := range passes {
		rise, set := calendar.Minute(pass.Start), calendar.Minute(pass.End)
		if pass.End.DaysSince(pass.Start) > 0.9972 { // a sidereal day: it never sets
			rise, set = "", ""
		}
		table.addRow(rise, calendar.Minute(pass.Transit), set, fmt.Sprintf("%.1f", pass.Elevation))
		s.addUp(pass.Interval)
	}
	report.Tables = append(report.Tables, table)
	if s.in.has("date") || s.in.has("elevation") {
		s.covered = s.up
	}
	if len(s.covered) == 0 {
		return s.neverUp(ctx, limit)
	}
	report.Notes = append(report.Notes, s.whenUp(limit))
	return s.draw(ctx, report)
}

func (s *predictSky) neverUp(ctx context.Context, limit float64) error {
	passes, err := s.forecast.Passes(ctx, s.window, -90, anyHourAngle)
	if err != nil {
		return err
	}
	when := ""
	if len(passes) > 0 {
		when = fmt.Sprintf("; it is highest, at %.1f°, at %s UTC",
			passes[0].Elevation, calendar.Minute(passes[0].Transit))
	}
	return fmt.Errorf("the pulsar is never above %g° at %s in that time%s", limit, s.in.text("site"), when)
}

// addUp adds the part of a pass that is within the window, widened to whole minutes.
func (s *predictSky) addUp(pass engine.Interval) {
	minutes := func(t dd.MJD) float64 { return t.Since(s.window.Start).Float64() / 60 }
	up := s.window
	if rise := math.Floor(minutes(pass.Start)); rise > 0 {
		up.Start = s.window.Start.AddSeconds(60 * rise)
	}
	if set := math.Ceil(minutes(pass.End)); set < minutes(s.window.End) {
		up.End = s.window.Start.AddSeconds(60 * set)
	}
	if n := len(s.up); n > 0 && up.Start.Cmp(s.up[n-1].End) <= 0 {
		s.up[n-1].End = up.End
	} else {
		s.up = append(s.up, up)
	}
}

func (s *predictSky) whenUp(limit float64) string {
	between := func(i engine.Interval) string {
		return fmt.Sprintf("from %s to %s", calendar.Minute(i.Start), calendar.Minute(i.End))
	}
	switch above := fmt.Sprintf("above %g°", limit); {
	case len(s.up) == 0:
		return fmt.Sprintf("The pulsar is never %s %s UTC.", above, between(s.window))
	case s.up[0] == s.window:
		return fmt.Sprintf("The pulsar is %s all the time %s UTC.", above, between(s.window))
	case len(s.up) == 1:
		return fmt.Sprintf("The pulsar is %s %s UTC.", above, between(s.up[0]))
	case len(s.up) == 2:
		return fmt.Sprintf("The pulsar is %s %s and %s UTC.", above, between(s.up[0]), between(s.up[1]))
	default:
		return fmt.Sprintf("The pulsar is %s %s %s UTC.", above, format.Count(len(s.up), "time"), between(s.window))
	}
}

// draw adds the elevation and the apparent period, over the first three days at most.
func (s *predictSky) draw(ctx context.Context, report *Report) error {
	const points, longest = 481, 3 * 86400
	seconds := min(s.window.End.Since(s.window.Start).Float64(), longest)
	day, _ := s.window.Start.Split()
	midnight := dd.NewMJD(day, 0)
	times := make([]dd.MJD, points)
	for i := range times {
		times[i] = s.window.Start.AddSeconds(seconds * float64(i) / (points - 1))
	}
	rows, warnings, err := s.forecast.At(ctx, times, s.freq)
	if err != nil {
		return err
	}
	report.Warnings.Add(warnings...)
	table := Table{Name: "track", Title: "The pulsar's course", Long: true, Columns: []Column{
		numberColumn("mjd", "MJD", ""), textColumn("utc", "UTC"),
		numberColumn("elevation", "Elevation", "deg"), numberColumn("period", "Apparent period", "ms"),
	}}
	hours := make([]float64, points)
	elevations := make([]float64, points)
	periods := make([]float64, points)
	for i, row := range rows {
		hours[i] = 24 * times[i].DaysSince(midnight)
		elevations[i] = row[0].Elevation
		periods[i] = 1 / row[0].Frequency
		elevation := ""
		if s.forecast.HasHorizon() {
			elevation = fmt.Sprintf("%.2f", elevations[i])
		}
		table.addRow(
			dd.Float(times[i]).Fixed(8),
			calendar.Time(times[i]).Format(time.DateTime),
			elevation,
			fmt.Sprintf("%.11g", periods[i]*1e3),
		)
	}
	report.Tables = append(report.Tables, table)

	x := Axis{Label: "UTC, starting on " + calendar.Time(midnight).Format(time.DateOnly), Clock: true}
	figure := Figure{Name: "night", Title: report.Title, SharedX: true}
	if s.forecast.HasHorizon() {
		limit := s.in.number("elevation")
		guide := Series{
			Style: Dashed, Colour: Grey, X: []float64{hours[0], hours[points-1]}, Y: []float64{limit, limit},
		}
		series := append(s.curves(times, hours, elevations), guide)
		figure.Panels = []Panel{{X: x, Y: Axis{Label: "Elevation (deg)"}, Series: series}}
	}
	label := periodOffsets(periods)
	figure.Panels = append(figure.Panels, Panel{X: x, Y: Axis{Label: label}, Series: s.curves(times, hours, periods)})
	report.Figures = append(report.Figures, figure)
	return nil
}

// periodOffsets turns periods, which differ by parts in a million, into offsets from a round one.
// It returns their axis's label.
func periodOffsets(periods []float64) string {
	low, high := slices.Min(periods), slices.Max(periods)
	spread := max(high-low, 1e-12*high)
	decimals := max(-int(math.Floor(math.Log10(spread*1e3))), 0)
	reference := math.Round((low+high)/2*1e3*math.Pow10(decimals)) / math.Pow10(decimals)
	scale, unit := format.TimeUnit(spread)
	for i := range periods {
		periods[i] = (periods[i] - reference/1e3) * scale
	}
	return fmt.Sprintf("Period − %.*f ms (%s)", decimals, reference, unit)
}

// curves draws a quantity in grey, and over that in colour while the pulsar is up.
func (s *predictSky) curves(times []dd.MJD, x, y []float64) []Series {
	all := []Series{{Style: Dotted, Colour: Grey, X: x, Y: y}}
	for _, up := range s.up {
		first, _ := slices.BinarySearchFunc(times, up.Start, dd.MJD.Cmp)
		after, _ := slices.BinarySearchFunc(times, up.End.AddSeconds(1e-3), dd.MJD.Cmp)
		if first < after {
			all = append(all, Series{Style: Line, X: x[first:after], Y: y[first:after]})
		}
	}
	return all
}
