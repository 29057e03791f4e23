package site

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"tactus/internal/dev/fixture"
)

func assemble(t *testing.T, program string) Site {
	parts := Program{Packed: []byte(program), Toolbox: []byte(program + ", with tools"), Player: []byte(program + ", scenes")}
	s, err := Assemble(os.DirFS("../../assets"), parts)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestEveryReferenceIsThereAndStoredOffline(t *testing.T) {
	s := assemble(t, "one")
	referenced := map[string]bool{}
	for name, data := range s {
		if strings.Contains(name, "/listing.") {
			data = fixture.Must(unpack(data))(t)
		} else if strings.HasSuffix(name, ".bin") || name == "sw.js" {
			continue
		}
		for _, url := range regexp.MustCompile(`files/[\w.-]+`).FindAll(data, -1) {
			referenced[string(url)] = true
		}
	}
	for name := range referenced {
		if s[name] == nil || !bytes.Contains(s["sw.js"], []byte(name)) {
			t.Errorf("%s is missing from the site, or from the service worker", name)
		}
	}
	for name := range s {
		if strings.HasPrefix(name, hashedDir) && !referenced[name] {
			t.Errorf("nothing refers to %s", name)
		}
	}
}

func TestFirstFilesAreTheExamplesOwn(t *testing.T) {
	var list []byte
	for name, data := range assemble(t, "one") {
		if strings.Contains(name, "/loader.") {
			list = regexp.MustCompile(`"firstFiles":\[.*?]`).Find(data)
		}
	}
	for name, wanted := range map[string]bool{"j1614-2230-tim": true, "gbt2gps": true, "de440-53296": true, "de421": false, "ao2gps": false} {
		if bytes.Contains(list, []byte(name)) != wanted {
			t.Errorf("whether %s is among the first files should be %t: %s", name, wanted, list)
		}
	}
}

func TestANewProgramSharesNoNameWithOtherContent(t *testing.T) {
	old, next := assemble(t, "one"), assemble(t, "two")
	for name, data := range next {
		fixed := name == "index.html" || name == "sw.js"
		if same := bytes.Equal(data, old[name]); old[name] != nil && same == fixed {
			t.Errorf("%s: unchanged is %v", name, same)
		}
	}
}

func TestWriteReplacesOnlyASite(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "site")
	next := assemble(t, "two")
	for _, s := range []Site{assemble(t, "one"), next} {
		if err := s.Write(dir); err != nil {
			t.Fatal(err)
		}
	}
	if programs, _ := filepath.Glob(filepath.Join(dir, "files", "tactus.*")); len(programs) != 1 {
		t.Errorf("the folder has the programs %v", programs)
	}
	if err := next.Write(filepath.Dir(dir)); err == nil {
		t.Error("wrote into a folder that holds something else")
	}
}

func TestCompactingKeepsTheMeaning(t *testing.T) {
	style := "/* a\n note */\n.a :hover {\n  margin: calc(1px + 2px);\n}\n"
	if got := string(compactStyle([]byte(style))); got != "\n.a :hover{margin: calc(1px + 2px);}" {
		t.Errorf("the style became %q", got)
	}
	script := "// Licence.\n\nif (a) {\n  // a note\n  get(\"https://b\")\n\n}\n"
	if got := string(compactScript([]byte(script))); got != "// Licence.\nif (a) {\nget(\"https://b\")\n}\n" {
		t.Errorf("the script became %q", got)
	}
}
