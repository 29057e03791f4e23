package state

import (
	"bytes"
	"strings"
	"testing"

	"tactus/app/internal/protocol"
	"tactus/internal/dev/fixture"
)

// dropArchives drops some of the example's archives, and other files given as names and contents.
func (r *rig) dropArchives(first, end int, others ...string) {
	names, contents := fixture.ExampleArchives(r.t)
	handles, files := map[string]protocol.Handle{}, map[string][]byte{}
	for _, name := range names[first:end] {
		handles[name] = bytes.NewReader(contents[name])
	}
	for i := 0; i < len(others); i += 2 {
		if content := []byte(others[i+1]); protocol.IsObservation(others[i], content) {
			handles[others[i]] = bytes.NewReader(content)
		} else {
			files[others[i]] = content
		}
	}
	r.OpenObservations(files, handles, false)
	for len(r.pending) > 0 { // settle would fail on a warning
		r.deliverOne()
	}
}

// noticeHas checks the notice, and dismisses it.
func (r *rig) noticeHas(want string) {
	r.t.Helper()
	if r.Notice == nil || !strings.Contains(r.Notice.Text, want) {
		r.t.Errorf("the notice is %+v, want %q", r.Notice, want)
	}
	r.Notice = nil
}

// profileTitle selects a TOA, and returns the title of the profile that is shown, if one is.
func (r *rig) profileTitle(toa int) string {
	r.settle()
	r.selectTOAs(func(i int) bool { return i == toa })
	r.Profile(false)
	r.settle()
	if nodes := r.Profile(false).Nodes; len(nodes) == 2 && nodes[1].Tag == "svg" {
		return nodes[0].Text
	}
	return ""
}

func TestArchivesOpenAndThenJoinInOneStep(t *testing.T) {
	r := newRig(t) // of another pulsar
	r.dropArchives(0, 10)
	r.want("the pulsar", r.Pulsar().Name(), "J1520+2115")
	r.want("the pulsars", len(r.Work().Pulsars), 1)
	r.want("the TOAs", len(r.Result().TOAs.Y), 30)
	par := r.Pulsar().Par

	r = r.reloaded()
	r.settle()
	r.dropArchives(10, 16, "cut.fits", "SIMPLE  =", "notes.txt", "a clear night")
	r.noticeHas("cut.fits: left out")
	r.want("the step", r.History().Now().Action, "add 18 TOAs")
	r.want("the TOAs", len(r.Result().TOAs.Y), 48)
	r.want("the model, which needs no JUMP", r.Pulsar().Par, par)
	names, _ := fixture.ExampleArchives(t)
	for _, toa := range []int{0, 47} {
		r.want("the profile's name", strings.HasPrefix(r.profileTitle(toa), names[toa/3]+", S/N "), true)
	}
	r.Fit()
	r.settle()
	if rms := r.Result().Stats.RMS; rms > 10e-6 { // a second template would put a step in the residuals
		t.Errorf("the rms is %g s", rms)
	}
	r.Undo()
	r.Undo()
	r.settle()
	r.want("the TOAs after undoing", len(r.Result().TOAs.Y), 30)
}

func TestArchivesBesideOtherTOAs(t *testing.T) {
	const par = "PSR B1518+21\nRAJ 15:20:31.412\nDECJ +21:15:08.3\nF0 137.1828459 1\nPEPOCH 57250\nDM 24.6\n"
	const tim = "FORMAT 1\nold 1400 57000.5 1 gbt\nold 1400 57001.5 1 gbt\n"
	r := emptyRig(t)
	r.dropArchives(0, 2, "a.par", par, "a.tim", tim)
	r.want("the steps", len(r.History().Steps), 1)
	r.want("the TOAs", len(r.Result().TOAs.Y), 8)
	r.want("the profile of an old TOA", r.profileTitle(0), "")
	r.dropArchives(2, 4)
	r.want("the JUMPs", strings.Count(r.Pulsar().Par, "JUMP -tmplt J1520+2115-"), 1)

	r = emptyRig(t)
	r.dropArchives(0, 2, "a.par", par, "a.tim", tim, "pulse.gauss", "phas1 = 0\nfwhm1 = 0.05\nampl1 = 1\n")
	r.dropArchives(2, 4)
	r.noticeHas("The template is pulse.gauss")
	r.want("the model", r.Pulsar().Par, par)
}

func TestObservationsThatGiveNoTOAsChangeNothing(t *testing.T) {
	r := newRig(t)
	before := r.Pulsar()
	r.dropArchives(0, 0, "timer.ar", "\x00\x01")
	r.noticeHas("pam -a PSRFITS")

	names, contents := fixture.ExampleArchives(t)
	r.dropArchives(0, 0, "events.fits", strings.Replace(string(contents[names[0]]), "'SUBINT  '", "'EVENTS  '", 1))
	r.want("the tool", r.Tools.Name, "photons")
	r.want("its file", r.Tools.panel("photons").Settings["events"], "photons events/events.fits")
	r.want("the pulsar", r.Pulsar(), before)
	r.want("the steps", len(r.History().Steps), 1)

	r.dropArchives(0, 0, "timer.ar", "\x00\x01", "b.par", "PSR other\nF0 1\nPEPOCH 55000\n")
	r.noticeHas("No TOAs were added")
	r.want("the pulsar that came with it", r.Pulsar().Name(), "other")
}

func TestTheExampleOfArchives(t *testing.T) {
	r := newRig(t)
	r.OpenExample("J1520+2115", true)
	r.settle()
	r.want("the pulsars", len(r.Work().Pulsars), 2)
	r.want("the TOAs", len(r.Result().TOAs.Y), 48)
}

func TestTheToolAddsTOAs(t *testing.T) {
	names, contents := fixture.ExampleArchives(t)
	r := emptyRig(t)
	r.dropArchives(0, 1)
	r.openTool("toas", "bands=2")
	r.pick("archives", names[1], string(contents[names[1]]))
	r.toolSays("status", "waits for you")
	r.useTool(protocol.ToolRun)
	r.useTool("step 0")
	r.want("the TOAs", len(r.Result().TOAs.Y), 3+6)
	r.want("the archive of the last profile", strings.HasPrefix(r.profileTitle(8), names[1]), true)
	r.want("the archive of the first", strings.HasPrefix(r.profileTitle(0), names[0]), true)
}

func TestTheToolsTemplateServesForLaterArchives(t *testing.T) {
	names, contents := fixture.ExampleArchives(t)
	r := emptyRig(t)
	r.openTool("toas")
	r.pick("archives", names[0], string(contents[names[0]]))
	r.useTool(protocol.ToolRun)
	r.useTool("step 1")
	r.dropArchives(1, 2)
	r.settle()

	dropped := emptyRig(t)
	dropped.dropArchives(0, 1)
	dropped.dropArchives(1, 2)
	dropped.settle()
	r.want("the TOAs", r.export("tim"), dropped.export("tim"))
	r.want("the first profile", r.profileTitle(0), dropped.profileTitle(0))
}
