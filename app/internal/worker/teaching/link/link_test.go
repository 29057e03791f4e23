package link

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"hash/crc32"
	"os"
	"reflect"
	"strings"
	"testing"
)

type sample struct {
	Fragment string
	Link     Link
}

func samples(t testing.TB) (all []sample) {
	data, err := os.ReadFile("testdata/links-v1.json")
	if err == nil {
		err = json.Unmarshal(data, &all)
	}
	if err != nil || len(all) == 0 {
		t.Fatal("no samples: ", err)
	}
	return all
}

// TestLinksOfVersion1 must pass for as long as users may have such links.
func TestLinksOfVersion1(t *testing.T) {
	for _, s := range samples(t) {
		if got, err := Parse(s.Fragment); err != nil || !reflect.DeepEqual(got, s.Link) {
			t.Errorf("%s gives %+v, %v; want %+v", s.Fragment, got, err, s.Link)
		}
	}
}

func TestAPayloadThatIsCutOrAlteredNeverOpensSomethingElse(t *testing.T) {
	for _, s := range samples(t) {
		if s.Link.Exercise == nil && s.Link.Work == nil {
			continue
		}
		for i := strings.LastIndex(s.Fragment, "/") + 1; i < len(s.Fragment); i++ {
			if _, err := Parse(s.Fragment[:i]); err != ErrDamaged {
				t.Fatalf("%s gives %v", s.Fragment[:i], err)
			}
			altered := s.Fragment[:i] + "Q" + s.Fragment[i+1:]
			if got, err := Parse(altered); err == nil && !reflect.DeepEqual(got, s.Link) {
				t.Fatalf("%s gives %+v", altered, got)
			}
		}
	}
}

func exercise(text string) string {
	return "v1/exercise/" + encoding.EncodeToString(binary.BigEndian.AppendUint32([]byte(text), crc32.ChecksumIEEE([]byte(text))))
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		fragment string
		want     error
	}{
		{"", ErrForeign},
		{"section-2", ErrForeign},
		{"v0/lesson/a", ErrForeign},
		{"v2/anything/at/all", ErrLater},
		{exercise(`{"key":"k","level":"easy","moons":2}`), ErrLater},
		{"v1", ErrDamaged},
		{"v1/lesson", ErrDamaged},
		{"v1/lesson/../x", ErrDamaged},
		{"v1/lesson/a/0", ErrDamaged},
		{"v1/lesson/a/2/3", ErrDamaged},
		{"v1/embed/embed", ErrDamaged},
		{"v1/embed/exhibit", ErrDamaged},
		{"v1/exhibit/a/2", ErrDamaged},
		{exercise(`{"level":"easy"}`), ErrDamaged},
		{exercise(`{"key":"k","level":"easy","student":"` + strings.Repeat("x", MaxName+1) + `"}`), ErrDamaged},
		{"v1/work/" + strings.Repeat("A", MaxLength), ErrTooLong},
		{Link{Work: bytes.Repeat([]byte(" "), MaxWork+1)}.String(), ErrTooLong},
	} {
		if _, err := Parse(c.fragment); !errors.Is(err, c.want) {
			t.Errorf("%.60s gives %v, want %v", c.fragment, err, c.want)
		}
	}
}

// FuzzParse also wraps its text as each kind of payload, since chance would never get past a checksum.
func FuzzParse(f *testing.F) {
	for _, s := range samples(f) {
		f.Add(s.Fragment)
	}
	f.Add(`{"key":"k","level":"easy","effects":["planet"],"student":"Ada"}`)
	f.Fuzz(func(t *testing.T, text string) {
		for _, fragment := range []string{text, exercise(text), "v1/work/" + encoding.EncodeToString([]byte(text))} {
			l, err := Parse(fragment)
			if err != nil {
				continue
			}
			written := l.String()
			again, err := Parse(written)
			if len(l.Work) > MaxWork || len(written) <= MaxLength && (err != nil || !reflect.DeepEqual(l, again)) {
				t.Errorf("%q gives %+v, which comes back as %+v, %v", fragment, l, again, err)
			}
		}
	})
}
