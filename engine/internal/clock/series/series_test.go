package series

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"tactus/internal/base/format"
)

func TestParseReadsTablesAsPeopleSaveThem(t *testing.T) {
	want := Series{{50000, 1.5e-6}, {50001.5, -2}}
	for name, text := range map[string]string{
		"plain":         "# A B\n50000 1.5e-6\n50001.5 -2\n",
		"CRLF and BOM":  "\ufeff# A B\r\n50000 1.5e-6\r\n\r\n50001.5 -2",
		"CR":            "# A B\r50000 1.5e-6\r50001.5 -2\r",
		"extra columns": "# A B\n\t50000.\t1.5D-06 7 maser \xb5s\n  # note\n+50001.5 -2# reset\n",
	} {
		got, warnings, err := Parse("t.clk", []byte(text))
		if err != nil || len(warnings) > 0 || !slices.Equal(got, want) {
			t.Errorf("%s: got %v, %v, %v", name, got, warnings, err)
		}
		if header := Header([]byte(text)); !slices.Equal(header, []string{"A", "B"}) {
			t.Errorf("%s: header %q", name, header)
		}
	}
}

func TestParseWarnsOfFaultyRows(t *testing.T) {
	rows, warnings, err := Parse("t.clk", []byte("# A B\n1 10\n3 30\n2 20\n4 4,5\n5 nan\n"))
	if err != nil || !slices.Equal(rows, Series{{1, 10}, {2, 20}, {3, 30}}) {
		t.Fatalf("got %v, %v", rows, err)
	}
	text := fmt.Sprint(warnings)
	for _, want := range []string{"t.clk:4: this row is out of order", "t.clk:5: this line is not", "2 such"} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in %s", want, text)
		}
	}
}

func TestAt(t *testing.T) {
	s := Series{{100, 0}, {102, 4}, {102, 10}, {103.999999999, 10}, {104, 11}, {105, 11}}
	for _, c := range []struct{ day, fraction, want float64 }{
		{99, 0, 0}, {100, 0.5, 1}, {102, -0.25, 3.5}, {102, 0, 10},
		{103, 1 - 1e-15, 10}, {104, -1e-18, 10}, {103, 1, 11}, {200, 0, 11},
	} {
		for start := -1; start <= len(s)+1; start++ {
			hint := start
			if got := s.At(c.day, c.fraction, &hint); got != c.want {
				t.Errorf("At(%v, %v) from hint %d = %v, want %v", c.day, c.fraction, start, got, c.want)
			}
		}
	}
}

func TestWording(t *testing.T) {
	got := []string{Date(58849.7), format.RoughDuration(7.24e-9), format.RoughDuration(999.7e-9),
		format.RoughDuration(27.7e-6), format.RoughDuration(1.36)}
	if want := []string{"MJD 58849 (2020-01-01)", "7.2 ns", "1 µs", "28 µs", "1.4 s"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func FuzzNumber(f *testing.F) {
	for _, seed := range strings.Fields(`0 -0 .5 5. -2.501e-06 32.18402769128 57203.999999999 1e22 1e23 1e-23
		9007199254740993 18446744073709551617 0.000000000000000000001 1e999 1e 1e+ - . 1D3 1e0000000000000000000001 0x10 1_0 inf`) {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, word string) {
		got, _, ok := Number([]byte(word))
		if ok && (math.IsNaN(got) || math.IsInf(got, 0)) {
			t.Fatalf("Number(%q) = %v", word, got)
		}
		if strings.Trim(word, "0123456789+-.eE") != "" {
			return
		}
		if want, err := strconv.ParseFloat(word, 64); ok != (err == nil) || ok && got != want {
			t.Fatalf("Number(%q) = %v, %v; strconv gives %v, %v", word, got, ok, want, err)
		}
	})
}

// BenchmarkParse reads a table the size of Parkes's.
func BenchmarkParse(b *testing.B) {
	var text []byte
	for i := range 46000 {
		text = fmt.Appendf(text, "%.5f %.5e\n", 50000+float64(i)/4.1, 1e-6*math.Sin(float64(i)))
	}
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		if _, _, err := Parse("t.clk", text); err != nil {
			b.Fatal(err)
		}
	}
}
