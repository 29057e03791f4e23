package tools_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"tactus/internal/dev/fixture"
)

// A pulsar of 1 Hz at the barycentre, with a TOA on the pulse every day.
const dailyModel = "F0 1 1\nPEPOCH 55000\nUNITS TCB\nMODE 1\n"

func dailyTOAs(n int, flags func(day int) string) string {
	var toas strings.Builder
	toas.WriteString("FORMAT 1\n")
	for day := range n {
		fmt.Fprintf(&toas, "a 0 %d 1 @ %s\n", 55000+day, flags(day))
	}
	return toas.String()
}

// Memory that is allocated stands for work, since no test is timed.
func TestStridefitWorksInProportionToTheTOAs(t *testing.T) {
	allocated := func(n int) float64 {
		p := fixture.Load(t, dailyModel, dailyTOAs(n, func(int) string { return "" }))
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		reportOf(t, "stridefit", "parameters=F0 window=50 nofit", p)
		runtime.ReadMemStats(&after)
		return float64(after.TotalAlloc - before.TotalAlloc)
	}
	if ratio := allocated(4000) / allocated(1000); ratio > 5 {
		t.Errorf("four times the TOAs take %.1f times the work", ratio)
	}
}

func TestStridefitKeepsARenumberingOnADeletedTOA(t *testing.T) {
	numbers := func(day int) string {
		if day < 25 {
			return fmt.Sprint("-pn ", day*86400)
		}
		return fmt.Sprint("-pn ", day*86400-7)
	}
	toas := strings.Replace(dailyTOAs(40, numbers), "a 0 55025", "I a 0 55024.5 1 @ -pnadd 7\na 0 55025", 1)
	table := reportOf(t, "stridefit", "parameters=F0 window=20 nofit", fixture.Load(t, dailyModel+"TRACK -2\n", toas)).Tables[0]
	if rms := table.Rows[1][4]; rms != "0.000" {
		t.Errorf("the window with the renumbering has an rms of %s µs", rms)
	}
}
