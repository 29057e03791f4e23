//go:build cross

package main

import (
	"archive/zip"
	"crypto/sha256"
	"debug/buildinfo"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"tactus/internal/base/version"
	"tactus/internal/dev/fixture"
	"tactus/internal/dev/recordtest"
)

func freshClone(t *testing.T) string {
	t.Helper()
	if commit(fixture.Path()) == "" {
		recordtest.Missing(t, "git, and a checkout of it")
	}
	clone := filepath.Join(t.TempDir(), "clone")
	fixture.Must(output(".", nil, "git", "clone", "--quiet", fixture.Path(), clone))(t)
	return clone
}

// checkCommand has a command give its version, and fit B1855+09 in an empty folder.
func checkCommand(t *testing.T, command, wantVersion string) {
	t.Helper()
	folder, environment := t.TempDir(), []string{"TACTUS_HOME=" + t.TempDir()}
	if got := fixture.Must(output(folder, environment, command, "--version"))(t); !strings.Contains(got, " "+wantVersion+" ") {
		t.Errorf("--version gives %q, want %s", got, wantVersion)
	}
	par, toas := fixture.Example(t, "B1855+09")
	for name, content := range map[string]string{"psr.par": par, "psr.tim": toas} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	var fit struct {
		Converged bool
		TOAs      int
		Chi2      float64
		Dof       float64
	}
	report := fixture.Must(output(folder, environment, command, "fit", "psr.par", "psr.tim", "--format", "json"))(t)
	if err := json.Unmarshal([]byte(report), &fit); err != nil {
		t.Fatal(err)
	}
	// The published noise model makes χ² equal to its degrees of freedom.
	if !fit.Converged || fit.TOAs != 4005 || math.Abs(fit.Chi2/fit.Dof-1) > 0.07 {
		t.Errorf("the fit gave %+v", fit)
	}
}

func TestGoInstallFromAFreshClone(t *testing.T) {
	clone := freshClone(t)
	for flag, want := range map[string]string{"-buildvcs=true": version.Number + "+" + commit(clone), "-buildvcs=false": version.Number} {
		bin := t.TempDir()
		fixture.Must(output(clone, []string{"GOBIN=" + bin}, "go", "install", "-trimpath", flag, "./cmd/tactus"))(t)
		moved := clone + "-away" // so that the command cannot read from it
		fixture.Must(0, os.Rename(clone, moved))(t)
		checkCommand(t, filepath.Join(bin, "tactus"), want)
		fixture.Must(0, os.Rename(moved, clone))(t)
	}
}

func TestArchives(t *testing.T) {
	clone, dist := freshClone(t), t.TempDir()
	platforms := strings.Split(allPlatforms, ",")
	fixture.Must(0, release(clone, dist, platforms))(t)
	sums := strings.Fields(string(fixture.Must(os.ReadFile(filepath.Join(dist, checksumsFile)))(t)))
	if len(sums) != 2*6 {
		t.Fatalf("the checksums are %q", sums)
	}
	for i, platform := range platforms {
		sum, archive := sums[2*i], filepath.Join(dist, sums[2*i+1])
		if got := fmt.Sprintf("%x", sha256.Sum256(fixture.Must(os.ReadFile(archive))(t))); got != sum {
			t.Errorf("%s has the checksum %s, and is listed with %s", archive, got, sum)
		}
		folder := unpackArchive(t, archive)
		command := fixture.Must(filepath.Glob(filepath.Join(folder, "tactus*")))(t)[0]
		system, arch, _ := strings.Cut(platform, "/")
		built := fixture.Must(buildinfo.ReadFile(command))(t).String()
		if !strings.Contains(built, "GOOS="+system) || !strings.Contains(built, "GOARCH="+arch) {
			t.Errorf("%s holds this build:\n%s", archive, built)
		}
		if arch == "arm64" && !strings.Contains(built, "fmahash") {
			t.Errorf("%s fuses multiplications and additions:\n%s", archive, built)
		}
		if licences := fixture.Must(os.ReadFile(filepath.Join(folder, "THIRD-PARTY.txt")))(t); !strings.Contains(string(licences), "The Gonum Authors") {
			t.Errorf("%s lacks gonum's licence", archive)
		}
		if platform == runtime.GOOS+"/"+runtime.GOARCH {
			checkCommand(t, command, version.Number+"+"+commit(clone))
		}
	}

	again := t.TempDir()
	fixture.Must(0, release(freshClone(t), again, []string{"linux/amd64", "windows/arm64"}))(t)
	for _, word := range strings.Fields(string(fixture.Must(os.ReadFile(filepath.Join(again, checksumsFile)))(t))) {
		if !slices.Contains(sums, word) {
			t.Errorf("a build in another folder gives %s, which is not among %q", word, sums)
		}
	}
}

// unpackArchive uses the system's tar, and returns the folder that the archive holds.
func unpackArchive(t *testing.T, archive string) string {
	t.Helper()
	folder := t.TempDir()
	if filepath.Ext(archive) == ".zip" {
		zipped := fixture.Must(zip.OpenReader(archive))(t)
		defer zipped.Close()
		fixture.Must(0, os.CopyFS(folder, zipped))(t)
	} else {
		fixture.Must(output(folder, nil, "tar", "-xzf", archive))(t)
	}
	return filepath.Join(folder, strings.TrimSuffix(strings.TrimSuffix(filepath.Base(archive), ".zip"), ".tar.gz"))
}
