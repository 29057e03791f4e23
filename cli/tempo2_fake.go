package cli

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/tim"
	"tactus/engine/tools"
	"tactus/internal/base/text"
	"tactus/internal/tempo2"
)

// tempo2's fake, which takes its programme from flags with one dash and asks for the rest.

func (l *tempo2Line) fakeFlags() tempo2Flags {
	flags := tempo2Flags{}
	for values, names := range []string{
		0: "-setref -readtim -withpn",
		1: "-ndobs -nobsd -ha -randha -start -end -rms -freq -tel -idum -times -o -format -nit",
		2: "-group",
	} {
		for _, name := range strings.Fields(names) {
			flags[name] = flagThat(values, func(words []string) { l.fake[name] = words })
		}
	}
	return flags.ignore(1, "-bw") // scripts give it, though tempo2 does not read it
}

// fake writes a tim file for each par file. With the tool's own options, or no answers at all, it runs the tool.
func (job *tempo2Job) fake(ctx context.Context) error {
	line := job.line
	usesTool := len(job.options) > 0 || job.plot != "" || job.table != "" || line.saves()
	if usesTool && len(line.fake) > 0 {
		return usagef("give fake either tempo2's flags, such as -ndobs, or its own, such as --cadence")
	}
	if usesTool {
		return job.runPlugin(ctx)
	}
	a := &fakeAnswers{flags: line.fake, input: bufio.NewScanner(os.Stdin), prompts: job.stderr}
	a.input.Split(bufio.ScanWords)
	flagged := len(a.flags) > 0
	var programme tempo2.Programme
	if !a.has("-times") {
		programme = a.programme()
	}
	a.ask("-rms", "White noise in ms, or auto")
	if !flagged && a.asked == 0 && errors.Is(a.err, errUnanswered) {
		return job.runPlugin(ctx)
	}
	if len(line.pairs) > 1 && (a.has("-o") || job.out != "") {
		return usagef("-o names one file, so give one par file")
	}
	random := rand.New(rand.NewPCG(a.seed(), 0))
	if _, err := job.openData(); err != nil || a.err != nil {
		return errors.Join(a.err, err)
	}
	for _, pair := range line.pairs {
		if err := job.fakeOne(ctx, pair[0], a, programme, random); err != nil {
			return err
		}
	}
	return nil
}

func (job *tempo2Job) fakeOne(
	ctx context.Context, par string, a *fakeAnswers, p tempo2.Programme, random *rand.Rand,
) error {
	one, err := job.readOne(ctx, [2]string{par})
	if err != nil {
		return err
	}
	plan, err := job.fakePlan(one.Model, a, p, random)
	if err != nil {
		return err
	}
	// tempo2 adds white noise of just the given size, whatever noise the par file describes.
	var noise []string
	for _, parameter := range one.Model.Parameters() {
		isNoise := parameter.Group == "Noise" && parameter.Name != "TNChromIdx"
		if isNoise || parameter.Name == "TRACK" {
			noise = append(noise, parameter.Name)
		}
	}
	m, err := one.Model.Remove(noise...)
	if err != nil {
		return err
	}
	options := engine.SimulateOptions{White: true, Seed: random.Uint64(), Progress: job.showProgress}
	simulation, err := engine.Simulate(ctx, job.data, m, plan, options)
	if err != nil {
		return err
	}
	if a.has("-withpn") {
		for i, pulse := range simulation.Pulses {
			tempo2.NumberPulse(&simulation.TOAs.TOAs[i], strconv.FormatFloat(pulse, 'f', 0, 64))
		}
	}
	content := simulation.TOAs.Bytes()
	if a.word("-format", "tempo2") != "tempo2" {
		content = inParkesFormat(simulation.TOAs)
	}
	name := cmp.Or(job.out, a.word("-o", withExtension(par, ".simulate")))
	if err := job.warn(simulation.Warnings); err != nil {
		return err
	}
	if err := job.save([]tools.File{{Name: name, Content: string(content)}}); err != nil || name == "-" {
		return err
	}
	_, err = fmt.Fprintln(job.stdout, "Output TOA file written to", name)
	return err
}

// fakePlan returns the TOAs before they are moved to their pulses.
func (job *tempo2Job) fakePlan(
	m *engine.Model, a *fakeAnswers, p tempo2.Programme, random *rand.Rand,
) (*tim.File, error) {
	const parkes, usualFreq = "7", "1440"
	usual := tim.TOA{Name: "fake.rf", Site: a.word("-tel", parkes), Err: a.noise(m)}
	usual.Freq = a.number("-freq", usualFreq, 0, 1e12)
	if _, err := job.data.Site(usual.Site); err != nil {
		a.fail("-tel", err)
	}
	if a.word("-format", "tempo2") != "tempo2" && len(usual.Site) > 2 {
		a.fail("-format", errors.New("tempo1's format has room only for a short site code, such as -tel 7"))
	}
	mode, _ := m.Parameter("MODE")
	plan := &tim.File{Weighted: new(mode.Value == "1" && usual.Err > 0)}
	if a.has("-setref") {
		reference, stated := tempo2.ZeroTOA(m)
		if !stated {
			a.fail("-setref", errors.New("it needs TZRMJD and TZRSITE in the par file"))
		}
		reference.Err = usual.Err
		plan.TOAs = append(plan.TOAs, reference)
	}
	if a.err != nil {
		return nil, a.err
	}
	if a.has("-times") {
		toas, err := job.readTimes(a.word("-times", ""), a.has("-readtim"), usual)
		plan.TOAs = append(plan.TOAs, toas...)
		return plan, err
	}
	dates, err := p.Dates(m, random)
	for _, date := range dates {
		usual.MJD = date
		plan.TOAs = append(plan.TOAs, usual)
	}
	return plan, err
}

// readTimes reads the file of -times: MJDs or, with -readtim, a name, a frequency and an MJD on each line.
func (job *tempo2Job) readTimes(name string, named bool, toa tim.TOA) (toas []tim.TOA, err error) {
	content, err := job.readInput(name)
	if err != nil {
		return nil, err
	}
	for i, line := range strings.Split(text.Decode(content), "\n") {
		line, _, _ = strings.Cut(line, "#")
		words := strings.Fields(line)
		toa.Pos = diag.Pos{File: name, Line: i + 1}
		if named && len(words) > 0 {
			freq, err := text.Number(words[min(1, len(words)-1)])
			if len(words) != 3 || err != nil || freq < 0 {
				return nil, toa.Pos.Errorf("with -readtim, each line has a name, a frequency in MHz and an MJD")
			}
			toa.Name = words[0]
			toa.Freq = freq
			words = words[2:]
		}
		for _, word := range words {
			date, err := dd.Parse(word)
			if err != nil || date.Float64() < earliestFake || date.Float64() > latestFake {
				return nil, toa.Pos.Errorf("%.40q is not an MJD from %d to %d", word, earliestFake, latestFake)
			}
			toa.MJD = dd.MJD(date)
			toas = append(toas, toa)
		}
	}
	if toas == nil {
		return nil, diag.Pos{File: name}.Errorf("there are no dates")
	}
	return toas, nil
}

// inParkesFormat writes TOAs in the fixed columns that tempo1 reads.
func inParkesFormat(file *tim.File) (out []byte) {
	for _, toa := range file.TOAs {
		out = fmt.Appendf(out, " %-24.22s%9.3f  %s    0.00%8.2f        %s\n",
			toa.Name, toa.Freq, dd.Float(toa.MJD).Fixed(13), toa.Err, toa.Site)
	}
	return out
}
