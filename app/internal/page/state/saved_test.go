package state

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"

	"tactus/app/internal/page/storage"
	"tactus/app/internal/protocol"
	"tactus/internal/dev/fixture"
)

// sample is a store that holds the entries of a file in testdata.
type sample map[string]string

func (s sample) Read(prefix string) (map[string][]byte, error) {
	found := map[string][]byte{}
	for key, value := range s {
		if strings.HasPrefix(key, prefix) {
			found[key] = []byte(value)
		}
	}
	return found, nil
}

func (s sample) Write(_ []string, put map[string][]byte) error {
	for key, value := range put {
		s[key] = string(value)
	}
	return nil
}

func sampleSession(t *testing.T) *storage.Session {
	var store sample
	data, err := os.ReadFile("testdata/saved-work-v1.json")
	if err == nil {
		err = json.Unmarshal(data, &store)
	}
	if err != nil {
		t.Fatal(err)
	}
	session, err := (&storage.Sessions{Store: store}).Latest()
	if err != nil {
		t.Fatal(err)
	}
	return session
}

// TestSavedWorkOfVersion1 must pass for as long as users may have such work.
func TestSavedWorkOfVersion1(t *testing.T) {
	r := emptyRig(t)
	r.Start(sampleSession(t))
	r.settle()
	r.want("the TOAs", r.Summary().TOAs, "61")
	r.want("the wraps", r.Summary().Wrapped, "Phase wraps")
	r.want("the status", r.Summary().Status, "1 correction switched off")
	r.want("the JUMP's label", r.row("JUMP#1").Label, "JUMP -jump1 1")
	r.want("the JUMP's value before the fit", r.row("JUMP#1").Before, "Before the fit: 0")
	r.want("the tim file's JUMP flags", strings.Count(r.export("tim"), "-jump1 1"), 10)
	r.want("the clock table", len(r.Work().Tables.Clocks), 1)
	r.want("the axis", r.Settings().Axis, protocol.Year)
	r.want("the first year in view", r.Frame().X[0].Min, 2006.0)
	r.want("the next redo", r.History().Redone().Now().Action, "untick DM")
}

// The sample's TOAs are from 1,550 to 2,212 MHz.
func TestBandsThatWereHiddenInVersion1StayHidden(t *testing.T) {
	r, session := emptyRig(t), sampleSession(t)
	session.View = []byte(`{"settings":{"colour":"freq","hidden":["1000–1700 MHz","Below 500 MHz"]}}`)
	r.Start(session)
	r.settle()
	c := r.Chart()
	r.want("the hidden bands", strings.Join(c.Settings.Hidden, ", "), "1550–1762 MHz")
	r.want("the TOA at 1,724 MHz being shown", c.Shows(0, 3), false)
	r.ToggleGroup(c.Settings.Hidden[0], false)
	r.settle()
	r.want("the bands that are hidden after a click", len(r.Chart().Settings.Hidden), 0)
}

// Version 1 put the 16 values 0, 10, … 150 in six ranges, whose tops were 20, 50, 70, 100, 120 and 150.
func TestRangesThatWereHiddenInVersion1StayHidden(t *testing.T) {
	toas := "FORMAT 1\n"
	for i := range 16 {
		toas += fmt.Sprintf("a 1400 %d 1 @ -snr %d\n", 55000+i, 10*i)
	}
	session := openRig(t, fixture.ClockworkPar, toas).Session()
	session.View = []byte(`{"settings":{"colour":"-snr","hidden":["0.00 to 20.0","70.0 to 100"]}}`)
	r := emptyRig(t)
	r.Start(&session)
	r.settle()
	c := r.Chart()
	r.want("the hidden values", strings.Join(c.Settings.Hidden, " "), "0 10 20 80 90 100")
	r.want("the TOA with 70 being shown", c.Shows(0, 7), true)
	r.want("the TOA with 80 being shown", c.Shows(0, 8), false)
	r.ToggleGroup("80", false)
	r.settle()
	r.want("the hidden values after a click", strings.Join(r.Chart().Settings.Hidden, " "), "0 10 20 90 100")
}

func TestSavedViewOfVersion2(t *testing.T) {
	r, session := emptyRig(t), sampleSession(t)
	session.View = fixture.Must(os.ReadFile("testdata/saved-view-v2.json"))(t)
	r.Start(session)
	r.settle()
	c := r.Chart()
	r.want("the y axis", c.Panels[0].Y.Label, "Uncertainty")
	r.want("its range", r.Limits(Up), Limits{"10", "100", "µs", true})
	r.want("the second panel", c.Panels[1].Y.Unit, "s")
	r.want("the switches", c.Panels[0].Y.Log && c.Histogram && c.Settings.SystemJumps, true)
	r.want("the rms after the first step", r.Steps()[len(r.Steps())-1].RMS, "33.33 µs")
}
