package psr_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"os"
	"path/filepath"
	"testing"

	"tactus/internal/dev/fixture"
	"tactus/psr"
)

func gzipped(t *testing.T, content string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := w.Write([]byte(content))
	if err := errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	return packed.String()
}

func TestOpenTakesPathsAsTheCommandDoes(t *testing.T) {
	par, toas := fixture.Simulated(t, "isolated")
	want := fixture.Residuals(t, fixture.Load(t, par, toas))
	root := t.TempDir()
	for name, content := range map[string]string{
		"model.par.gz":     gzipped(t, par),
		"toas/part.tim.gz": gzipped(t, toas),
		"work/all.tim":     "FORMAT 1\nINCLUDE ../toas/part.tim.gz\n",
		"work/whole.tim":   "FORMAT 1\nINCLUDE " + filepath.Join(root, "toas", "part.tim.gz") + "\n",
	} {
		path := filepath.Join(root, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	t.Chdir(filepath.Join(root, "toas"))
	for _, paths := range [][2]string{
		{"../model.par.gz", "part.tim.gz"},
		{"../model.par.gz", "../work/all.tim"},
		{"../model.par.gz", "../work/whole.tim"},
		{filepath.Join(root, "model.par.gz"), filepath.Join(root, "work", "all.tim")},
	} {
		got := fixture.Residuals(t, fixture.Must(psr.Open(t.Context(), paths[0], paths[1]))(t))
		if len(got) != len(want) || fixture.LargestGap(got, want, false) != 0 {
			t.Errorf("%v: %d residuals, which are not the %d of the plain files", paths, len(got), len(want))
		}
	}
}

func TestOpenNamesTheFaultOfEachFile(t *testing.T) {
	_, err := psr.Open(t.Context(), "absent.par", "absent.tim")
	fixture.WantError(t, err, "absent.par")
	fixture.WantError(t, err, "absent.tim")

	_, err = psr.Fit(t.Context(), folder+"toas.tim", folder+"model.par")
	fixture.WantError(t, err, "toas.tim: this is a tim file")
}
