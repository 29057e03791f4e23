package update

import (
	"bytes"
	"testing"

	"tactus/engine/diag"
)

// Whatever is taken as a clock table must be stored so that the engine, and the next update, can read it.
func FuzzClock(f *testing.F) {
	f.Add("# UTC(A) UTC(GPS) 2\n# a credit\n0 0\n50000.5 1D-6 # a remark\n50001 -2e-6\n99999 0", false)
	f.Add("  MJD EECO-REF NIST-REF NS\n=== ===\n50000.5 0.0 2.5 k\n50001.5 819.0 2.5 k f\n", true)
	f.Fuzz(func(t *testing.T, content string, tempo1 bool) {
		r := recipe{name: "a.clk"}
		if tempo1 {
			r.site = "A"
		}
		table, err := r.prepare(diag.Pos{}, content)
		if err != nil {
			return
		}
		_, bundle, err := assemble(map[string]storedTable{r.name: storedClock(r.name, table, "fuzz")})
		if err == nil {
			_, err = readBack(bundle)
		}
		if err != nil {
			t.Fatal(err)
		}
		if again, err := bundle.readTable(r.name); err != nil || !bytes.Equal(again.clock.bytes(), table.bytes()) {
			t.Errorf("%q does not read back: %v", table.bytes(), err)
		}
	})
}

func FuzzIndexAndIERS(f *testing.F) {
	f.Add("# File\nT2runtime/clock/gps2utc.clk 1.0 ---\ntempo/clock/time_gbt.dat inf 2022-05-20\n", "", "")
	f.Add("1962 1 1 0 37665.00 -0.0127 0.213 0.0326338\n1962 1 2 0 37666.00 -0.0159 0.2141 0.0320547\n",
		"62 1 2 37666.00 I -0.015900 0.009786  0.214100 0.015902  I 0.0320547 0.0002710\n"+
			"62 1 3 37667.00 P -0.015900 0.009786  0.214100 0.015902  P 0.0320547 0.0002710\n",
		"41317.0 1 1 1972 10\n41499.0 1 7 1972 11\n")
	f.Fuzz(func(t *testing.T, a, b, c string) {
		recipes, _ := parseIndex(diag.Pos{}, a)
		for _, r := range recipes {
			if !isPlainName(r.name) {
				t.Errorf("the index gives the name %q", r.name)
			}
		}
		c04, errC04 := parseC04(diag.Pos{}, a)
		finals, errFinals := parseFinals(diag.Pos{}, b)
		steps, errSteps := parseLeapSeconds(diag.Pos{}, c)
		if errC04 != nil || errFinals != nil || errSteps != nil {
			return
		}
		days, err := joinDays(c04, finals)
		if err != nil || checkLeapSeconds(steps, days) != nil {
			return
		}
		_, bundle, err := assemble(map[string]storedTable{eopName: {files: earthFiles(days)}})
		if err == nil {
			_, err = readBack(bundle)
		}
		if err != nil {
			t.Error(err)
		}
	})
}
