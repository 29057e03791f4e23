package lsq

import (
	"math"
	"testing"

	"tactus/engine/dd"
	"tactus/engine/internal/earth"
	"tactus/engine/internal/geometry"
	"tactus/engine/internal/model"
	"tactus/engine/par"
	"tactus/engine/tim"
)

// A fit recovers from wrong partials at its first step, so no result would show a fault in the recording.
func TestARecordingKeepsEachTOAsPartials(t *testing.T) {
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	file, err := par.Parse("a.par", []byte("F0 100 1\nPEPOCH 55000\n"))
	check(err)
	set, err := model.Catalogue().Read(file)
	check(err)
	days := []float64{1, 2, 5}
	var toas []model.TOA
	for i, day := range days {
		toas = append(toas, model.TOA{
			Source: &tim.TOA{Err: 1}, Index: i, Time: dd.NewMJD(55000, day),
			Site: &earth.Site{Barycentre: true}, Point: &geometry.Point{},
		})
	}
	data, err := model.Bind(t.Context(), set, &tim.File{}, toas, nil, model.Choices{}, nil)
	check(err)
	system, err := NewSystem(data, []int{set.Slot(model.F, 0)})
	check(err)
	recorded, err := system.record(&State{Values: set.Values(), Pulses: make([]dd.Float, len(days))})
	check(err)
	if recorded == nil {
		t.Fatal("nothing was recorded")
	}
	for i, day := range days {
		row := system.newRow()
		recorded.time(i, row)
		if want := day * 86400 / 100; math.Abs(row[1]-want) > 1e-9 { // t/F0
			t.Errorf("TOA %d has the derivative %g by F0; want %g", i, row[1], want)
		}
	}
}
