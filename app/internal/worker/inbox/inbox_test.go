package inbox

import (
	"archive/zip"
	"bytes"
	"fmt"
	"strings"
	"testing"

	"tactus/app/internal/document"
	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/inbox/unzip"
)

type files = map[string]string

const toas = "FORMAT 1\nx 1400 55000.5 1 pks\n"

func par(name string) string { return "PSRJ " + name + "\nF0 100 1\nPEPOCH 55000\n" }

func zipped(t *testing.T, members files) string {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for name, content := range members {
		w, err := archive.Create(name)
		if err != nil {
			t.Fatal(err)
		}
		fmt.Fprint(w, content)
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return packed.String()
}

// open delivers sets of files in turn, and describes the work after the last.
func open(deliveries ...files) string {
	contents := document.Contents{}
	var opened protocol.Opened
	for _, delivery := range deliveries {
		o := protocol.Opening{Work: opened.Work, Active: opened.Active, Files: document.Files{}}
		for name, content := range delivery {
			o.Files[name] = contents.Add([]byte(content))
		}
		unpacked, err := Unpack(o.Files, contents, unzip.Members)
		if err == nil {
			opened, err = Place(o, unpacked, contents)
		}
		if err != nil {
			return err.Error()
		}
	}
	var parts []string
	for _, p := range opened.Work.Pulsars {
		parts = append(parts, fmt.Sprint(p.ParName, "+", p.TimName, p.Files.Without(p.TimName).Paths()))
	}
	return strings.Join(append(parts, opened.Remarks...), " ")
}

func TestOpen(t *testing.T) {
	pair := files{"a.par": par("J1"), "a.tim": toas}
	including := files{"a.par": par("J1"), "all.tim": "FORMAT 1\ninclude tims/b.tim\n"}
	jpl := "JPL Planetary Ephemeris DE436" + strings.Repeat("\x00", 3000)
	for what, c := range map[string]struct {
		got, want string
	}{
		"any names":          {open(files{"1.txt": toas, "2.txt": par("J1")}), "2.txt+1.txt[]"},
		"UTF-16":             {open(files{"m": "\xff\xfeF\x000\x00 \x001\x00\n\x00", "t": toas}), "m+t[]"},
		"one, then the next": {open(files{"a.tim": toas}, files{"b.par": par("J1")}), "b.par+a.tim[]"},
		"a new model":        {open(pair, files{"b.par": par("J1")}), "b.par+a.tim[]"},
		"another's model":    {open(pair, files{"b.par": par("J2")}), "b.par+[]"},
		"new TOAs":           {open(pair, files{"b.tim": toas}), "a.par+b.tim[]"},
		"includes, flat":     {open(files{"a.par": par("J1"), "all.tim": including["all.tim"], "b.tim": toas}), "a.par+all.tim[tims/b.tim]"},
		"includes, later":    {open(including, files{"b.tim": toas}), "a.par+all.tim[tims/b.tim]"},
		"an include cycle":   {open(files{"a.par": par("J1"), "a.tim": "INCLUDE b.tim", "b.tim": "INCLUDE a.tim"}), "a.par+a.tim[b.tim]"},
		"a zip": {
			open(files{"x.zip": zipped(t, files{"d/a.par": par("J1"), "d/a.tim": toas, "__MACOSX/d/._a.tim": "\x00", "d/README": "Hello"})}),
			"d/a.par+d/a.tim[] Not used: d/README.",
		},
		"a data release": {
			open(files{"par/x.par": par("J0437-4715"), "par/y.par": par("J1909-3744"), "tim/J1909-3744_all.tim": toas, "tim/J0437-4715_all.tim": toas}),
			"par/x.par+tim/J0437-4715_all.tim[] par/y.par+tim/J1909-3744_all.tim[]",
		},
		"a table of results": {open(files{"a.par": par("J1"), "a.tim": toas, "fit.tsv": "F0\t1\t2\n"}), "a.par+a.tim[] Not used: fit.tsv."},
		"tables":             {open(pair, files{"c/pks": "# UTC(PKS) UTC(GPS)\n", "lnxp.436": jpl}), "a.par+a.tim[] Now using pks.clk and lnxp.436."},
		"two tim files":      {open(files{"a.tim": toas, "b.tim": toas}), "it is not clear which of these files belong together; open one par file with one tim file"},
		"nothing useful":     {open(files{"a.png": "\x89PNG\x00"}), "found no par file, tim file, archive, record, clock table or ephemeris in that"},
		"a broken zip":       {open(files{"x.zip": "PK\x03\x04oops"}), "x.zip: zip: not a valid zip file"},
	} {
		if c.got != c.want {
			t.Errorf("%s: got %q, want %q", what, c.got, c.want)
		}
	}
}

func TestRefusesAZipThatUnpacksTooFar(t *testing.T) {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	if _, err := archive.CreateRaw(&zip.FileHeader{Name: "big.tim", UncompressedSize64: maxUnpackedBytes + 1}); err != nil {
		t.Fatal(err)
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	if got := open(files{"x.zip": packed.String()}); !strings.Contains(got, "more than 512 MB") {
		t.Error(got)
	}
}
