package format

import (
	"math"
	"testing"

	"tactus/engine/dd"
)

// Each expected text was worked out from the rule, not taken from the code's output.
func checkTexts(t *testing.T, cases [][2]string) {
	t.Helper()
	for i, c := range cases {
		if c[0] != c[1] {
			t.Errorf("case %d: got %q, want %q", i, c[0], c[1])
		}
	}
}

func TestDigitsOfAnUncertaintyAreCountedAfterRounding(t *testing.T) {
	two, paper := TwoDigits(), Published(0)
	checkTexts(t, [][2]string{
		{Sigma(0.0996), "0.10"},
		{Sigma(0.0994), "0.099"},
		{ToSigma("1.23456", 0.0996), "1.23"},
		{two.Measured("1.23456", 0.0996), "1.23(10)"},
		{two.Measured("1.23456", 0.0994), "1.235(99)"},
		{paper.Measured("1.23456", 0.0996), "1.23(10)"},
		{paper.Measured("1.23456", 0.0194), "1.235(19)"},
		{paper.Measured("1.23456", 0.0196), "1.23(2)"},
		{paper.Measured("1.23456", 0.044), "1.23(4)"},
		{paper.Measured("1.23456", 0.046), "1.23(5)"},
		{paper.Measured("9.996", 0.04), "10.00(4)"},
		{paper.Measured("12.34", 1.5), "12.3(15)"},
		{paper.Measured("-23:59:59.97", 0.3), "−24:00:00.0(3)"},
		{Published(2).Measured("1.23456", 0.044), "1.2346(440)"},
		{paper.Measured("1.2345678901234567891e-7", 2e-25), "1.234567890123456789(2)×10⁻⁷"},
	})
}

func TestDurationsCarryIntoTheNextUnit(t *testing.T) {
	checkTexts(t, [][2]string{
		{Duration(999.94e-6), "999.9 µs"},
		{Duration(999.96e-6), "1.000 ms"},
		{Duration(-0.99996), "-1.000 s"},
		{Duration(999.96), "1000 s"},
		{Duration(0), "0.000 ns"},
		{Duration(2.5e-12), "0.002500 ns"},
		{FineDuration(2.5e-12), "2.5 ps"},
		{FineDuration(999.7e-12), "0.9997 ns"},
		{RoughDuration(7.24e-9), "7.2 ns"},
		{RoughDuration(9.96e-9), "10 ns"},
		{RoughDuration(99.6e-9), "100 ns"},
		{RoughDuration(277.4e-6), "277 µs"},
		{RoughDuration(999.7e-9), "1 µs"},
		{RoughDuration(27.7e-6), "28 µs"},
		{RoughDuration(1.36), "1.4 s"},
		{TypesetDuration(-999.6e-6, 3), "−1.00 ms"},
		{TypesetDuration(12345.6, 3), "12346 s"},
	})
}

func TestCells(t *testing.T) {
	checkTexts(t, [][2]string{
		{Fixed(-0.004, 2), "0.00"},
		{Fixed(math.NaN(), 2), ""},
		{Digits(0.012345, 3), "0.0123"},
		{Digits(-1.236e-4, 3), "-1.24e-04"},
		{Digits(math.Inf(1), 3), ""},
		{Micro(1.23456e-6), "1.2346"},
		{SigmaCell(0), ""},
		{Sexagesimal(dd.New(-3599.96), 1), "-01:00:00.0"},
	})
}
