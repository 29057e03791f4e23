package main

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"slices"
	"strings"
	"testing"

	"tactus/internal/dev/fixture"
)

func TestArchiveHoldsTheCreditsAndAnExample(t *testing.T) {
	files := append(fixture.Must(documents(fixture.Path()))(t), file{"tactus.exe", []byte("MZ"), true})
	stored := fixture.Must(zipped("top", files))(t)
	archive := fixture.Must(zip.NewReader(bytes.NewReader(stored), int64(len(stored))))(t)
	for name, part := range map[string]string{
		"LICENSE":                          "Permission is hereby granted",
		"ephem-slim/README.md":             "Jet Propulsion Laboratory",
		"ephem-slim/earth/README.md":       "IERS",
		"ephem-slim/clock/LICENSE-PINT.md": "Redistribution",
		"assets/examples/README.md":        "NANOGrav",
		"assets/examples/B1855+09.tim":     "FORMAT 1",
		"docs/verify.md":                   "tactus verify",
	} {
		if content := fixture.Must(fs.ReadFile(archive, "top/"+name))(t); !strings.Contains(string(content), part) {
			t.Errorf("%s lacks %q", name, part)
		}
	}
	if mode := fixture.Must(fs.Stat(archive, "top/tactus.exe"))(t).Mode(); mode != 0o755 {
		t.Errorf("the command has mode %v", mode)
	}
	if slices.ContainsFunc(files, func(f file) bool { return strings.HasSuffix(f.name, ".go") }) {
		t.Error("the archive holds source")
	}
}
