package state

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"tactus/app/internal/protocol"
	"tactus/app/internal/residualplot"
)

func TestActionsWaitTheirTurn(t *testing.T) {
	r := newRig(t)
	r.Tap(r.at(0))
	r.SetFree(false, "DM")
	r.Delete()
	r.Fit()
	r.SetValue("F1", "0")
	r.Undo()
	r.settle()
	r.want("the TOAs", r.Summary().TOAs, "61")
	r.want("the status", strings.HasPrefix(r.Summary().Status, "4 parameters fitted"), true)
	r.want("DM's shift", r.row("DM").Shift, "")
	r.want("the next redo", r.History().Redone().Now().Action, "change F1")
}

func TestEverythingUndoes(t *testing.T) {
	r := newRig(t)
	late := func() { r.selectTOAs(func(toa int) bool { return toa > 40 }) }
	page := func(file int) Excerpt { return r.Excerpt(r.FileNames()[file], 1) }
	actions := []func(){
		func() { r.DeleteAt(r.at(3)) },
		func() { late(); r.Wrap(1) },
		r.Unwrap,
		func() { late(); r.Jump() },
		r.Fit,
		func() { late(); r.FitSelection() },
		func() { r.WidenRange(false) },
		r.ClearRange,
		r.RestoreAll,
		r.ToggleWeights,
		func() { r.AddParameter("PMRA 300 1", func(error) {}) },
		func() { r.RemoveParameter("F1") },
		func() { r.Switch(protocol.Correction{Name: "ism"}, false) },
		func() { r.Rewrite(page(0), page(0).Text+"\nPX 900") },
		func() {
			r.Rewrite(page(1), "C "+page(1).Text[strings.LastIndex(page(1).Text, "\n")+1:]+"\n"+page(1).Text)
		},
		r.Reset,
		func() { r.OpenExample("J1614-2230", true) },
		func() { r.Close(r.Pulsar().ID) },
	}
	snapshot := func() string {
		return r.export("par") + r.export("tim") + r.Summary().RMS + strconv.Itoa(len(r.Chart().Panels))
	}
	var before []string
	for i, action := range actions {
		before = append(before, snapshot())
		action()
		if r.settle(); snapshot() == before[i] {
			t.Errorf("action %d changed nothing", i)
		}
	}
	for _, want := range slices.Backward(before) {
		action := r.History().Now().Action
		r.Undo()
		if r.settle(); snapshot() != want {
			t.Errorf("undoing %q does not give what was there before", action)
		}
	}
}

// TestConnectingPhase slips F0 so that the later TOAs wrap, and mends that as a user of plk would.
func TestConnectingPhase(t *testing.T) {
	r := newRig(t)
	good, rms := r.row("F0"), r.Summary().RMS
	mjds := r.Result().TOAs.MJD
	f0, _ := strconv.ParseFloat(good.Value, 64)
	turnsOver := func(toa int) float64 { return 0.8 * (mjds[toa] - mjds[0]) / (slices.Max(mjds) - mjds[0]) }
	r.SetValue("F0", strconv.FormatFloat(f0+0.8/((slices.Max(mjds)-mjds[0])*86400), 'f', -1, 64))
	r.settle()
	r.selectTOAs(func(toa int) bool { return turnsOver(toa) > 0.5 })
	r.Wrap(1)
	r.settle()
	wrapped := slices.Clone(r.Result().TOAs.Y)

	r.Fit()
	r.settle()
	r.want("F0", r.row("F0").Short, good.Short)
	r.want("the rms", r.Summary().RMS, rms)
	r.want("the note of wraps", r.Summary().Wrapped, "")
	r.want("the warnings", len(r.Problems(Serious|Cautions)), 0)
	r.want("the notes: that the fit is unweighted", len(r.Problems(Notes)), 1)
	r.worker.died("so that nothing is cached")
	r.Show(func(s *residualplot.Settings) { s.Residual = protocol.PreFit })
	r.settle()
	if !slices.Equal(r.Result().TOAs.Y, wrapped) {
		t.Error("the pre-fit residuals should still have the wraps")
	}
}

func TestWrappingTwiceTakesTheSameTOAs(t *testing.T) {
	for how, point := range map[string]func(*rig){
		"the keys":    func(r *rig) { r.Step(1, false); r.Step(30, false) },
		"the pointer": func(r *rig) { p := r.at(30); p.X += 2; r.Hover(p) },
	} {
		r := newRig(t)
		point(r)
		for _, turns := range []int{1, -1} {
			r.Wrap(turns)
			r.settle()
			r.want("with "+how+", whether there are wraps", r.Summary().Wrapped != "", turns > 0)
		}
	}
}

func TestComponentsAddUpToTheFit(t *testing.T) {
	r := newRig(t)
	post := r.Result().TOAs.Y
	r.Show(func(s *residualplot.Settings) { s.Components = true })
	r.settle()
	result := r.Result()
	r.want("the largest component", result.Components[1].Label, "RAJ")
	for toa, pre := range result.TOAs.Y {
		sum := 0.0
		for _, part := range result.Components[1:] {
			sum += part.Y[toa]
		}
		if whole := result.Components[0].Y[toa]; math.Abs(pre-post[toa]-whole) > 1e-12 || math.Abs(whole-sum) > 1e-8 {
			t.Fatalf("TOA %d moved by %g s, but the whole is %g and its parts make %g", toa, pre-post[toa], whole, sum)
		}
	}
}

func TestComponentsThatCancelAreOneCurve(t *testing.T) {
	r := emptyRig(t)
	r.OpenExample("B1855+09", false)
	r.Show(func(s *residualplot.Settings) { s.Components = true })
	r.settle()
	if y := r.Frame().Y[0]; y.Max > 50e-6 { // OM and T0 each move the TOAs by 300 µs
		t.Errorf("the axis reaches %g s", y.Max)
	}
}

func TestAdviceSuitsThePage(t *testing.T) {
	r := newRig(t)
	r.SetValue("CLK", "TT(BIPM2099)")
	r.settle()
	warnings := r.Problems(Warnings)
	if len(warnings) != 1 || !strings.Contains(warnings[0].Text, "BIPM2099") || strings.Contains(warnings[0].Text, "tactus data") {
		t.Errorf("the warnings are %v", warnings)
	}
}

func TestSpreadGrowsPastTheLastTOA(t *testing.T) {
	r := newRig(t)
	r.Show(func(s *residualplot.Settings) { s.Axis, s.Spread = protocol.Frequency, true })
	r.settle()
	spread, last := r.Result().Spread, slices.Max(r.Result().TOAs.MJD)
	r.want("the axis", r.Settings().Axis, protocol.MJD)
	end := len(spread.X) - 1
	if r.Frame().X[0].Max < last+100 || spread.X[end] < r.Frame().X[0].Max || spread.Sigma[end] < 3*spread.Sigma[end/3] {
		t.Errorf("the axis ends at %g, and the spread at %g with %g s", r.Frame().X[0].Max, spread.X[end], spread.Sigma[end])
	}
}

func TestDeletionsOutlastABrokenTimFile(t *testing.T) {
	r := newRig(t)
	r.DeleteAt(r.at(0))
	r.settle()
	file := r.FileNames()[1]
	page := r.Excerpt(file, 1)
	r.Rewrite(page, "INCLUDE missing.tim\n"+page.Text)
	r.settle()
	problems := r.Problems(Errors)
	r.want("the state", r.Placeholder().Title, "1 problem to mend")
	r.want("the place", problems[0].Pos.String(), file+":1")
	r.Rewrite(r.Excerpt(file, 1), "C mended\n\n"+page.Text)
	r.settle()
	r.want("the first TOA's status", r.Result().TOAs.Status[0], protocol.Deleted)
	r.want("the TOAs", r.Summary().TOAs, "61")
}

func TestAddingParameters(t *testing.T) {
	r := newRig(t)
	var catalogue []protocol.Declaration
	r.Addable(func(all []protocol.Declaration) { catalogue = all })
	r.settle()
	for query, want := range map[string]string{"f2": "F2 0 1", "parallax": "PX 0 1", "glitch phase": "GLPH_1 0 1"} {
		r.want("the first line for "+query, Search(catalogue, query)[0].Line, want)
	}
	for line, want := range map[string]string{"PMRAA 1": "did you mean PMRA", "PX one": "one", "F0 3": "F0", "": "no parameter"} {
		var got error
		r.AddParameter(line, func(err error) { got = err })
		if r.settle(); got == nil || !strings.Contains(got.Error(), want) {
			t.Errorf("adding %q gave %v, want a word of %q", line, got, want)
		}
	}
	r.want("undo", r.History().CanUndo(), false)
}

func TestCancelLeavesTheWorkAsItWas(t *testing.T) {
	r := newRig(t)
	step := r.History().Now()
	r.Fit()
	r.SetValue("DM", "1")
	r.Cancel()
	r.settle()
	r.want("the step", r.History().Now(), step)
	r.DeleteAt(r.at(0))
	r.settle()
	r.want("the TOAs", r.Summary().TOAs, "61")
}

func TestPages(t *testing.T) {
	r := emptyRig(t)
	r.OpenFiles(map[string][]byte{"a.tim": []byte(strings.Repeat("C old\r\n", 2*ExcerptLines+1))}, false)
	r.settle()
	middle := r.Excerpt("a.tim", ExcerptLines+7)
	r.want("the first line", middle.First, ExcerptLines+1)
	r.want("the lines", strings.Count(middle.Text, "C old"), ExcerptLines)
	r.Rewrite(middle, "C new")
	r.settle()
	r.want("the last page", r.Excerpt("a.tim", 9999), Excerpt{middle.Pulsar, "a.tim", ExcerptLines + 1, ExcerptLines + 2, "C new\nC old"})
}
