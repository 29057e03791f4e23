package record_test

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"
	"testing"

	"tactus/engine"
	ephemslim "tactus/ephem-slim"
	"tactus/internal/dev/fixture"
	"tactus/internal/record"
	"tactus/internal/update"
)

// firstRelease reads a record that the binary of the first release made.
func firstRelease(t *testing.T, name string) *record.Record {
	t.Helper()
	content := fixture.Read(t, "testdata", "formats", "first-release", name+".json.gz")
	return fixture.Must(record.Read(name, []byte(content)))(t)
}

func TestRecordsOfTheFirstReleaseVerify(t *testing.T) {
	for name, remarks := range map[string]int{
		"clock-changed": 0, "clock-missing": 0, "ephemeris-stand-in": 0, "mirrored-stig": 1, "tempo1-flag": 1,
		"sifunc": 1, "pint-dm-noise": 2, "pint-defaults": 1,
	} {
		t.Run(name, func(t *testing.T) {
			r := firstRelease(t, name)
			v := verify(t, r, fixture.Data(), nil, true)
			if len(v.Changes) > 0 || !v.EarlierTables || len(v.Remarks) != remarks {
				t.Errorf("the verdict is %+v", v)
			}
			r.Version = record.Version // with today's tables and fitter, the same job gives other results
			verify(t, r, fixture.Data(), nil, false)
		})
	}
}

// Its update has a table for MeerKAT that the built-in one has since overtaken.
func TestARecordOnADataFolderOfTheFirstRelease(t *testing.T) {
	stored := fixture.Read(t, "testdata", "formats", "data-folder-v1", "update.zip")
	bundle := fixture.Must(update.Open(strings.NewReader(stored), int64(len(stored))))(t)
	added := os.DirFS(fixture.Path("testdata", "formats", "data-folder-v1", "added"))
	data := engine.NewData(ephemslim.FS, engine.DataOptions{Added: added, Updated: bundle.FS()})
	if v := verify(t, firstRelease(t, "data-folder"), data, nil, true); len(v.Changes) > 0 {
		t.Errorf("the changes are %v", v.Changes)
	}
}

func TestARevisionOfTheModelIsNamed(t *testing.T) {
	for name, c := range map[string]struct {
		revised   string
		explained bool
	}{
		"new-key":         {"TNRedFLow", true},
		"wind-derivative": {"NE_SW1", true},
		"wind-model":      {"SWM", true},
		"fb1":             {"PBDOT", true},
		"negative-equad":  {"a negative EQUAD or ECORR", true},
		"long-jump":       {"JUMP", false},
		"large-pbdot":     {"PBDOT", false},
	} {
		t.Run(name, func(t *testing.T) {
			r := firstRelease(t, name)
			v := verify(t, r, fixture.Data(), nil, false)
			named := slices.ContainsFunc(v.Changes, func(change record.Change) bool {
				return change.Kind == record.ModelChange && change.Name == c.revised
			})
			if !named || v.Explained != c.explained {
				t.Errorf("the verdict is %+v", v)
			}
			r.Results[0].Post[3] += 1e-9
			if verify(t, r, fixture.Data(), nil, false).Explained {
				t.Error("an edit of the record is put down to the revision")
			}
		})
	}
}

func TestEveryFileOfEachEditionIsKept(t *testing.T) {
	lists := fixture.Must(fs.Glob(ephemslim.FS, "earlier/edition-*.txt"))(t)
	if len(lists) == 0 {
		t.Fatal("there is no edition")
	}
	for _, list := range lists {
		for line := range strings.Lines(string(fixture.Must(fs.ReadFile(ephemslim.FS, list))(t))) {
			name, checksum, _ := strings.Cut(strings.TrimSpace(line), " ")
			content, err := fs.ReadFile(ephemslim.FS, "earlier/"+checksum+".bin")
			if err != nil {
				content = fixture.Must(fs.ReadFile(ephemslim.FS, name))(t)
			}
			if got := fmt.Sprintf("%.8x", sha256.Sum256(content)); got != checksum {
				t.Errorf("%s: %s has the checksum %s", list, name, got)
			}
		}
	}
}
