package orbitfit

import (
	"strings"
	"testing"

	"tactus/engine/diag"
	"tactus/engine/internal/timing"
	"tactus/engine/internal/units"
	"tactus/internal/base/numeric"
	"tactus/internal/dev/fixture"
)

func read(content string, options ReadOptions) (*Data, error) {
	if options.CanCorrect == nil {
		options.CanCorrect = func(string) bool { return false }
	}
	d := &Data{}
	return d, d.Read("p", []byte(content), options)
}

// Each is a period of 4 ms ± 2 ns at MJD 60000.5, which grows by 3 ± 0.6 m/s².
func TestTablesAsPeopleWriteThem(t *testing.T) {
	for _, table := range []string{
		"mjd period_ms error accel error\n60000.5 4 2e-6 3 0.6\n",
		"Follow-up of 2023\n\n# MJD  P (s)  σ (ns)  a (m/s^2)  σ\n\n60000.5 0.004 2 3 0.6 # bright\n",
		"\ufeff\"Date\",\"Spin period [ms]\",\"P_err\",S/N,\"Acc\",\"acc_err\"\r\n2023-02-25T12:00,4.0,2.0D-6,12,3,0.6,\r\n,,,\r\n",
		"JD;P0 (ms);dP;Freq (MHz);Accel;Error\n2460001,0;4,0;0,000002;1400;3;0,6\n",
		"MJD\tP_bary (ms)\tnote\tacceleration\n60000.5\t4.000000(2)\tvery bright\t3.0(6)\n",
		"MJD\t\tP(ms)\t\terr\tP'\terr\n60000.5\t4 +/- 2e-6\t\t4.002769e-11 ± 8.005538e-12\n",
		"```\nacc_err,acc,period,error,mjd\nm/s2,m/s2,ms,ns,\n0.6,3,4,2,60000.5\n```\n",
		"| epoch | F0 | F1 |\n|---|---|---|\n| 60000.5 | 250 ± 1.25e-4 | -2.501731e-6 ± 5.003461e-7 |\n",
	} {
		d, err := read(table, ReadOptions{})
		if err != nil || len(d.Measurements) != 1 {
			t.Errorf("%q: %v", table, err)
			continue
		}
		m := d.Measurements[0]
		perAcceleration := 250 / units.SpeedOfLight
		fixture.WantClose(t, table+"the date", m.MJD, 60000.5, 1e-9)
		fixture.WantClose(t, table+"the spin", m.Freq, 250, 1e-12)
		fixture.WantClose(t, table+"its uncertainty", m.FreqErr, 1.25e-4, 1e-12)
		fixture.WantClose(t, table+"the acceleration", -m.Rate/perAcceleration, 3, 1e-5)
		fixture.WantClose(t, table+"its uncertainty", m.RateErr/perAcceleration, 0.6, 1e-5)
	}
}

func TestColumnsMayBeNamedApart(t *testing.T) {
	options := ReadOptions{Columns: []string{"skip", "mjd", "period_s"}, Site: "pks"}
	for _, table := range []string{"a.fil 60000 0.5\n", "file day P\na.fil 60000 0.5\n"} {
		m := fixture.Must(read(table, options))(t).Measurements[0]
		if m.MJD != 60000 || m.Freq != 2 || m.Site != "pks" {
			t.Errorf("%q gives %+v", table, m)
		}
	}
}

func TestBadTablesNameTheLineAndTheCause(t *testing.T) {
	for table, want := range map[string]string{
		"60000 4.5\n":                           "p: no heading",
		"mjd period\n60000 4.5\n":               `p:1: the column "period" has no unit`,
		"mjd p_topo_ms\n60000 4.5\n":            "p:1: its periods are topocentric",
		"mjd p_topo_ms p_bary_ms\n60000 4 4\n":  "both topocentric and barycentric",
		"mjd,f0\n#VALUE!,100\n":                 "p:2: a cell holds",
		"f1_err,f1,error,f0,mjd\n":              "same meaning",
		"mjd f0\n":                              "no rows",
		"mjd f0\n60000 100\n60001 1OO\n":        "p:3: f0:",
		"mjd f0\n60000 100 0.1\n":               "p:2: this row has 3 cells",
		"mjd f0 err\n60000 100 50\n":            "p:2: the uncertainty",
		"mjd f0 snr err\n60000 100 9 0.1 7\n":   "p:2: this row has 5 cells",
		"mjd snr f0 err\n60000 100 0.001\n":     "p:2: this row has 3 cells",
		"mjd f0\n60000 -\n":                     "p:2: f0 is missing",
		"mjd f0\n2023 100\n":                    "p:2: the date",
		"mjd p_s\n60000 0\n":                    "p:2: the spin",
		"mjd f0\n60000 100\nmjd p_s\n60001 1\n": "p:3: this heading differs",
		"\x00\x00\x00\x40\x01\x00\x00\x00\x03":  "not text",
	} {
		_, err := read(table, ReadOptions{})
		fixture.WantError(t, err, want)
	}
}

// ter5 has the numbers that PRESTO gives in its own test, for Terzan 5 N.
const ter5 = `# Input file       =  a.fits
# Candidate        =  8.66ms_Cand
# Telescope        =  GBT
# Epoch_topo       =  54721.852893518517
# Epoch_bary (MJD) =  54721.854324564345
# T_sample         =  8.192e-05
# Data Folded      =  10483712
# Prob(Noise)      <  0   (~20.0 sigma)
# Best DM          =  238.300
# P_topo (ms)      =  8.66514921932332  +/- 1.89e-06
# P'_topo (s/s)    =  -4.95917089047476e-11 +/- 1.7e-11
# P''_topo (s/s^2) =  -3.61005812956767e-17 +/- 1.28e-13
# P_bary (ms)      =  8.66430621957512  +/- 1.89e-06
# P'_bary (s/s)    =  -5.01154755254767e-11 +/- 1.7e-11
# P''_bary (s/s^2) =  5.79706143522123e-19 +/- 1.28e-13
# P_orb (s)        =  N/A
######################################################
   0  1
   1  2
`

func TestABestprofGivesThePeriodInTheMiddle(t *testing.T) {
	const half = 8.192e-05 * 10483712 / 2
	d := fixture.Must(read(ter5, ReadOptions{}))(t)
	m := d.Measurements[0]
	fixture.WantClose(t, "the date", m.MJD, 54721.854324564345+half/units.Day, 1e-10)
	fixture.WantClose(t, "the period", 1/m.Freq, 8.66430621957512e-3-5.01154755254767e-11*half, 1e-13)
	fixture.WantClose(t, "its uncertainty", m.FreqErr/m.Freq/m.Freq, 1.89e-9, 1e-13)
	if m.Site != "" || !m.HasRate || d.DMs[0] != 238.3 {
		t.Errorf("%+v, %v", m, d.DMs)
	}
}

func TestWeBarycentreAPeriodAsPRESTODoes(t *testing.T) {
	theirs := fixture.Must(read(ter5, ReadOptions{}))(t).Measurements[0]
	ours := fixture.Must(read(ter5, ReadOptions{CanCorrect: func(site string) bool { return site == "GBT" }}))(t).Measurements
	if ours[0].Site != "GBT" {
		t.Fatal("the topocentric period was not taken")
	}
	position := fixture.Model(t, "RAJ 17:48:04.9\nDECJ -24:46:45\nF0 1\nPEPOCH 55000\nUNITS TDB\nEPHEM DE440\n")
	fixture.Must(0, ToBarycentre(t.Context(), (*timing.Data)(fixture.Data()), (*timing.Model)(position), ours))(t)
	// The file gives neither PRESTO's position nor the frequency that its epoch is for.
	fixture.WantClose(t, "seconds apart", (ours[0].MJD-theirs.MJD)*units.Day, 0, 0.5)
	fixture.WantClose(t, "the spin", ours[0].Freq/theirs.Freq, 1, 1e-9) // of a correction of 10⁻⁴
	fixture.WantClose(t, "the rate", ours[0].Rate/theirs.Rate, 1, 1e-3) // of 10⁻²
}

func TestBestprofsThatMeasureNoApparentPeriod(t *testing.T) {
	for _, changes := range [][]string{
		{"P_orb (s)        =  N/A", "P_orb (s) = 33300"},
		{"8.66ms_Cand", "PSR_1748-2446N", "-4.95917089047476e-11", "0", "8.66430621957512  +/- 1.89e-06", "N/A"},
		{"+/- 1.89e-06", "+/- 0"},
	} {
		d := fixture.Must(read(strings.NewReplacer(changes...).Replace(ter5), ReadOptions{}))(t)
		if d.Measurements != nil || !fixture.HasCode(d.Warnings, diag.PeriodDoubt) {
			t.Errorf("%q gives %v", changes, d)
		}
	}
	for content, want := range map[string]string{ter5[:300]: "cut short", ter5 + ter5: "p:23: a second"} {
		_, err := read(content, ReadOptions{})
		fixture.WantError(t, err, want)
	}
}

// FuzzRead checks that nothing panics, and that what is read is fit to be searched.
func FuzzRead(f *testing.F) {
	f.Add(ter5)
	f.Add("# MJD; P (ms); err; accel\n60000,5;4,5678(12);;-\n")
	f.Add("mjd f0 err f1 length\n60000.5 100 +/- 1e-4 1e-7 600\n")
	f.Fuzz(func(t *testing.T, content string) {
		d, _ := read(content, ReadOptions{})
		for _, m := range d.Measurements {
			if !numeric.Finite(m.MJD+m.Duration+m.Freq+m.FreqErr+m.Rate+m.RateErr) || m.Freq <= 0 {
				t.Errorf("%+v", m)
			}
		}
	})
}
