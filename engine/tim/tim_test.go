package tim_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"

	"tactus/engine/diag"
	"tactus/engine/tim"
)

// read takes the text of a.tim, then the names and texts of other files.
func read(text string, others ...string) (*tim.File, error) {
	files := fstest.MapFS{"a.tim": {Data: []byte(text)}}
	for ; len(others) > 0; others = others[2:] {
		files[others[0]] = &fstest.MapFile{Data: []byte(others[1])}
	}
	return tim.Read(files, "a.tim")
}

func mustRead(t *testing.T, text string, others ...string) *tim.File {
	t.Helper()
	file, err := read(text, others...)
	if err != nil {
		t.Fatal(err)
	}
	return file
}

// meaning lists all that the TOAs in use say.
func meaning(file *tim.File) (lines []string) {
	for i := range file.TOAs {
		if toa := &file.TOAs[i]; toa.Used() {
			seconds := toa.Time().Since(toa.MJD).Float64()
			lines = append(lines, strings.TrimSpace(fmt.Sprintf("%g %s%+.9g %.6g %s jump=%d turns=%g %s",
				toa.Freq, strings.TrimRight(toa.MJD.String(), "0"), math.Round(seconds*1e9)/1e9+0, toa.ScaledErr(), toa.Site, toa.Jump, toa.Turns, toa.Flags)))
		}
	}
	return lines
}

const (
	free      = "obs 1400 55000.5 2 pks\n"
	princeton = "1               1949.609 53478.2858714192189    21.71                 0.00250\n"
	parkes    = " f030513_092212.FT   0  0 1374.000  52772.3923823760398    0.25 3412.65        7\n"
	itoa      = "0123+45  48000.1234567890123  1.25  1410.0000  0.002500  AO\n"
)

var readings = []struct {
	name, text string
	others     []string
	want       []string
}{
	{"Princeton", princeton, nil, []string{"1949.609 53478.2858714192189+0 21.71 1 jump=0 turns=0 -dmo 0.00250"}},
	{"Princeton with tabs", "1\t1949.609\t53478.2858714192189\t21.71\n", nil, []string{"1949.609 53478.2858714192189+0 21.71 1 jump=0 turns=0"}},
	{"Princeton indented", "  " + princeton, nil, []string{"1949.609 53478.2858714192189+0 21.71 1 jump=0 turns=0 -dmo 0.00250"}},
	{"Princeton with fields that touch", "1              1949.609053478.28587141921890    21.71\n", nil, []string{"1949.609 53478.2858714192189+0 21.71 1 jump=0 turns=0"}},
	{"Princeton from the VLA", "c" + princeton[1:53] + "\n", nil, []string{"1949.609 53478.2858714192189+0 21.71 c jump=0 turns=0"}},
	{"Parkes", parkes, nil, []string{"1374 52772.3923823760398+0 3412.65 7 jump=0 turns=0 -padd 0.25"}},
	{"ITOA", itoa, nil, []string{"1410 48000.1234567890123+0 1.25 AO jump=0 turns=0 -dmo 0.002500"}},
	{"free format without its header", free, nil, []string{"1400 55000.5+0 2 pks jump=0 turns=0"}},
	{"free format wins over Parkes's columns", "FORMAT 1\n f030513_092212.FT        1374.000  52772.3923823760398    0.25 3412.65        7\n", nil,
		[]string{"1374 52772.3923823760398+0 0.25 3412.65 jump=0 turns=0 7"}},
	{"comments", "FORMAT 1\nC " + free + "#" + free + "  # x\n  C " + free + "c0" + free, nil, []string{"1400 55000.5+0 2 pks jump=0 turns=0"}},
	{"tempo2's ignored TOA", "FORMAT 1\nI " + free + "I 1400 55001.5 2 pks\n", nil, []string{"1400 55001.5+0 2 pks jump=0 turns=0"}},
	{"shifts add up", "FORMAT 1\ntime 1.5\nTIME -0.5\nobs 1400 55000.5 2 pks -to 2e-6 -addsat -3\n", nil,
		[]string{"1400 55000.5-1.999998 2 pks jump=0 turns=0 -to 2e-6 -addsat -3"}},
	{"EQUAD comes before EFAC", "FORMAT 1\nEFAC 2\nEQUAD 1.5\n" + free + "SIGMA 7\n" + free + "ESET 3\n" + free + "EFLOOR 4\n" + free, nil, []string{
		"1400 55000.5+0 5 pks jump=0 turns=0", "1400 55000.5+0 14 pks jump=0 turns=0", "1400 55000.5+0 3 pks jump=0 turns=0", "1400 55000.5+0 4 pks jump=0 turns=0"}},
	{"EMAX cuts on the scaled error", "FORMAT 1\nEMAX 3\n" + free + "EFAC 2\n" + free, nil, []string{"1400 55000.5+0 2 pks jump=0 turns=0"}},
	{"EMIN, FMIN and FMAX", "FORMAT 1\nEMIN 3\n" + free + "EMIN 0\nFMIN 1500\n" + free + "FMIN 0\nFMAX 1000\n" + free + "FMAX 1400\n" + free, nil,
		[]string{"1400 55000.5+0 2 pks jump=0 turns=0"}},
	{"SKIP and END", "FORMAT 1\nSKIP\n" + free + "EFAC 9\nrubbish 1 2\nNOSKIP\n" + free + "end\n" + free, nil, []string{"1400 55000.5+0 2 pks jump=0 turns=0"}},
	{"JUMP, PHASE and INFO", "FORMAT 1\nJUMP\n" + free + "JUMP\nJUMP\nJUMP\nPHASE +1\nJUMP\nINFO 3\n" + free + "JUMP\nPHASE -3\n" + free, nil, []string{
		"1400 55000.5+0 2 pks jump=1 turns=0", "1400 55000.5+0 2 pks jump=3 turns=1 -i 3", "1400 55000.5+0 2 pks jump=0 turns=-2 -i 3"}},
	{"commands hold for their own file", "FORMAT 1\nEFAC 2\nTIME 1\nINCLUDE sub/b.tim\n" + free,
		[]string{"sub/b.tim", "FORMAT 1\n" + free + "TIME 5\nEMAX 1\nINCLUDE ../c.tim\nSKIP\n" + free, "c.tim", princeton + "END\n" + princeton}, []string{
			"1400 55000.5+0 2 pks jump=0 turns=0", "1949.609 53478.2858714192189+0 21.71 1 jump=0 turns=0 -dmo 0.00250", "1400 55000.5+1 4 pks jump=0 turns=0"}},
}

func TestReadAndWrite(t *testing.T) {
	for _, c := range readings {
		t.Run(c.name, func(t *testing.T) {
			file := mustRead(t, c.text, c.others...)
			others := slices.DeleteFunc(file.Warnings, func(w diag.Warning) bool { return w.Code == diag.IncludeScope })
			if diff := cmp.Diff(c.want, meaning(file)); diff != "" || len(others) > 0 {
				t.Errorf("read: %s%v", diff, others)
			}
			again := mustRead(t, string(file.Bytes()))
			if diff := cmp.Diff(c.want, meaning(again)); diff != "" {
				t.Errorf("written as\n%s\nand read again: %s", file.Bytes(), diff)
			}
			if diff := cmp.Diff(string(file.Bytes()), string(again.Bytes())); diff != "" {
				t.Errorf("written twice: %s", diff)
			}
		})
	}
}

func TestAFreeFormatFileIsWrittenAsItWasRead(t *testing.T) {
	text := "FORMAT 1\nC from the archive\nMODE 1\n\n  obs   1400.000 55000.500000000000000010  2.00 @ -be A -be B -x\nPROFILE_DIR here\n# end\n"
	if diff := cmp.Diff(text, string(mustRead(t, text).Bytes())); diff != "" {
		t.Error(diff)
	}
}

func TestEdits(t *testing.T) {
	file := mustRead(t, "FORMAT 1\na 1400 55000.5 2 pks -be A\nb 1400 55001.5 2 pks\nc0 1400 55002.5 2 pks\n")
	edited := file.Edited(map[int]tim.Edit{0: {Delete: true}, 1: {Turns: -1, Flags: []tim.Flag{{Name: "group", Value: "two words"}}}})
	want := "FORMAT 1\nC a 1400 55000.5 2 pks -be A\nPHASE -1\n b 1400 55001.5 2 pks -group two_words\nPHASE 1\nc0 1400 55002.5 2 pks\n"
	if diff := cmp.Diff(want, string(edited.Bytes())); diff != "" {
		t.Error(diff)
	}
	if file.TOAs[0].Deleted || file.TOAs[1].Flags != "" {
		t.Error("the original changed")
	}
}

func TestFlags(t *testing.T) {
	var got []string
	for name, value := range tim.Flags("-be A -bare -to -1.5 -be B -x -.5 -last").All() {
		got = append(got, name+"="+value)
	}
	if diff := cmp.Diff([]string{"be=A", "bare=", "to=-1.5", "be=B", "x=-.5", "last="}, got); diff != "" {
		t.Error(diff)
	}
}

func TestFaultsNameTheFileLineAndCause(t *testing.T) {
	for text, want := range map[string]string{
		"FORMAT 1\nobs 1400 55000,5 2 pks":                      `a.tim:2: the MJD "55000,5" has a decimal comma`,
		"1               1949,609 53478,2858714192189    21,71": `a.tim:1: the frequency "1949,609" has a decimal comma`,
		"FORMAT 1\n\nobs 1400 55000.5 2":                        "a.tim:3: a TOA needs a name, a frequency, an MJD, an uncertainty and a site",
		"FORMAT 1\nobs 1400 55000.5 nan pks":                    `a.tim:2: the uncertainty "nan" is not a number`,
		"FORMAT 1\nobs 1400 2455000.5 2 pks":                    "a.tim:2: the MJD 2455000.5 is not between",
		"FORMAT 1\nobs -1400 55000.5 2 pks":                     "a.tim:2: the frequency -1400 is negative",
		"FORMAT 1\nobs 1400 55000.5 2 pks -to x":                `a.tim:2: the flag -to: "x" is not a number`,
		"FORMAT 1\nobs,1400,55000.512345,2,pks":                 "a.tim:2: a TOA needs",
		"EFAC two":                                              `a.tim:1: EFAC: "two" is not a number`,
		"EFAC 0":                                                "a.tim:1: EFAC: the factor must be positive",
		"INCLUDE gone.tim":                                      "a.tim:1: INCLUDE: gone.tim: file does not exist",
		"INCLUDE ./a.tim":                                       "a.tim includes itself",
		"\x00\x00\x00\x01":                                      "a.tim: this is a binary file",
		"C " + strings.Repeat("x", tim.MaxLineBytes):            "a.tim:1: a line may hold",
	} {
		if _, err := read(text); len(diag.Errors(err)) != 1 || !strings.Contains(err.Error(), want) {
			t.Errorf("%.50q gives %v; want %q", text, err, want)
		}
	}
}

func TestEveryFaultIsListed(t *testing.T) {
	_, err := read("FORMAT 1\na 1400 x 2 pks\n" + free + "b y 55000.5 2 pks\n")
	if faults := diag.Errors(err); len(faults) != 2 || faults[0].Line != 2 || faults[1].Line != 4 {
		t.Errorf("got %v", err)
	}
}

func TestIncludesAreBounded(t *testing.T) {
	var chain, doubling []string
	for i := range 40 {
		include := fmt.Sprintf("INCLUDE %d.tim\n", i+1)
		chain = append(chain, fmt.Sprintf("%d.tim", i), include)
		if i == 24 {
			include = free
		}
		doubling = append(doubling, fmt.Sprintf("%d.tim", i), include+include)
	}
	for want, others := range map[string][]string{"nested 32 deep": chain, "10000 files": doubling} {
		if _, err := read("INCLUDE 0.tim\n", others...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %.200v; want %q", err, want)
		}
	}
}

func TestWarnings(t *testing.T) {
	for line, want := range map[string]string{
		"Crab01 1400 55000.5 2 pks": "reads as a TOA", "JUMP_1": "belong in the par file", "EFCA 2": "did you mean EFAC?",
	} {
		file := mustRead(t, "FORMAT 1\n"+line+"\n"+free)
		if len(file.TOAs) != 1 || len(file.Warnings) != 1 || !strings.Contains(file.Warnings[0].String(), want) || file.Warnings[0].Line != 2 {
			t.Errorf("%q gives %v; want %q", line, file.Warnings, want)
		}
	}
}

func TestLooks(t *testing.T) {
	for text, want := range map[string]bool{
		free: true, princeton: true, parkes: true, itoa: true, "C x\nINCLUDE b\n": true,
		"PSRJ J0000\n": false, "JUMP MJD 55000 56000 0 1\nF0 1\n": false, "": false,
	} {
		if tim.Looks([]byte(text)) != want {
			t.Errorf("Looks(%q) = %v", text, !want)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, c := range readings {
		f.Add(c.text, princeton)
	}
	f.Fuzz(func(t *testing.T, text, included string) {
		file, err := read(text, "sub/b.tim", included)
		if err != nil {
			return
		}
		again, err := read(string(file.Bytes()))
		if err != nil {
			t.Fatalf("%q does not read back: %v", file.Bytes(), err)
		}
		if diff := cmp.Diff(meaning(file), meaning(again)); diff != "" {
			t.Fatalf("%q reads back otherwise: %s", file.Bytes(), diff)
		}
	})
}

// PINT takes a line that starts with a blank, and has a point in column 42, for one of Parkes's.
func TestAWrittenLineIsNotMistakenForTempo1s(t *testing.T) {
	for width := 1; width < 45; width++ {
		file := mustRead(t, "FORMAT 1\n "+strings.Repeat("x", width)+" 1400.5 55000.5 2.5 pks -snr 1.5\n")
		line := strings.Split(string(file.Bytes()), "\n")[1]
		if len(line) > 41 && line[41] == '.' {
			t.Errorf("%q", line)
		}
		if back := mustRead(t, string(file.Bytes())).TOAs[0]; back.Name != file.TOAs[0].Name || back.MJD != file.TOAs[0].MJD {
			t.Errorf("%q reads back as %+v", line, back)
		}
	}
}
