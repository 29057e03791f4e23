package class

import (
	"archive/zip"
	"bytes"
	"os"
	"path"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"unicode/utf8"

	"github.com/google/go-cmp/cmp"

	"tactus/app/internal/document"
	"tactus/app/internal/worker/teaching/link"
	"tactus/engine/tim"
)

// TestAClassOfVersion1 must pass for as long as a browser may hold one. Never write its sample anew.
func TestAClassOfVersion1(t *testing.T) {
	stored, err := os.ReadFile("testdata/class-v1.json")
	if err != nil {
		t.Fatal(err)
	}
	c, err := Read(string(stored))
	want := Class{1, "Astro 301", "medium", []string{"glitch", "planet"}, "Ada Lovelace\n\nZoë  O’Neil\n", true}
	if diff := cmp.Diff(want, c); err != nil || diff != "" {
		t.Fatal(err, diff)
	}
	if roster, err := c.Roster(); !slices.Equal(roster, Roster{"Ada Lovelace", "Zoë O’Neil"}) {
		t.Errorf("the roster is %q: %v", roster, err)
	}
	for stored, want := range map[string]string{`{"version":2,"seed":7}`: "newer", `{"version":1,`: "damaged", `{}`: "damaged"} {
		if _, err := Read(stored); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v", stored, err)
		}
	}
}

func TestTheLikeliestName(t *testing.T) {
	if utf8.RuneCountInString(accented) != len(bare) {
		t.Fatal("the accented letters do not pair with the bare ones")
	}
	roster := Roster{"Ada Lovelace", "Zoë O’Neil", "Li Wei", "Li Na", "José García-Núñez", "王芳", "Group 1"}
	for typed, want := range map[string]string{
		"Ada Lovlace": "Ada Lovelace", "Lovelace, Ada": "Ada Lovelace", "ada": "Ada Lovelace",
		"Ada King Lovelace": "Ada Lovelace", "Zoe O'Neil": "Zoë O’Neil", "Zoe\u0308 ONeil": "Zoë O’Neil",
		"jose garcia nunez": "José García-Núñez", "Li": "", "Grace Hopper": "", "李娜": "", "?": "", "Group 2": "",
	} {
		if got := roster.Likeliest(typed); got != want {
			t.Errorf("%q is taken for %q, want %q", typed, got, want)
		}
	}
}

func zipped(t testing.TB, files map[string]string) string {
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	for name, content := range files {
		member, err := w.CreateHeader(&zip.FileHeader{Name: name}) // not compressed, so that it can be damaged
		if err != nil {
			t.Fatal(err)
		}
		member.Write([]byte(content))
	}
	w.Close()
	return archive.String()
}

func isWork(name string, _ []byte) bool { return path.Ext(name) == ".tactus" }

func linkTo(work string) string {
	return "https://example.org/t/#" + link.Link{Work: []byte(work)}.String()
}

func TestCollect(t *testing.T) {
	long := linkTo("broken by mail")
	course := zipped(t, map[string]string{
		"ada/work.tactus": "ada", "bob/work.tactus": "intact", "__MACOSX/ada/._work.tactus": "clutter",
		"cy/own.zip":         zipped(t, map[string]string{"work.tactus": "cy"}),
		"di/onlinetext.html": `<p><a href="` + linkTo("di") + `">` + linkTo("di") + `</a></p>`,
	})
	files := map[string][]byte{
		"course.zip": []byte(strings.Replace(course, "intact", "broken", 1)),
		"cut.zip":    []byte(course[:100]),
		"essay.pdf":  []byte("%PDF\x00\xff"),
		"mail.txt": []byte("> " + long[:50] + "\r\n> " + long[50:70] + "\r\n> " + long[70:] + "\r\nThanks\r\n" +
			linkTo("cut short")[:60] + "\n" + linkTo("last") + "."),
	}
	got := map[string]string{}
	for _, piece := range Collect(files, isWork) {
		got[piece.Source] = string(piece.Work)
		if piece.Err != nil {
			got[piece.Source] = "refused"
		}
	}
	want := map[string]string{
		"course.zip/ada/work.tactus": "ada", "course.zip/bob/work.tactus": "refused",
		"course.zip/cy/own.zip/work.tactus": "cy", "course.zip/di/onlinetext.html": "di",
		"cut.zip": "refused", "essay.pdf": "refused",
		"mail.txt, link 1": "broken by mail", "mail.txt, link 2": "refused", "mail.txt, link 3": "last",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestLinksAreFoundHoweverATextWasSaved(t *testing.T) {
	plain := "Zoë:\n" + linkTo("a") + "\n\nBob:\n" + linkTo("b")
	wide := []byte{0xff, 0xfe}
	for _, r := range plain {
		wide = append(wide, byte(r), byte(r>>8))
	}
	for how, data := range map[string]string{
		"CRLF": strings.ReplaceAll(plain, "\n", "\r\n"), "BOM": "\ufeff" + plain, "UTF-16": string(wide),
		"Latin-1": strings.Replace(plain, "ë", "\xeb", 1), "one line": strings.ReplaceAll(plain, "\n", "\t"),
	} {
		var got string
		for _, piece := range Collect(map[string][]byte{"links.txt": []byte(data)}, isWork) {
			got += string(piece.Work)
		}
		if got != "ab" {
			t.Errorf("%s gives %q", how, got)
		}
	}
}

func FuzzCollect(f *testing.F) {
	f.Add([]byte(linkTo("a") + "\n" + linkTo("b")))
	f.Add([]byte(zipped(f, map[string]string{"a.txt": linkTo("a")})))
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, piece := range Collect(map[string][]byte{"a.txt": data, "a.zip": data}, isWork) {
			if piece.Err != nil && piece.Work != nil || !strings.HasPrefix(piece.Source, "a.") {
				t.Errorf("%q gives %+v", data, piece)
			}
		}
	})
}

func TestCompare(t *testing.T) {
	const given = "FORMAT 1\na 800 57000.5 10 coe -pn 1\na 1400 57000.5 10 coe -pn 2\na 800 57001.5 10 coe -pn 3\n"
	read := func(text string) *tim.File {
		file, err := tim.Read(fstest.MapFS{"a.tim": {Data: []byte(text)}}, "a.tim")
		if err != nil {
			t.Fatal(err)
		}
		return file
	}
	const last = "a 800 57001.5 10 coe -pn 3\n"
	for _, c := range []struct {
		last, want string
		mark       document.Mark
	}{
		{last, "no", document.Mark{}},
		{"# a note\nb   800.0 57001.500 10.0 coe -pn 3 -be mine\n", "no", document.Mark{}},
		{"PHASE 1\n" + last, "no", document.Mark{Turns: 1}},
		{"", "yes: 1 removed", document.Mark{Deleted: true}},
		{last + last, "yes: 1 added", document.Mark{}},
		{"a 800 57001.500000000001 10 coe -pn 3\n", "yes: 1 changed", document.Mark{}},
		{"a 800 57001.5 99 coe -pn 3\n", "yes: 1 changed", document.Mark{}},
		{"a 800 57001.5 10 coe -pn 4\n", "yes: 1 changed", document.Mark{}},
		{"a 800 57001.5 10 coe -pn 3 -padd 0.1\n", "yes: 1 changed", document.Mark{}},
		{"TIME 0.001\n" + last, "yes: 1 changed", document.Mark{}},
		{"EFAC 9\n" + last, "yes: 1 changed", document.Mark{}},
		{"a 900 57001.5 10 coe -pn 3\n", "yes: 1 added, 1 removed", document.Mark{Deleted: true}},
	} {
		// A line above moves the student's mark on the first TOA to line 3.
		own := read("# mine\n" + strings.Replace(given, last, c.last, 1))
		deleted := document.Mark{Deleted: true}
		edits, carried := Compare(read(given), own, document.Marks{"a.tim": {{First: 3, Last: 3, Mark: deleted}}})
		got := []document.Mark{carried.At("a.tim", 2), carried.At("a.tim", 3), carried.At("a.tim", 4)}
		if edits.String() != c.want || !slices.Equal(got, []document.Mark{deleted, {}, c.mark}) {
			t.Errorf("%q gives %q and %+v", c.last, edits, got)
		}
	}
}
