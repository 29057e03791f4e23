package cli

import (
	"encoding/csv"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"tactus/internal/dev/fixture"
)

// outcome is what a run of the command left.
type outcome struct {
	status         int
	stdout, stderr string
}

// runCommand runs the command and checks its exit status.
func runCommand(t *testing.T, status int, args ...string) outcome {
	t.Helper()
	var stdout, stderr strings.Builder
	o := outcome{Run(t.Context(), args, &stdout, &stderr), stdout.String(), stderr.String()}
	if o.status != status {
		t.Fatalf("tactus %s exited with %d, not %d:\n%s", strings.Join(args, " "), o.status, status, o.stderr)
	}
	return o
}

func wantParts(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(strings.Join(strings.Fields(text), " "), part) {
			t.Errorf("%q is not in\n%s", part, text)
		}
	}
}

func simulatedPaths(name string) (par, toas string) {
	return fixture.Path("testdata", "simulated", name, "model.par"), fixture.Path("testdata", "simulated", name, "toas.tim")
}

type fitAnswer struct {
	Chi2       float64
	Dof        int
	Converged  bool
	Parameters []struct {
		Name, Value string
		Sigma       float64
		Fitted      bool
		Bootstrap   float64 `json:"bootstrap_sigma"`
	}
	Pulsars  []fitAnswer
	DMEpochs []struct{ Measured bool } `json:"dm_epochs"`
	Warnings []struct{ Message string }
}

func fitAnswerOf(t *testing.T, args ...string) (answer fitAnswer) {
	t.Helper()
	if err := json.Unmarshal([]byte(runCommand(t, 0, append([]string{"fit", "--format", "json"}, args...)...).stdout), &answer); err != nil {
		t.Fatal(err)
	}
	return answer
}

func TestFitReportsAndWritesTheModel(t *testing.T) {
	par, toas := simulatedPaths("dd")
	out := filepath.Join(t.TempDir(), "new.par")
	o := runCommand(t, 0, "fit", toas, par, "--out", out) // in either order
	// The values are tempo2's.
	wantParts(t, o.stdout, "120 TOAs", "RAJ 12:00:31.2345678 12:00:31.2345648 2.3e-06", "SINI 0.73 held",
		"Ephemeris DE405", "Time scale TCB", "UTC → TAI → TT(TAI)", "106.24 after, for 102 degrees")
	wantParts(t, o.stderr, "warning: no clock table leads from UTC(hart)")
	wantParts(t, string(fixture.Must(os.ReadFile(out))(t)), "UNITS TCB", "EPHEM DE405", "CLK TT(TAI)", "NE_SW 4", "NTOA 120")

	answer := fitAnswerOf(t, out, toas)
	if ra := answer.Parameters[0]; !answer.Converged || answer.Dof != 102 || math.Abs(answer.Chi2-106.237) > 0.01 ||
		ra.Name != "RAJ" || !ra.Fitted || !strings.HasPrefix(ra.Value, "12:00:31.234564") || math.Abs(ra.Sigma/2.3473e-6-1) > 0.01 {
		t.Errorf("got %+v", answer)
	}
}

func TestFitOptions(t *testing.T) {
	par, toas := simulatedPaths("isolated")
	otherPar, otherTOAs := simulatedPaths("ell1")
	if got := fitAnswerOf(t, par, toas, "--hold", "all", "--fit", "F0,F2", "--set", "DM=15.99001").Dof; got != 117 {
		t.Errorf("with two parameters free, dof is %d", got)
	}
	if ra := fitAnswerOf(t, par, toas, "--bootstrap", "50").Parameters[0]; math.Abs(math.Log(ra.Bootstrap/ra.Sigma)) > 0.5 {
		t.Errorf("the bootstrap gives %+v", ra)
	}
	if joint := fitAnswerOf(t, par, toas, otherPar, otherTOAs, "--common", "PX"); len(joint.Pulsars) != 2 ||
		joint.Pulsars[0].Parameters[10] != joint.Pulsars[1].Parameters[10] || joint.Pulsars[0].Parameters[10].Name != "PX" {
		t.Errorf("the joint fit gives %+v", joint)
	}
	if epochs := fitAnswerOf(t, par, toas, "--dm-epochs", "100").DMEpochs; len(epochs) < 20 {
		t.Errorf("there are %d epochs", len(epochs))
	}
	text, _ := fixture.Simulated(t, "isolated")
	unstated := fixture.Write(t, "a.par", strings.Replace(text, "EPHVER", "# EPHVER", 1))
	wantParts(t, runCommand(t, 0, "fit", unstated, toas, "--tempo1").stdout, "FB90, with tempo1's defaults")
	wantParts(t, runCommand(t, 0, "ftest", par, toas, "PX").stdout, "PX = 1.899 ± 0.052 mas", ": significant")
}

func TestResidualsInEachFormat(t *testing.T) {
	par, _ := simulatedPaths("isolated")
	toas := fixture.Write(t, "any.name", "FORMAT 1\n=cmd() 1431 53266.45048765903689841 0.636 hart -be a,\"b\n")
	args := []string{"residuals", par, toas, "--columns", "sat,roemer,name,flag:be", "--format"}
	const sat, roemer = "53266.4504876590368984100", -480.7173372540219 // tempo2's
	for form, comma := range map[string]rune{"csv": ',', "tsv": '\t'} {
		reader := csv.NewReader(strings.NewReader(runCommand(t, 0, append(args, form)...).stdout))
		reader.Comma = comma
		rows := fixture.Must(reader.ReadAll())(t)
		got, _ := strconv.ParseFloat(rows[1][1], 64)
		if rows[0][1] != "roemer" || !strings.HasPrefix(sat, rows[1][0]) || math.Abs(got-roemer) > 1e-10 || rows[1][2] != "'=cmd()" || rows[1][3] != `a,"b` {
			t.Errorf("%s: %q", form, rows)
		}
	}
	var rows []struct {
		Sat, Name string
		Roemer    float64
	}
	if err := json.Unmarshal([]byte(runCommand(t, 0, append(args, "json")...).stdout), &rows); err != nil ||
		!strings.HasPrefix(sat, rows[0].Sat) || math.Abs(rows[0].Roemer-roemer) > 1e-10 || rows[0].Name != "=cmd()" {
		t.Errorf("json: %+v, %v", rows, err)
	}
	wantParts(t, runCommand(t, 0, append(args, "text")...).stdout, "sat (MJD) roemer (s) name", "-480.7173372540")
}

func TestFailuresAndUsageErrors(t *testing.T) {
	par, text := fixture.Simulated(t, "isolated")
	parPath, toas, out := fixture.Write(t, "a.par", par), fixture.Write(t, "a.tim", text), filepath.Join(t.TempDir(), "out.par")
	for _, c := range []struct {
		status int
		want   string
		args   []string
	}{
		{2, "give a par file and a tim file", []string{"fit", parPath}},
		{2, "unknown flag: --nope", []string{"fit", parPath, toas, "--nope"}},
		{2, "one of text, json", []string{"fit", parPath, toas, "--format", "xml"}},
		{2, "did you mean residual?", []string{"residuals", parPath, toas, "--columns", "residul"}},
		{2, "holds the TOAs", []string{"fit", parPath, toas, "--out", toas}},
		{2, "unknown command", []string{"fitt"}},
		{1, "gone.tim: ", []string{"fit", parPath, "gone.tim"}},
		{1, "this is a tim file", []string{"fit", toas, toas}},
		{1, "there is no folder gone", []string{"fit", parPath, toas, "--data", "gone"}},
		{1, "--strict, and 2 warnings", []string{"fit", parPath, toas, "--strict", "--out", out}},
		{1, "did you mean PMRA?", []string{"fit", fixture.Write(t, "b.par", "PMRAA 1\n"), toas}},
	} {
		o := runCommand(t, c.status, c.args...)
		if wantParts(t, o.stderr, c.want); o.stdout != "" {
			t.Errorf("%v printed %q", c.args, o.stdout)
		}
	}
	if _, err := os.Stat(out); err == nil || string(fixture.Must(os.ReadFile(toas))(t)) != text {
		t.Error("a run that failed wrote a file")
	}
}

func TestCheckListsEveryProblemAtOnce(t *testing.T) {
	par := fixture.Write(t, "a.par", "RAJ 12:00:00\nDECJ 5,5\nF0 100\nPEPOHC 55000\nDM 1\nDM 2\nBINARY DD\nPB 1\n")
	toas := fixture.Write(t, "a.tim", "FORMAT 1\na 1400 55000.5 1 parks\nb 1400 x 1 pks\nEFCA 2\nc 1400 55000.5 1 arecibbo\n")
	o := runCommand(t, 1, "check", par, toas)
	wantParts(t, o.stdout, "a.par:2: DECJ", "a.par:4: PEPOHC is not a known parameter, and has no effect; did you mean PEPOCH?",
		"PEPOCH, the epoch of the spin frequency, is missing", "a.par:6: DM is 2 here, but 1 on line 5", "a.par:7: BINARY DD needs A1",
		"a.tim:2: the site \"parks\"", "a.tim:3: the MJD", "a.tim:4: \"EFCA\"", "a.tim:5: the site \"arecibbo\"")
	wantParts(t, o.stderr, "7 errors and 2 warnings")

	good, goodTOAs := simulatedPaths("barycentre")
	wantParts(t, runCommand(t, 0, "check", good, goodTOAs, "--strict").stdout, "0 errors and 0 warnings")
	wantParts(t, runCommand(t, 0, "check", good, "--format", "json").stdout, `"problems": []`)
}

func TestFitThatDoesNotConvergeWritesNothing(t *testing.T) {
	par, toas := simulatedPaths("isolated")
	out := filepath.Join(t.TempDir(), "new.par")
	o := runCommand(t, 1, "fit", par, toas, "--set", "F1=-1e-13", "--out", out) // thousands of turns astray
	wantParts(t, o.stderr, "did not converge", "no par file is written")
	if _, err := os.Stat(out); err == nil {
		t.Error("a par file was written")
	}
}

func TestGzippedFiles(t *testing.T) {
	par, packed := fixture.Path("assets", "examples", "NGC6440E.par"), fixture.Path("assets", "examples", "NGC6440E.tim.gz")
	_, plain := fixture.Example(t, "NGC6440E")
	want, record := fitAnswerOf(t, par, fixture.Write(t, "plain.tim.gz", plain)), filepath.Join(t.TempDir(), "record.json")
	if got := fitAnswerOf(t, packed, par, "--record", record); got.Chi2 != want.Chi2 || got.Dof != 56 {
		t.Errorf("χ² is %v for %d degrees of freedom, and %v from the plain file", got.Chi2, got.Dof, want.Chi2)
	}
	runCommand(t, 0, "verify", record, "--inputs", ".", "--strict")

	whole := fixture.Must(os.ReadFile(packed))(t)
	cut := fixture.Write(t, "cut.tim.gz", string(whole[:len(whole)-20]))
	wantParts(t, runCommand(t, 1, "fit", par, cut).stderr, "cut.tim.gz", "damaged or cut short")
}
