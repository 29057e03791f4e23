package format

import (
	"fmt"
	"strconv"
	"strings"

	"tactus/engine/dd"
)

// Sexagesimal writes seconds of time or of arc as "hh:mm:ss.s", after a "-" if they are negative.
func Sexagesimal(seconds dd.Float, decimals int) string {
	if seconds.Float64() < 0 {
		return "-" + Sexagesimal(seconds.Neg(), decimals)
	}
	whole, fraction, _ := strings.Cut(seconds.Fixed(decimals), ".")
	total, _ := strconv.Atoi(whole)
	return strings.TrimSuffix(fmt.Sprintf("%02d:%02d:%02d.%s", total/3600, total/60%60, total%60, fraction), ".")
}

// roundSexagesimal keeps the value's sign as it is written.
func roundSexagesimal(value string, decimals int) string {
	unsigned := strings.TrimLeft(value, "+-")
	var seconds dd.Float
	for part := range strings.SplitSeq(unsigned, ":") {
		number, _ := dd.Parse(part)
		seconds = seconds.MulFloat(60).Add(number)
	}
	return value[:len(value)-len(unsigned)] + Sexagesimal(seconds, decimals)
}
