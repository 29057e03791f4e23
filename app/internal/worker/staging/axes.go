package staging

import (
	"math"
	"strconv"
	"time"

	"tactus/app/internal/scene"
	"tactus/internal/base/calendar"
)

// dateTicks marks an axis of MJDs with years or, if it is short, with months or weeks. They are few enough for a phone.
func dateTicks(first, last float64) (ticks []scene.Tick) {
	const most, daysInMonth = 4, 30.4
	if last-first < 2*daysInMonth {
		return weekTicks(first, last, most)
	}
	every := 1 // months
	for _, longer := range []int{2, 3, 6, 12, 24, 60, 120} {
		if (last-first)/daysInMonth/float64(every) > most {
			every = longer
		}
	}
	for year := calendar.Date(first).Year(); calendar.NewYear(year) <= last; year++ {
		for month := range 12 {
			day := time.Date(year, time.Month(month+1), 1, 0, 0, 0, 0, time.UTC)
			mjd := calendar.NewYear(year) + float64(day.YearDay()-1)
			if mjd < first || mjd > last || (12*year+month)%every != 0 {
				continue
			}
			label := day.Format("Jan")
			if month == 0 {
				label = strconv.Itoa(year)
			}
			ticks = append(ticks, scene.Tick{Value: mjd, Label: label})
		}
	}
	return ticks
}

func weekTicks(first, last, most float64) (ticks []scene.Tick) {
	const week = 7
	every := week * max(1, math.Ceil((last-first)/week/most))
	for mjd := math.Ceil(first); mjd <= last; mjd += every {
		ticks = append(ticks, scene.Tick{Value: mjd, Label: calendar.Date(mjd).Format("2 Jan")})
	}
	return ticks
}

// evenly returns values at even steps from one to another, both included.
func evenly(from, to float64, steps int) []float64 {
	values := make([]float64, steps+1)
	for i := range values {
		values[i] = from + (to-from)*float64(i)/float64(steps)
	}
	return values
}
