package cli

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"

	"tactus/engine"
	"tactus/internal/base/text"
	"tactus/internal/tempo2"
)

// fakeAnswers reads fake's settings from its flags and from standard input. It keeps its first fault.
type fakeAnswers struct {
	flags   map[string][]string
	input   *bufio.Scanner
	prompts io.Writer
	asked   int // how many questions have had an answer
	err     error
}

var errUnanswered = errors.New("standard input has no answer for it")

func (a *fakeAnswers) has(flag string) bool {
	_, given := a.flags[flag]
	return given
}

func (a *fakeAnswers) fail(flag string, err error) {
	if a.err == nil {
		a.err = usagef("fake's %s: %w", flag, err)
	}
}

// ask takes a flag's value from standard input, unless the command line gave it.
func (a *fakeAnswers) ask(flag, question string) {
	if a.has(flag) || a.err != nil {
		return
	}
	fmt.Fprintf(a.prompts, "%s (%s): ", question, flag)
	if !a.input.Scan() {
		fmt.Fprintln(a.prompts)
		a.fail(flag, fmt.Errorf("it is not on the command line, and %w", errUnanswered))
		return
	}
	a.flags[flag] = []string{a.input.Text()}
	a.asked++
}

func (a *fakeAnswers) word(flag, usual string) string {
	if !a.has(flag) {
		return usual
	}
	return a.flags[flag][0]
}

func (a *fakeAnswers) number(flag, usual string, least, most float64) float64 {
	return a.within(flag, a.word(flag, usual), least, most)
}

func (a *fakeAnswers) within(flag, word string, least, most float64) float64 {
	value, err := text.Number(word)
	if err != nil || value < least || value > most {
		a.fail(flag, fmt.Errorf("it takes a number from %g to %g, not %.40q", least, most, word))
	}
	return value
}

// The dates that can be simulated, as for the tool.
const earliestFake, latestFake = 30000, 80000

// programme asks what the flags leave open, in tempo2's order.
func (a *fakeAnswers) programme() (p tempo2.Programme) {
	a.ask("-ndobs", "Days between observations")
	a.ask("-nobsd", "Observations on each day")
	p.PerDay = int(a.number("-nobsd", "1", 1, 1e5))
	if p.PerDay != 1 {
		a.ask("-ha", "Greatest hour angle, in hours")
	}
	a.ask("-randha", "Random hour angles, y or n")
	a.ask("-start", "First MJD")
	a.ask("-end", "Last MJD")
	p.Cadence = a.number("-ndobs", "", 1e-7, 1e5)
	p.MaxHourAngle = a.number("-ha", "1", 0, 1e3)
	p.Random = strings.HasPrefix(strings.ToLower(a.word("-randha", "")), "y")
	p.Start = a.number("-start", "", earliestFake, latestFake)
	p.End = a.number("-end", "", p.Start, latestFake)
	if a.has("-group") {
		p.Run = a.within("-group", a.flags["-group"][0], 1e-7, 1e5)
		p.Gap = a.within("-group", a.flags["-group"][1], 1e-7, 1e5)
	}
	return p
}

// noise returns the rms in µs. The flag is in ms, and "auto" takes the par file's TRES.
func (a *fakeAnswers) noise(m *engine.Model) float64 {
	if !strings.EqualFold(a.word("-rms", ""), "auto") {
		milliseconds := a.number("-rms", "", 0, 1e6)
		// Rounded, so that 0.0007 ms is written as 0.7.
		rounded, _ := text.Number(strconv.FormatFloat(milliseconds*1e3, 'g', 14, 64))
		return rounded
	}
	rms, stated := m.Parameter("TRES")
	if !stated {
		a.fail("-rms", errors.New("auto needs TRES in the par file"))
	}
	return a.within("-rms", rms.Value, 0, 1e9)
}

// seed differs from run to run unless -idum gives it, as in tempo2.
func (a *fakeAnswers) seed() uint64 {
	given := math.Abs(a.number("-idum", "0", -1<<53, 1<<53))
	return cmp.Or(uint64(given), rand.Uint64())
}
