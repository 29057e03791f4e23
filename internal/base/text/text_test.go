package text

import (
	"testing"

	"golang.org/x/text/encoding/charmap"
)

func TestWindows1252(t *testing.T) {
	for b := range 256 {
		if got, want := fromWindows1252([]byte{byte(b)}), string(charmap.Windows1252.DecodeByte(byte(b))); got != want {
			t.Errorf("byte %#x is %q; want %q", b, got, want)
		}
	}
}

func TestClosest(t *testing.T) {
	names := []string{"PEPOCH", "POSEPOCH", "PX", "PB", "DM", "F0", "BPJEP_1", "GLF0_1", "TNDMAmp", "DE603HBA", "DILATEFREQ"}
	for word, want := range map[string]string{
		"pepohc": "PEPOCH", "POSEPCH": "POSEPOCH", "DN": "DM", "MD": "DM", "EPOCH": "PEPOCH", "FO": "F0",
		"DIALATEFREK": "DILATEFREQ", "DE603HAB": "DE603HBA",
		"Q": "", "": "", "SINI": "", "PY": "", "CM": "", "SWEPOCH": "", "PWEP_1": "", "PWF0_1": "", "TNGWAMP": "",
		"IE613HBA": "", "DE609HBA": "",
	} {
		if got := Closest(word, names); got != want {
			t.Errorf("Closest(%q) = %q; want %q", word, got, want)
		}
	}
}
