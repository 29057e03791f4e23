package state

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"slices"
	"strconv"
	"strings"
	"testing"

	"tactus/app/internal/document"
	"tactus/app/internal/page/storage"
	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/archives"
	"tactus/app/internal/worker/panels"
	"tactus/engine/tools"
	"tactus/internal/dev/fixture"
)

// offer has the toolbox know these tools alone. Its messages then come one at a time, as a browser's do.
func (r *rig) offer(offered ...tools.Tool) {
	spawn := r.client.Spawn
	r.client.Spawn = func(toolbox bool, receive func(protocol.Message), died func(string)) protocol.Worker {
		var w *worker
		w = spawn(toolbox, func(m protocol.Message) { w.later(func() { receive(m) }) }, died).(*worker)
		if toolbox {
			panels.Extend(w.server, offered, archives.ProfilesOf)
		}
		return w
	}
}

func (r *rig) deliverUntil(done func() bool) {
	r.t.Helper()
	for !done() {
		if len(r.pending) == 0 {
			r.t.Fatal("that never happened")
		}
		r.deliverOne()
	}
}

// reloaded returns a page that has started from what this one would store.
func (r *rig) reloaded(offered ...tools.Tool) *rig {
	r.t.Helper()
	store := sample{}
	if err := (&storage.Sessions{Store: store}).Save(r.Session(), someDay); err != nil {
		r.t.Fatal(err)
	}
	return resumed(r.t, store, offered...)
}

func resumed(t *testing.T, store sample, offered ...tools.Tool) *rig {
	t.Helper()
	r := emptyRig(t)
	if offered != nil {
		r.offer(offered...)
	}
	r.Start(fixture.Must((&storage.Sessions{Store: store}).Latest())(t))
	r.layOutTools()
	return r
}

// counter counts to 5, with a checkpoint and an interim report at each number.
var counter = tools.New(tools.Tool{
	Name: "counter", Needs: tools.OnePulsar, Slow: true,
	Options: []tools.Option{{Name: "checkpoint", Kind: tools.OutputFile, Start: "count.bin"}, {Name: "seed", Kind: tools.Integer}},
}, func(_ context.Context, in *tools.Input) (*tools.Report, error) {
	from := 0
	if saved, err := fs.ReadFile(in.Files, in.Text("checkpoint")); err == nil {
		from = int(saved[1])
	}
	report := func(n int) *tools.Report { return &tools.Report{Title: fmt.Sprintf("From %d to %d", from, n)} }
	for n := from + 1; n <= 5; n++ {
		in.Interim(func() *tools.Report { return report(n) })
		if err := in.Save(tools.File{Name: in.Text("checkpoint"), Content: string([]byte{0xff, byte(n)})}); err != nil {
			return nil, err
		}
	}
	return report(5), nil
})

func TestAStoppedRunKeepsItsInterimResultAndCarriesOn(t *testing.T) {
	r := newRig(t)
	r.offer(counter)
	r.openTool("counter")
	r.UseTool(protocol.ToolRun, nil)
	r.deliverUntil(func() bool {
		return slices.ContainsFunc(r.toolFileIDs(), func(id document.FileID) bool { return string(r.contents[id]) == "\xff\x03" })
	})
	_, _, busy := r.Busy()
	r.want("the bench being busy", busy, false)
	r.StopTool("counter")
	r.layOutTools()
	r.toolSays("findings", "From 0 to 1")
	r.toolSays("status", "unfinished. Carry on")

	r = r.reloaded(counter)
	r.toolSays("status", "unfinished. Carry on")
	r.useTool(protocol.ToolRun)
	r.toolSays("findings", "From 3 to 5")
	r.toolSays("status", "")
	r.want("the checkpoint", r.useTool("output 0"), "\xff\x05")

	r.openTool("counter", "seed=2")
	r.useTool(protocol.ToolRun)
	r.toolSays("findings", "From 0 to 5")
	r.want("the files kept", len(r.Tools.files), 1)
}

func TestASlowToolRunsOnBehindAnother(t *testing.T) {
	r := newRig(t)
	r.offer(counter, fixture.Must(tools.Find("stats"))(t))
	r.StartTool(protocol.ToolStart{Name: "counter", Run: true})
	r.LayOutTools(800, false)
	r.deliverUntil(r.Tools.Working)
	r.openTool("stats")
	r.toolSays("findings", "statistics")
	r.openTool("counter")
	r.toolSays("findings", "From 0 to 5")
}

func suggesting(name string, needs tools.Needs, steps ...tools.Step) tools.Tool {
	return tools.New(tools.Tool{Name: name, Needs: needs}, func(context.Context, *tools.Input) (*tools.Report, error) {
		return &tools.Report{Steps: steps, Next: []string{"counter", "absent"}}, nil
	})
}

func TestAToolsStepsCanBeUndone(t *testing.T) {
	const toas = "FORMAT 1\na 1400 54100.1 10 gbt\nb 1400 54100.2 10 gbt\n"
	r := newRig(t)
	before := r.Pulsar().Par
	noisy := before + "EFAC -tel gbt 2\n"
	r.offer(counter, suggesting("changes", tools.OnePulsar,
		tools.Step{Name: "Apply the noise model", Par: noisy},
		tools.Step{Name: "Add two TOAs", Tim: toas, AddsTOAs: true},
		tools.Step{Name: "Use two TOAs", Par: before, Tim: toas + "C alone\n"},
	), suggesting("orbit", tools.Nothing, tools.Step{Name: "Open it", Par: "PSRJ J0000+00\nF0 1\n"}))
	r.openTool("changes")
	r.toolSays("row products steps", "Use two TOAsGo on to counter")
	r.want("the buttons for an unknown tool", len(r.toolNodes("data-value", "absent")), 0)

	r.useTool("step 0")
	r.want("the model", r.Pulsar().Par, noisy)
	r.want("the step", r.History().Now().Action, "apply the noise model")
	r.toolSays("status", "Done: apply the noise model")
	r.useTool("step 1")
	r.useTool("step 1")
	r.want("the TOAs after adding twice", r.Result().Stats.Used, 64)
	r.useTool("step 2")
	r.want("the TOAs after replacing", r.Result().Stats.Used, 2)
	for range 3 {
		r.Undo()
	}
	r.layOutTools()
	r.want("the model after undoing", r.Pulsar().Par, before)
	r.want("the TOAs after undoing", r.Result().Stats.Used, 62)
	r.toolSays("status", "")

	r.OpenExample("J1614-2230", false)
	r.settle()
	r.UseTool("step 0", nil)
	r.deliverUntil(func() bool { return r.Notice != nil })
	r.want("the refusal", strings.Contains(r.Notice.Text, "no longer open"), true)
	r.Dismiss()

	r.openTool("orbit")
	r.useTool("step 0")
	r.want("the new pulsar", r.Pulsar().Name(), "J0000+00")
	r.want("its TOAs", r.Pulsar().TimName, "")
}

// watched is a handle that notes its longest read.
type watched struct {
	*bytes.Reader
	longest int
}

func (w *watched) ReadAt(into []byte, offset int64) (int, error) {
	w.longest = max(w.longest, len(into))
	return w.Reader.ReadAt(into, offset)
}

// summer notes the checksum of each file from its second byte, and its texts.
var summer = tools.New(tools.Tool{Name: "summer", Needs: tools.OneModel, Options: []tools.Option{
	{Name: "archives", Kind: tools.InputFiles, Positional: true, Required: true}, {Name: "prior", Kind: tools.Texts},
}}, func(_ context.Context, in *tools.Input) (*tools.Report, error) {
	report := &tools.Report{Notes: in.List("prior"), Files: []tools.File{{Name: "raw.fits", Content: "\x00\xff\xfe"}}}
	for _, name := range in.List("archives") {
		file, err := in.Files.Open(name)
		if err != nil {
			return nil, err
		}
		sum := crc32.NewIEEE()
		_, seekErr := file.(io.Seeker).Seek(1, io.SeekStart)
		if _, err := io.Copy(sum, file); err != nil || seekErr != nil {
			return nil, errors.Join(err, seekErr)
		}
		report.Notes = append(report.Notes, fmt.Sprint(name, " ", sum.Sum32()))
	}
	return report, nil
})

func TestLargeFilesAreReadInSlices(t *testing.T) {
	var large []byte
	for i := 0; len(large) < 9<<20; i++ {
		large = strconv.AppendInt(large, int64(i), 7)
	}
	r, handle := newRig(t), &watched{Reader: bytes.NewReader(large)}
	r.offer(summer)
	r.openTool("summer", "prior=F0 1,2\n\nDM=3")
	r.pick("archives", "old.fits", "replaced")
	r.PickForTool("archives", document.Files{"night/a.fits": r.Hold(handle), "-b.fits": r.Keep([]byte("small"))})
	r.layOutTools()
	found := fmt.Sprint("F0 1,2DM=3-b.fits ", crc32.ChecksumIEEE([]byte("mall")), "night/a.fits ", crc32.ChecksumIEEE(large[1:]))
	r.toolSays("findings", found)
	r.toolSays("command", "tactus summer 1748-2021E.par ./-b.fits night/a.fits --prior 'F0 1,2' --prior DM=3")
	r.want("the longest read", handle.longest, 2<<20)
	r.want("the files kept", len(r.Tools.files), 2)

	r = r.reloaded(summer)
	r.toolSays("findings", found)
	r.want("the binary file", r.useTool("file 0"), "\x00\xff\xfe")
	r.openTool("summer", "prior=")
	r.toolSays("status", "choose it again")
}

func TestASearchStartsFromTheModelBeforeAFailedFit(t *testing.T) {
	par, toas := fixture.Example(t, "NGC6440E")
	rough := strings.Replace(par, "61.485476", "61.485376", 1)
	r := emptyRig(t)
	r.offer(tools.New(tools.Tool{Name: "connect", Needs: tools.OnePulsar},
		func(_ context.Context, in *tools.Input) (*tools.Report, error) {
			spin, _ := in.Model.Parameter("F0")
			return &tools.Report{Title: spin.Value}, nil
		}))
	r.OpenFiles(map[string][]byte{"a.par": []byte(rough), "a.tim": []byte(toas)}, false)
	r.settle()
	given := r.row("F0").Value
	r.Fit()
	r.settle()
	r.want("the suggestions", r.Suggestions(), Suggestions{Connect: true})
	if r.row("F0").Value == given {
		t.Fatal("the fit changed nothing")
	}
	r.openTool("connect")
	r.toolSays("findings", "61.485376554")
	r.openTool("connect", "Start=bench")
	r.want("starting from the rough model", strings.Contains(wordsIn(r.toolNodes("class", "findings")), "61.485376554"), false)
}

func TestNoiseIsSuggestedAfterAFit(t *testing.T) {
	r := newRig(t)
	r.want("the suggestions on the first screen", r.Suggestions(), Suggestions{})
	r.Fit()
	r.settle()
	r.want("the suggestions", r.Suggestions(), Suggestions{Noise: true})
	r.selectTOAs(func(toa int) bool { return toa < 40 })
	r.FitSelection()
	r.settle()
	r.want("the suggestions with a fit range", r.Suggestions(), Suggestions{Ahead: true})
}
