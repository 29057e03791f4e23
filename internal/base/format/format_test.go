package format

import "testing"

func TestFormats(t *testing.T) {
	for _, c := range [][2]string{
		{ToSigma("218.81184391573829089", 3.07e-13), "218.81184391573829"},
		{ToSigma("-4.0838177749e-16", 3.4e-21), "-4.083818e-16"},
		{ToSigma("12:00:59.99999", 0.002), "12:01:00.0000"},
		{ToSigma("-00:07:11.123456", 0.35), "-00:07:11.12"},
		{ToSigma("307.4", 220), "307"},
		{ToSigma("DD", 1), "DD"},
		{ToSigma("1.23456", 0), "1.23456"},
		{Sigma(0.0735), "0.073"},
		{Sigma(3.44e-21), "3.4e-21"},
		{Duration(1.5e-6), "1.500 µs"},
		{Duration(1234), "1234 s"},
		{Count(4005, "TOA"), "4,005 TOAs"},
		{Count(1, "TOA"), "1 TOA"},
		{Inert("=HYPERLINK(1)"), "'=HYPERLINK(1)"},
		{Inert("-1.5e-3"), "-1.5e-3"},
		{Inert("@"), "@"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
