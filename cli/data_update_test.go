package cli

import (
	"bytes"
	"encoding/json"
	"io/fs"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"tactus/internal/dev/fixture"
	"tactus/internal/dev/updatetest"
	"tactus/internal/update"
)

func freshHome(t *testing.T) home {
	t.Setenv(homeVariable, filepath.Join(t.TempDir(), "data"))
	return userHome()
}

// fault is a way of answering for one file.
type fault func(w http.ResponseWriter, r *http.Request, content []byte)

// serve points updates at a server on this machine, which has the sources as they are some days
// after the built-in data. It returns a function that sets how one of the files is answered for.
func serve(t *testing.T, days int) (spoil func(file string, f fault)) {
	files := updatetest.Upstream{Last: updatetest.BuiltInLast(t) + days}.Files(t)
	var faults atomic.Pointer[map[string]fault]
	faults.Store(&map[string]fault{})
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if f := (*faults.Load())[filepath.Base(r.URL.Path)]; f != nil {
			f(w, r, files[r.URL.Path[1:]].Data)
		} else {
			http.FileServerFS(files).ServeHTTP(w, r)
		}
	}))
	t.Cleanup(server.Close)
	t.Setenv(clockURLVariable, server.URL+"/ipta")
	t.Setenv(iersURLVariable, server.URL+"/iers/")
	return func(file string, f fault) { faults.Store(&map[string]fault{file: f}) }
}

func sendHalf(w http.ResponseWriter, content []byte) {
	w.Write(content[:bytes.LastIndexByte(content[:len(content)/2], '\n')+1]) // whole lines, which would parse
	w.(http.Flusher).Flush()
}

func statusOf(t *testing.T, name string, flags ...string) update.Table {
	t.Helper()
	var answer struct{ Tables []update.Table }
	listed := runCommand(t, 0, append([]string{"data", "status", "--format", "json"}, flags...)...)
	fixture.Must(0, json.Unmarshal([]byte(listed.stdout), &answer))(t)
	for _, table := range answer.Tables {
		if table.Name == name {
			return table
		}
	}
	return update.Table{}
}

func TestDataUpdate(t *testing.T) {
	freshHome(t)
	serve(t, 100)
	par, _ := simulatedPaths("isolated")
	last := updatetest.BuiltInLast(t) + 100
	toas := fixture.Write(t, "late.tim", "FORMAT 1\na 1400 "+strconv.Itoa(last-30)+" 1 gbt\n")
	wantParts(t, runCommand(t, 0, "residuals", par, toas).stderr, "gbt2gps.clk ends at", "holds predictions", "`tactus data update`")

	wantParts(t, runCommand(t, 0, "data", "update", "--strict").stdout, "gbt2gps.clk updated 2022-02-28 "+update.Date(float64(last)), "mk2utc.clk updated")
	if after := runCommand(t, 0, "residuals", par, toas, "--columns", "clock", "--format", "tsv"); strings.Contains(after.stderr, "table") {
		t.Errorf("warnings remain:\n%s", after.stderr)
	} else {
		wantParts(t, after.stdout, "69.18400250") // 32.184 + 37 s, 2.5 µs and 7 ns
	}
	wantParts(t, runCommand(t, 0, "data", "status").stdout, "gbt2gps.clk UTC(GBT) → UTC(GPS) IPTA,", "2000-12-30 "+update.Date(float64(last)))
	wantParts(t, runCommand(t, 0, "data", "update", "--format", "json").stdout, `"name": "EOP", "outcome": "unchanged"`)
	if got := statusOf(t, "gbt2gps.clk", "--built-in"); got.Source != "built-in" {
		t.Errorf("--built-in gives %+v", got)
	}

	serve(t, 50)
	wantParts(t, runCommand(t, 1, "data", "update", "--strict").stderr, "warning: gbt2gps.clk", "nothing was changed")
	runCommand(t, 0, "data", "remove", "update")
	if got := statusOf(t, "gbt2gps.clk"); got.Source != "built-in" {
		t.Errorf("after remove it is %+v", got)
	}
}

func TestDataUpdateWaitsForABusyServer(t *testing.T) {
	freshHome(t)
	var asked atomic.Int32
	serve(t, 100)("pks2gps.clk", func(w http.ResponseWriter, _ *http.Request, content []byte) {
		switch asked.Add(1) {
		case 1:
			w.WriteHeader(http.StatusServiceUnavailable)
		case 2:
			w.Header().Set("Retry-After", "1")
			w.WriteHeader(http.StatusTooManyRequests)
		default:
			w.Write(content)
		}
	})
	runCommand(t, 0, "data", "update", "--strict")
	if got := statusOf(t, "pks2gps.clk"); got.Source != "updated" || asked.Load() != 3 {
		t.Errorf("after %d requests its status is %+v", asked.Load(), got)
	}
}

func TestINPOPsOwnFormIsRefusedByName(t *testing.T) {
	freshHome(t)
	file := fixture.Write(t, "INPOP06", strings.Repeat("\x00", 8000))
	wantParts(t, runCommand(t, 1, "data", "add", "ephemeris", file).stderr, "INPOP's own binary form", "SPK")
}

func TestDataUpdateFromAFolder(t *testing.T) {
	freshHome(t)
	folder, last := t.TempDir(), updatetest.BuiltInLast(t)+100
	wantParts(t, runCommand(t, 1, "data", "update", "--from", folder).stderr, "holds neither")
	fixture.Must(0, os.CopyFS(folder, updatetest.Upstream{Last: last}.Files(t)))(t)
	runCommand(t, 0, "data", "update", "--from", folder)
	if got := statusOf(t, "pks2gps.clk"); got.Last != float64(last) || !strings.Contains(got.Origin, folder) {
		t.Errorf("its status is %+v", got)
	}
	runCommand(t, 2, "data", "update", "--from", folder, "--clock-url", "unset:")
}

// contents returns every file in the data folder.
func contents(t *testing.T, h home) map[string]string {
	files := map[string]string{}
	for _, name := range fixture.Must(fs.Glob(os.DirFS(string(h)), "*"))(t) {
		files[name] = string(fixture.Must(os.ReadFile(h.path(name)))(t))
	}
	return files
}

func TestBadRepliesChangeNothing(t *testing.T) {
	h := freshHome(t)
	serve(t, 50)
	runCommand(t, 0, "data", "update")
	before, spoil := contents(t, h), serve(t, 100)
	faults := map[string]fault{
		"status 500": func(w http.ResponseWriter, _ *http.Request, _ []byte) { w.WriteHeader(500) },
		"after 7 attempts": func(w http.ResponseWriter, _ *http.Request, _ []byte) {
			w.Header().Set("Retry-After", "0")
			w.WriteHeader(503)
		},
		"does not exist": func(w http.ResponseWriter, r *http.Request, _ []byte) { http.NotFound(w, r) },
		"was cut off": func(w http.ResponseWriter, _ *http.Request, content []byte) {
			w.Header().Set("Content-Length", strconv.Itoa(len(content)))
			sendHalf(w, content)
		},
		"the reply was cut": func(w http.ResponseWriter, _ *http.Request, content []byte) {
			sendHalf(w, content)
			panic(http.ErrAbortHandler)
		},
		":1:": func(w http.ResponseWriter, _ *http.Request, _ []byte) { w.Write([]byte("<html>Sign in</html>\n")) },
		"expected": func(w http.ResponseWriter, _ *http.Request, content []byte) {
			w.Write(bytes.ReplaceAll(content, []byte(".0"), []byte("?\n")))
		},
	}
	for _, file := range []string{"index.txt", "pks2gps.clk", "finals2000A.all"} {
		for want, f := range faults {
			spoil(file, f)
			wantParts(t, runCommand(t, 1, "data", "update").stderr, file, want, "nothing was changed")
		}
	}
	for _, f := range []fault{
		func(_ http.ResponseWriter, r *http.Request, _ []byte) { <-r.Context().Done() },
		func(w http.ResponseWriter, r *http.Request, content []byte) {
			sendHalf(w, content)
			<-r.Context().Done()
		},
	} {
		spoil("index.txt", f)
		wantParts(t, runCommand(t, 1, "data", "update", "--timeout", "50ms").stderr, "index.txt: nothing came for 50ms")
	}
	spoil("index.txt", func(w http.ResponseWriter, r *http.Request, _ []byte) {
		for r.Context().Err() == nil {
			w.Write(make([]byte, 1<<20))
		}
	})
	wantParts(t, runCommand(t, 1, "data", "update").stderr, "over 64 MiB")
	if !maps.Equal(before, contents(t, h)) {
		t.Error("the data folder has changed")
	}

	spoil("pks2gps.clk", faults["does not exist"])
	wantParts(t, runCommand(t, 1, "data", "update").stderr, "--skip pks2gps.clk")
	wantParts(t, runCommand(t, 1, "data", "update", "--skip", "pks2gps.clc").stderr, "did you mean pks2gps.clk?")
	runCommand(t, 0, "data", "update", "--skip", "pks2gps.clk")
	if gap := statusOf(t, "gbt2gps.clk").Last - statusOf(t, "pks2gps.clk").Last; gap != 50 {
		t.Errorf("the skipped table is %v days behind", gap)
	}
}

func TestUpdateKilledOrRunTwice(t *testing.T) {
	h := freshHome(t)
	serve(t, 50)
	runCommand(t, 0, "data", "update")
	before, spoil, midway := contents(t, h), serve(t, 100), make(chan struct{})
	reach := sync.OnceFunc(func() { close(midway) })
	spoil("pks2gps.clk", func(w http.ResponseWriter, r *http.Request, content []byte) {
		sendHalf(w, content)
		reach()
		<-r.Context().Done()
	})
	first := exec.CommandContext(t.Context(), fixture.Must(os.Executable())(t), "data", "update")
	first.Env = append(os.Environ(), asCommand+"=1")
	fixture.Must(0, first.Start())(t)
	ended := make(chan error, 1)
	go func() { ended <- first.Wait() }()
	select {
	case <-midway:
	case err := <-ended:
		t.Fatalf("the first update ended: %v", err)
	}
	wantParts(t, runCommand(t, 1, "data", "update").stderr, "another `tactus data` is changing")
	old := statusOf(t, "gbt2gps.clk") // a reader need not wait
	fixture.Must(0, first.Process.Kill())(t)
	if <-ended; !maps.Equal(before, contents(t, h)) {
		t.Error("the data folder has changed")
	}

	// As if it had been killed while it wrote.
	fixture.Must(0, os.WriteFile(h.path(unfinished+"half"), []byte("PK"), 0o666))(t)
	spoil("", nil)
	runCommand(t, 0, "data", "update")
	if got := statusOf(t, "gbt2gps.clk"); got.Last != old.Last+50 || len(contents(t, h)) != len(before) {
		t.Errorf("the next update leaves %d files, and %+v", len(contents(t, h)), got)
	}
}

func TestDamagedBundleIsNotPassedOver(t *testing.T) {
	h := freshHome(t)
	serve(t, 50)
	runCommand(t, 0, "data", "update")
	fixture.Must(0, os.Truncate(h.path(bundleFile), 1000))(t)
	par, toas := simulatedPaths("isolated")
	wantParts(t, runCommand(t, 1, "fit", par, toas).stderr, "update.zip: it is damaged", "`tactus data update`")
	runCommand(t, 0, "fit", par, toas, "--built-in")
	wantParts(t, runCommand(t, 0, "data", "update").stderr, "all that it held is replaced")
	runCommand(t, 0, "fit", par, toas)
}
