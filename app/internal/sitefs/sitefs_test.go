package sitefs

import (
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"strings"
	"testing"

	"github.com/hack-pad/hackpadfs"
	"github.com/hack-pad/hackpadfs/mem"

	"tactus/internal/listing"
)

const table = "# UTC(PKS) UTC(GPS)\n"

func newSource(t *testing.T, served *string) Source {
	cache, err := mem.NewFS()
	if err != nil {
		t.Fatal(err)
	}
	entry := listing.Describe([]byte(table))
	entry.URL = "files/pks.1.bin"
	fetch := func(string) ([]byte, error) {
		if *served == "" {
			return nil, errors.New("offline")
		}
		return []byte(*served), nil
	}
	return Source{
		Listing: listing.Listing{"data/pks.clk": entry}, Fetch: fetch,
		OpenCache: func() hackpadfs.FS { return cache }, Later: func(write func()) { write() },
	}
}

func read(s Source) string {
	data, err := fs.ReadFile(s.FS(), "data/pks.clk")
	if err != nil {
		return err.Error()
	}
	return string(data)
}

func TestFetchesOnceAndTrustsNothing(t *testing.T) {
	var served string
	s := newSource(t, &served)
	for _, step := range []struct{ served, want string }{
		{"", "could not be downloaded"},
		{table[:9], "damaged"},
		{strings.ToLower(table), "damaged"},
		{table, table},
		{"", table},
	} {
		served = step.served
		if got := read(s); !strings.Contains(got, step.want) {
			t.Fatalf("with %q served, got %q, want %q", served, got, step.want)
		}
	}
}

func TestAFirstVisitFillsTheCacheAfterwards(t *testing.T) {
	served := table
	later := newSource(t, &served)
	first, opened := later, false
	first.FirstVisit = true
	first.OpenCache = func() hackpadfs.FS {
		opened = true
		return later.OpenCache()
	}
	var chores []func()
	first.Later = func(chore func()) { chores = append(chores, chore) }
	if got := read(first); got != table || opened {
		t.Fatalf("read %q, and whether it waited for the cache is %t", got, opened)
	}
	for _, chore := range chores {
		chore()
	}
	served = ""
	if got := read(later); got != table {
		t.Errorf("the next visit read %q", got)
	}
}

func TestNeedsNoCache(t *testing.T) {
	served := table
	refused := newSource(t, &served)
	refused.OpenCache = func() hackpadfs.FS { return nil }
	for _, s := range []Source{refused, {Listing: refused.Listing, Fetch: refused.Fetch}} {
		if got := read(s); got != table {
			t.Errorf("read %q", got)
		}
	}
}

func TestTakesAFileGzippedOrNot(t *testing.T) {
	var packed strings.Builder
	w := gzip.NewWriter(&packed)
	_, _ = io.WriteString(w, table)
	_ = w.Close()
	for _, served := range []string{table, packed.String()} {
		if got := read(newSource(t, &served)); got != table {
			t.Errorf("with %q served, got %q", served, got)
		}
	}
}

func TestMendsItsCache(t *testing.T) {
	served := table
	s := newSource(t, &served)
	for _, name := range []string{"pks.0.bin", "pks.1.bin"} { // an old version, and a write that was cut off
		if err := hackpadfs.WriteFullFile(s.OpenCache(), name, []byte("#"), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	got := read(s)
	if left, _ := hackpadfs.ReadDir(s.OpenCache(), "."); got != table || len(left) != 1 {
		t.Errorf("read %q, and the cache holds %v", got, left)
	}
}
