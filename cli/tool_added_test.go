package cli

import (
	"context"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"tactus/engine/tools"
	"tactus/internal/dev/fixture"
)

// buildOutside builds testdata/outliers as a module of its own, outside the checkout and with no network.
func buildOutside(t *testing.T) (program string) {
	t.Helper()
	dir := t.TempDir()
	// It lists our requirements, as "go mod tidy" would have it do.
	module := strings.Replace(fixture.Read(t, "go.mod"), "module tactus", "module example.org/outliers", 1)
	module += "\nrequire tactus v0.0.0\n\nreplace tactus => " + strconv.Quote(fixture.Path()) + "\n"
	files := map[string]string{
		"go.mod":  module,
		"go.sum":  fixture.Read(t, "go.sum"),
		"main.go": fixture.Read(t, "cli", "testdata", "outliers", "main.go"),
	}
	for name, content := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	program = filepath.Join(dir, "tactus.exe") // Windows needs the ending
	build := exec.CommandContext(t.Context(), "go", "build", "-buildvcs=false", "-o", program)
	build.Dir = dir
	build.Env = append(os.Environ(), "GOPROXY=off", "GOWORK=off")
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("go build: %v\n%s", err, output)
	}
	return program
}

func TestAnotherModuleAddsATool(t *testing.T) {
	program := buildOutside(t)
	dir := t.TempDir()
	output := func(args ...string) string {
		t.Helper()
		var stderr strings.Builder
		command := exec.CommandContext(t.Context(), program, args...)
		command.Dir = dir
		command.Stderr = &stderr
		stdout, err := command.Output()
		if err != nil {
			t.Fatalf("%v: %v\n%s", args, err, &stderr)
		}
		return string(stdout)
	}

	// A pulse every second at the barycentre, where one TOA of five is 1e-9 days late: 86.4 µs, less the mean.
	const late = 86.4 * 4 / 5
	par := fixture.Write(t, "a.par", "PSRJ J0000+0000\nF0 1\nPEPOCH 55000\n")
	toas := fixture.Write(t, "a.tim", "FORMAT 1\na 0 55000 10 @\nb 0 55001 10 @\n"+
		"late 0 55002.000000001 10 @\nd 0 55003 10 @\ne 0 55004 10 @\n")
	for _, args := range [][]string{
		{"outliers", par, toas},
		{"-f", par, toas, "-output", "outliers"},
		{"-gr", "outliers", "-f", par, toas},
	} {
		words := strings.Fields(output(append(args, "--format", "tsv")...))
		if len(words) != 4 || words[2] != "late" {
			t.Fatalf("%v lists %q", args, words)
		}
		if got := fixture.Must(strconv.ParseFloat(words[3], 64))(t); math.Abs(got-late) > 0.001 {
			t.Errorf("%v gives %g µs, not %g", args, got, late)
		}
		if all := output(append(args, "--format", "tsv", "--sigmas", "1")...); strings.Count(all, "\n") != 6 {
			t.Errorf("%v --sigmas 1 should list all five TOAs:\n%s", args, all)
		}
	}
	if plot := fixture.Must(os.ReadFile(filepath.Join(dir, "outliers.png")))(t); string(plot[1:4]) != "PNG" {
		t.Error("-gr did not draw a PNG")
	}
	wantParts(t, output("--help"), "Added tools: outliers List the TOAs that lie far", "fit", "plk")
	wantParts(t, output("outliers", "--help"), "tactus outliers PAR TIM", "--sigmas number", "--plot")
	wantParts(t, output("__complete", "outl"), "outliers")
	wantParts(t, output("__complete", "outliers", "--sig"), "--sigmas")
}

func toolThatReports(name string, report *tools.Report, options ...tools.Option) tools.Tool {
	analyse := func(context.Context, *tools.Input) (*tools.Report, error) { return report, nil }
	return tools.New(tools.Tool{Name: name, Options: options}, analyse)
}

func TestFaultsInAddedToolsAreErrors(t *testing.T) {
	named := func(name string, options ...tools.Option) []tools.Tool {
		return []tools.Tool{toolThatReports(name, &tools.Report{}, options...)}
	}
	ragged := &tools.Report{Tables: []tools.Table{{Name: "t", Rows: [][]string{{"1"}}}}}
	for _, test := range []struct {
		added []tools.Tool
		want  string
	}{
		{named("fit"), `"fit" cannot be added: a built-in command has that name`},
		{named("help"), "a built-in command has that name"},
		{named("plk"), "a built-in tool has that name"},
		{named("resid2"), "a built-in plug-in of -output has that name"},
		{append(named("mine"), named("mine")...), "another added tool has that name"},
		{named(""), plainNameRule},
		{named("myTool"), plainNameRule},
		{named("my tool"), plainNameRule},
		{named("mine", tools.Option{Name: "-n"}), plainNameRule},
		{named("mine", tools.Option{Name: "n"}, tools.Option{Name: "n"}), "two options --n"},
		{named("mine", tools.Option{Name: "strict"}), "--strict is a flag of the command itself"},
		{[]tools.Tool{{Name: "mine"}}, "make it with tools.New"},
		{[]tools.Tool{toolThatReports("mine", nil)}, "it gave no report"},
		{[]tools.Tool{toolThatReports("mine", ragged)}, `row 1 of the table "t"`},
	} {
		var stdout, stderr strings.Builder
		if status := Run(t.Context(), []string{"mine"}, &stdout, &stderr, test.added...); status != exitFailure {
			t.Errorf("the exit status is %d for: %s", status, test.want)
		}
		wantParts(t, stderr.String(), test.want)
	}
}

// tempo2 has a plug-in "glitch", for which the command otherwise suggests a substitute.
func TestAnAddedToolMayStandForAPlugInOfTempo2s(t *testing.T) {
	var stdout, stderr strings.Builder
	glitch := toolThatReports("glitch", &tools.Report{Title: "No glitches"})
	if status := Run(t.Context(), []string{"-output", "Glitch"}, &stdout, &stderr, glitch); status != exitSuccess {
		t.Fatal(stderr.String())
	}
	wantParts(t, stdout.String(), "No glitches")
}
